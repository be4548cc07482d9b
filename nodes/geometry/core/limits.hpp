// How much geometry may make before it refuses.
#pragma once

#include <cstddef>
#include <string_view>

namespace planeflow::geometry {

/// Pieces, chords or crossings in one result. A few gigabytes at most, and every index fits in 31 bits.
inline constexpr std::size_t max_pieces = 30'000'000;

/// Throws an Error if `count` is over max_pieces. `what` is a plural noun and `advice` says what to change.
void check_count(double count, std::string_view what, std::string_view advice);

}  // namespace planeflow::geometry
