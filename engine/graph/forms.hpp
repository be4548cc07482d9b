// The ops that the engine has itself. None is left when the graph runs: each expands into other nodes.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "engine/graph/ids.hpp"
#include "engine/graph/yaml.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {

class Planner;
class Registry;
struct Site;

struct FormKey {
  enum class Role {
    text,
    condition,
    choice,  ///< one of `words`, by default the first
    name,    ///< that the body may use
    loops,   ///< names that the body may use, with their values
    values,  ///< a mapping of what params can be
    input,
    inputs,  ///< a mapping of them
    body,    ///< an input that sees the form's names
    branch,  ///< an input that may never be expanded
  };

  std::string_view name;
  Role role;
  /// For the reference, what it takes; and if it is required, what one looks like.
  std::string_view takes, example;
  std::string_view help;
  Words words = {};

  bool required() const { return !example.empty(); }
};

/// The check of keys, the order of nodes, the reference and the schema all come from this declaration.
struct Form {
  std::string_view op, help, result;
  /// Those that give names come before the body.
  std::vector<FormKey> keys;
  /// The node has only these keys, and all that are required.
  TaskIds (*expand)(Planner& planner, Yaml node, const Site& site);
  Words also_known_as;  ///< as in NodeType
};

/// All but those whose names the registry has taken.
std::vector<const Form*> forms_beside(const Registry& registry);
/// Null if there is none. Look in the registry first: a program's own op wins.
const Form* find_form(std::string_view op);

Form repeat_form();
Form iterate_form();
Form if_form();
Form part_form();

}  // namespace planeflow::engine
