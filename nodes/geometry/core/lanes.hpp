// Four floats at once, in the vector instructions that every processor of its kind has.
#pragma once

#include <cstdint>
#include <cstring>

#ifdef __SSE__
#include <xmmintrin.h>
#endif

namespace planeflow::geometry {

/// Arithmetic and comparisons go lane by lane, and a lone float stands for itself in each lane.
using Lanes = float __attribute__((vector_size(16)));
/// What a comparison gives: all of a lane's bits, or none.
using LaneMask = std::int32_t __attribute__((vector_size(16)));

inline constexpr std::uint32_t lane_count = 4;

inline Lanes lanes_at(const float* first) {
  Lanes lanes;
  std::memcpy(&lanes, first, sizeof lanes);
  return lanes;
}

/// The sign bit of each lane.
inline unsigned bits_of(LaneMask mask) {
#ifdef __SSE__
  return static_cast<unsigned>(_mm_movemask_ps(reinterpret_cast<__m128>(mask)));
#else
  return static_cast<unsigned>((mask[0] >> 31 & 1) | (mask[1] >> 31 & 2) | (mask[2] >> 31 & 4) | (mask[3] >> 31 & 8));
#endif
}

}  // namespace planeflow::geometry
