// Where two spans come together: the raw evidence from which meetings are made.
#pragma once

#include "nodes/geometry/intersect/span.hpp"

namespace planeflow::geometry::intersect {

struct Range {
  double from = 0, to = 0;

  bool meets(const Range& other) const { return from <= other.to && other.from <= to; }
  void add(const Range& other) { *this = {std::min(from, other.from), std::max(to, other.to)}; }
};

/// A notable point in a run along which two spans stay within reach of each other.
struct Contact {
  enum class Type : std::uint8_t {
    root,      ///< The gap changes its sign.
    parallel,  ///< The tangents are parallel.
    end,       ///< One span ends.
    other,     ///< Any point, for a run that may have none of these.
    shared,    ///< The spans coincide along the whole run, from `t` to `last`.
  };

  std::array<std::uint32_t, 2> links{};
  std::array<Range, 2> run;      ///< In each span's parameter.
  std::array<double, 2> t{};     ///< The point, likewise.
  std::array<double, 2> last{};  ///< Of a shared run only.
  double gap = 0;                ///< Between the spans at the point; 0 if they have passed through each other.
  Type type = Type::root;
  std::array<std::uint32_t, 2> paths{};  ///< Those of the links.
};

/// Appends the contacts of pairs of links.
void find_contacts(std::span<const Link> links, std::span<const std::array<std::uint32_t, 2>> pairs,
                   const Precision& precision, std::vector<Contact>& out);

}  // namespace planeflow::geometry::intersect
