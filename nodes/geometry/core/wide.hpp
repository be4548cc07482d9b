// The integer in which products of grid coordinates are exact.
#pragma once

namespace planeflow::geometry {

__extension__ using Wide = __int128;

}  // namespace planeflow::geometry
