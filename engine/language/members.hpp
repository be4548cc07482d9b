// The parts of objects: fields, attributes and elements. All of these throw Misuse, and none takes an Open.
#pragma once

#include <optional>
#include <string_view>

#include "engine/language/object.hpp"

namespace planeflow::engine {

/// `object.name`. An attribute hides `index` and the fields.
Object member_of(const Object& object, std::string_view name);
/// The same, but nothing if it is missing or null.
std::optional<Object> find_member(const Object& object, std::string_view name);

/// The point that a settled result or element is. Other Unknowns, and Opens, pass.
Object position_of(const Object& object);

/// A list, a result or an Unknown.
Object collection(const Object& object);
/// Those of a record, or of the attributes of an element; of a list or a result, those of its first.
Object names_in(const Object& object);
Object count_of(const Object& object);
/// From the end if the index is negative.
Object item_of(const Object& object, const Object& index);
/// Any element of an unknown result.
Unknown element_of(const Unknown& result);

}  // namespace planeflow::engine
