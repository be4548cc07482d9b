// Keeps a small file from unfolding into an endless drawing.
#pragma once

#include <cstddef>
#include <unordered_set>
#include <vector>

#include "nodes/import/svg/document.hpp"

namespace planeflow::io::svg {

class Budget {
 public:
  /// Follows every `use` without drawing anything, so that a file past max_bytes is refused at once.
  Budget(const Document& document, const TextFile& file);

  /// Whether a `use` would come to hold itself.
  bool is_circular(const Element& use) const { return circular_.contains(&use); }

  /// Counts what is drawn, including what could not be foreseen: clip paths, gradients and dashes.
  void spend(std::size_t bytes, const Element& element);
  void check_depth(int depth, const Element& element) const;

 private:
  std::size_t unfolded_weight(const Element& element, const Element* innermost_use, int depth);
  [[noreturn]] void refuse(const Element& element) const;

  const Document& document_;
  const TextFile& file_;
  std::vector<std::size_t> unfolded_;  // by element; 0 if not yet known
  std::unordered_set<const Element*> circular_;
  std::size_t spent_ = 0;
};

}  // namespace planeflow::io::svg
