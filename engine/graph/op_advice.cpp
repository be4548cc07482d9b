#include "engine/graph/op_advice.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/core.h>

#include "engine/graph/forms.hpp"

namespace planeflow::engine {
namespace {

/// "; use the op 'boolean' with 'mode: union'"; empty if no op has the word, or too many do.
std::string advise_by_keys(std::string_view word, const Registry& registry) {
  Words ways;
  for (const NodeType& type : registry.types()) {
    for (const Key& key : type.keys) {
      const Key::Rules& rules = key.rules();
      if (rules.name == word) ways.push_back(fmt::format("'{}' with the key '{}'", type.op, word));
      if (rules.kind == Key::Kind::choice && std::ranges::count(rules.words, word) > 0) {
        ways.push_back(fmt::format("'{}' with '{}: {}'", type.op, rules.name, word));
      }
    }
  }
  constexpr std::size_t most_ways = 2;
  return ways.empty() || ways.size() > most_ways ? "" : "; use the op " + list_of(ways, "or");
}

}  // namespace

std::string unknown_op(std::string_view op, const Registry& registry) {
  std::string word(op);
  std::ranges::transform(word, word.begin(), [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  Words known;
  std::string advice;
  for (const Form* form : forms_beside(registry)) {
    known.emplace_back(form->op);
    if (std::ranges::count(form->also_known_as, word) > 0) advice = fmt::format("; use the op '{}'", form->op);
  }
  for (const NodeType& type : registry.types()) {
    known.push_back(type.op);
    if (std::ranges::count(type.also_known_as, word) > 0) advice = fmt::format("; use the op '{}'", type.op);
  }
  if (advice.empty() && std::ranges::count(known, word) == 0) advice = advise_by_keys(word, registry);
  if (advice.empty()) advice = suggest(op, known, "");
  return fmt::format("unknown op {}{}", quote(op), advice.empty() ? "; `planeflow ops` lists them" : advice);
}

}  // namespace planeflow::engine
