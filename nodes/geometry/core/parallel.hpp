// Parallel loops whose results do not depend on the number of threads. Keeps TBB's headers out of the algorithms.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <iterator>
#include <vector>

#include "nodes/geometry/core/buffer.hpp"

namespace planeflow::geometry {

/// Calls body(begin, end) for [0, chunk), [chunk, 2 chunk), ... up to `count`, side by side. If bodies throw, the
/// first chunk's exception comes out. If the run is cancelled it throws too: it never returns unfinished.
void parallel_chunks(std::size_t count, std::size_t chunk, const std::function<void(std::size_t, std::size_t)>& body);

/// The size of the chunks that give each thread one, or `least`. No result may depend on it.
std::size_t even_share(std::size_t count, std::size_t least);

/// Calls body(i) for each i below `count`; `chunk` calls should be worth some tens of microseconds.
template <class Body>
void parallel_for(std::size_t count, std::size_t chunk, const Body& body) {
  parallel_chunks(count, chunk, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) body(i);
  });
}

/// Calls two jobs; side by side if they are `large`.
template <class First, class Second>
void parallel_invoke(bool large, const First& first, const Second& second) {
  parallel_for(2, large ? 1 : 2, [&](std::size_t job) { job == 0 ? first() : second(); });
}

/// Calls body(i, out) for each i below `count`, and returns what it appends to `out` in each chunk, in the order of i.
template <class T, class Body>
std::vector<std::vector<T>> parallel_parts(std::size_t count, std::size_t chunk, const Body& body) {
  std::vector<std::vector<T>> parts((count + chunk - 1) / chunk);
  parallel_chunks(count, chunk, [&](std::size_t begin, std::size_t end) {
    std::vector<T> part;
    for (std::size_t i = begin; i < end; ++i) body(i, part);
    parts[begin / chunk] = std::move(part);
  });
  return parts;
}

/// The same, joined.
template <class T, class Body>
std::vector<T> parallel_collect(std::size_t count, std::size_t chunk, const Body& body) {
  std::vector<std::vector<T>> parts = parallel_parts<T>(count, chunk, body);
  if (parts.size() == 1) return std::move(parts.front());
  std::size_t total = 0;
  for (const auto& part : parts) total += part.size();
  std::vector<T> all;
  all.reserve(total);
  for (auto& part : parts) {
    all.insert(all.end(), std::make_move_iterator(part.begin()), std::make_move_iterator(part.end()));
    part = std::vector<T>();
  }
  return all;
}

/// Joins many plain items, side by side.
template <class T>
Buffer<T> concatenated(std::vector<std::vector<T>> parts) {
  std::vector<std::size_t> starts{0};
  for (const auto& part : parts) starts.push_back(starts.back() + part.size());
  Buffer<T> all(starts.back());
  parallel_for(parts.size(), 2, [&](std::size_t i) {
    std::copy(parts[i].begin(), parts[i].end(), all.data() + starts[i]);
    parts[i] = std::vector<T>();
  });
  return all;
}

/// As parallel_collect(), for many plain items.
template <class T, class Body>
Buffer<T> parallel_buffer(std::size_t count, std::size_t chunk, const Body& body) {
  return concatenated(parallel_parts<T>(count, chunk, body));
}

}  // namespace planeflow::geometry
