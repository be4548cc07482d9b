// How much of each pixel some polygons cover, by exact areas.
#pragma once

#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "render/plane.hpp"

namespace planeflow::render {

/// Each edge adds to the pixels that it crosses the change in coverage that it causes there, and a running sum along a
/// row gives the coverage. Edges come in any order, and the work is in proportion to their length. Where polygons
/// overlap, their coverage adds up to at most 1: exact inside, and a little heavy in pixels that both only touch.
class Coverage {
 public:
  Coverage(int width, int height);

  /// In pixels, anywhere. By the next drain(), the edges must form closed loops.
  void add_edge(Vec from, Vec to);

  /// Calls span(y, x0, x1, coverage) for runs of pixels [x0, x1), and leaves this empty.
  template <class Span>
  void drain(const Span& span) {
    for (int y = top_; y <= bottom_; ++y) {
      float* cells = &cells_[static_cast<std::size_t>(y) * stride_];
      std::uint64_t* words = &touched_[static_cast<std::size_t>(y) * words_];
      float sum = 0;
      int run = 0;
      for (int word = left_ / 64; word <= right_ / 64; ++word) {
        for (std::uint64_t bits = std::exchange(words[word], 0); bits != 0; bits &= bits - 1) {
          const int x = word * 64 + std::countr_zero(bits);
          if (std::abs(sum) > invisible) span(y, run, std::min(x, width_), std::min(std::abs(sum), 1.0F));
          sum += std::exchange(cells[x], 0);
          run = x;
        }
      }
    }
    top_ = height_;
    left_ = width_;
    bottom_ = right_ = -1;
  }

 private:
  /// Under what 8 bits can show, and over what rounding leaves in the sum outside a polygon.
  static constexpr float invisible = 1.0F / 2048;

  void add_inner_edge(Vec top, Vec bottom, double sign);
  void add_in_row(int y, double x0, double x1, double height);

  int width_, height_;
  int stride_, words_;  // of a row; it has two more cells than pixels, for edges on its right side
  std::vector<float> cells_;
  std::vector<std::uint64_t> touched_;  // a bit for each cell
  int top_, left_, bottom_ = -1, right_ = -1;
};

}  // namespace planeflow::render
