// CSS selectors.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "nodes/import/svg/document.hpp"

namespace planeflow::io::svg {

/// One condition on one element.
struct SelectorTest {
  enum class Kind : std::uint8_t { tag, attribute, root, nth_child, last_child, never };

  Kind kind = Kind::never;
  bool negated = false;
  Tag tag = Tag::unknown;
  /// `#a` is [id=a] and `.a` is [class~=a]. The comparison is the sign before "=", "=" itself, or 0 for none.
  std::string attribute, value;
  char comparison = 0;
  int step = 0, first = 0;  ///< :nth-child(step n + first)
};

class Selector {
 public:
  /// Nothing if it is malformed, or uses more than tags, ids, classes, attributes, the four combinators, :root, :not,
  /// :first-child, :last-child, :nth-child and the states of interaction, which never match.
  static std::optional<Selector> parse(std::string_view text);

  /// Ids; classes, attributes and pseudo-classes; tags.
  std::array<int, 3> specificity() const { return specificity_; }
  /// What is asked of the element itself.
  const std::vector<SelectorTest>& subject() const { return compounds_.back().tests; }

  /// Adds the work done to `steps`.
  bool matches(const Document& document, const Element& element, std::size_t& steps) const;

 private:
  struct Compound {
    char combinator = 0;  // how the compound before is related: ' ', '>', '+' or '~'
    std::vector<SelectorTest> tests;
  };
  /// How far a failure reaches. Knowing it spares the search for other candidates, which would be exponential.
  enum class Match : std::uint8_t { yes, not_here, not_among_siblings, nowhere };

  Match match(std::size_t compound, const Document& document, const Element& element, std::size_t& steps) const;

  std::vector<Compound> compounds_;
  std::array<int, 3> specificity_{};
};

/// Whether a list that is separated by white space, such as `class`, has this word.
bool has_word(std::string_view list, std::string_view word);

}  // namespace planeflow::io::svg
