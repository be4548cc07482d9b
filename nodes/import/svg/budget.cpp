#include "nodes/import/svg/budget.hpp"

#include <algorithm>
#include <cstdint>

#include <fmt/core.h>

#include "nodes/import/svg/limits.hpp"

namespace planeflow::io::svg {

Budget::Budget(const Document& document, const TextFile& file) : document_(document), file_(file) {
  const auto elements = document.elements();
  if (std::none_of(elements.begin(), elements.end(),
                   [](const Element& e) { return e.tag == Tag::use || e.tag == Tag::text; }))
    return;
  unfolded_.resize(elements.size());
  unfolded_weight(document.root(), nullptr, 0);
}

std::size_t Budget::unfolded_weight(const Element& element, const Element* innermost_use, int depth) {
  constexpr std::size_t in_progress = SIZE_MAX;
  std::size_t& known = unfolded_[document_.index(element)];
  if (known == in_progress) {
    circular_.insert(innermost_use);
    return 0;
  }
  if (known != 0) return known;
  check_depth(depth, element);
  known = in_progress;
  std::size_t weight = document_.weight(element);
  if (const Element* target = element.tag == Tag::use ? document_.target(element) : nullptr) {
    weight += unfolded_weight(*target, &element, depth + 1);
  }
  for (const Element* child = element.first_child(); child != nullptr; child = child->next()) {
    weight += unfolded_weight(*child, innermost_use, depth + 1);
  }
  if (weight > max_bytes) refuse(element);
  return known = weight;
}

void Budget::spend(std::size_t bytes, const Element& element) {
  spent_ += bytes;
  if (spent_ > max_bytes) refuse(element);
}

void Budget::check_depth(int depth, const Element& element) const {
  if (depth <= max_nesting) return;
  file_.fail(element.offset,
             fmt::format("groups, uses and clip paths are nested deeper than the limit of {}", max_nesting));
}

void Budget::refuse(const Element& element) const {
  file_.fail(element.offset,
             fmt::format("with every use, clip path and letter written out, the drawing would pass the limit of {} MB",
                         max_bytes >> 20));
}

}  // namespace planeflow::io::svg
