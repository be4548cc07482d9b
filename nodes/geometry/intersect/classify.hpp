// From contacts to meetings: those that hang together are one, and its kind is read off the paths around it.
#pragma once

#include "nodes/geometry/intersect/contact.hpp"
#include "nodes/geometry/intersect/intersect.hpp"

namespace planeflow::geometry::intersect {

/// Appends what two paths have in common, given all their contacts, in order along the first.
void classify(std::span<const Contact> contacts, const Chains& chains, const Precision& precision, Incidences& out);

/// The position along a chain at which a contact's run starts.
inline double start_of_run(const Contact& contact) { return contact.links[0] + contact.run[0].from; }

}  // namespace planeflow::geometry::intersect
