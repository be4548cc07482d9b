// The search for the links that come together.
#pragma once

#include "nodes/geometry/core/fans.hpp"
#include "nodes/geometry/intersect/contact.hpp"

namespace planeflow::geometry::intersect {

/// The contacts of all pairs of links, in parts and in no order; with a `divide`, of those with one path before it and
/// one from there on. Pairs of lines are left out, and of a fan's pairs all but the close ones.
std::vector<std::vector<Contact>> all_contacts(const Chains& chains, std::optional<std::uint32_t> divide,
                                               const Fans& fans, const Box& drawing, const Precision& precision);

/// Throws an Error if that is too many.
void check_meetings(std::size_t count);

}  // namespace planeflow::geometry::intersect
