// A graph's text as the YAML parser gets to see it. Between parentheses, commas and quoted texts belong to an
// expression; since YAML has no such rule, what it would take for structure there is masked. Every byte keeps its
// place.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/support/diagnostic.hpp"

namespace planeflow::engine {

struct MaskedYaml {
  /// A mistake of which the parser's account would lead nowhere, or which it would not notice.
  struct Fault {
    enum class Kind {
      local,      ///< explains a failure on its own line or a later one
      layout,     ///< explains a failure on any line
      unnoticed,  ///< as `local`, and is an error even if the parser is content
    };
    Kind kind;
    Mistake mistake;
  };

  std::string text;
  std::optional<Fault> fault;  ///< the first
  std::vector<Diagnostic> warnings;
};

/// Throws Mistake for what the parser must not see: control characters, and brackets that would fill its memory.
MaskedYaml mask_yaml(const SourceText& source);

/// Appends a scalar that the parser has read from a masked text, as it was written.
void append_unmasked(std::string& out, std::string_view scalar);

}  // namespace planeflow::engine
