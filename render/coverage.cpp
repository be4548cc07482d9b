#include "render/coverage.hpp"

namespace planeflow::render {

Coverage::Coverage(int width, int height)
    : width_(width),
      height_(height),
      stride_(width + 2),
      words_((stride_ + 63) / 64),
      cells_(static_cast<std::size_t>(stride_) * height),
      touched_(static_cast<std::size_t>(words_) * height),
      top_(height),
      left_(width) {}

void Coverage::add_edge(Vec from, Vec to) {
  const double sign = from.y < to.y ? 1 : -1;
  Vec top = sign > 0 ? from : to, bottom = sign > 0 ? to : from;
  if (!(top.y < bottom.y && top.y < height_ && bottom.y > 0)) return;
  const auto x_at = [from, to](double y) { return from.x + (y - from.y) / (to.y - from.y) * (to.x - from.x); };
  if (top.y < 0) top = {x_at(0), 0};
  if (bottom.y > height_) bottom = {x_at(height_), 1.0 * height_};

  // What lies beside the pixels counts as lying on their border.
  const double first = top.x < bottom.x ? 0 : width_, second = width_ - first;
  for (const double side : {first, second}) {
    if ((top.x < side) == (bottom.x < side)) continue;
    const Vec crossing{side, top.y + (side - top.x) / (bottom.x - top.x) * (bottom.y - top.y)};
    add_inner_edge(top, crossing, sign);
    top = crossing;
  }
  add_inner_edge(top, bottom, sign);
}

void Coverage::add_inner_edge(Vec top, Vec bottom, double sign) {
  bottom.y = std::min<double>(bottom.y, height_);
  if (!(top.y < bottom.y)) return;
  top.x = std::clamp<double>(top.x, 0, width_);
  bottom.x = std::clamp<double>(bottom.x, 0, width_);
  const auto [low, high] = std::minmax(top.x, bottom.x);
  const double slope = (bottom.x - top.x) / (bottom.y - top.y);
  int y = static_cast<int>(top.y);
  top_ = std::min(top_, y);
  left_ = std::min(left_, static_cast<int>(low));
  right_ = std::max(right_, static_cast<int>(high) + 1);
  Vec at = top;
  for (; y + 1 < bottom.y; ++y) {
    const Vec next{std::clamp(top.x + (y + 1 - top.y) * slope, low, high), y + 1.0};
    add_in_row(y, at.x, next.x, sign * (next.y - at.y));
    at = next;
  }
  add_in_row(y, at.x, bottom.x, sign * (bottom.y - at.y));
  bottom_ = std::max(bottom_, y);
}

inline void Coverage::add_in_row(int y, double x0, double x1, double height) {
  float* cells = &cells_[static_cast<std::size_t>(y) * stride_];
  std::uint64_t* words = &touched_[static_cast<std::size_t>(y) * words_];
  const auto add = [&](unsigned x, double change) {
    cells[x] += static_cast<float>(change);
    words[x / 64] |= std::uint64_t{1} << (x % 64);
  };
  double left = std::min(x0, x1);
  const double right = std::max(x0, x1);
  auto x = static_cast<unsigned>(left);
  double carried = 0;  // what the last pixel leaves to this one
  if (right > x + 1) {
    const double rise = height / (right - left);
    for (; right > x + 1; left = ++x) {
      const double part = rise * (x + 1 - left), own = part * (x + 1 - left) / 2;
      add(x, carried + own);
      carried = part - own;
      height -= part;
    }
  }
  const double beyond = height * ((left + right) / 2 - x);
  add(x, carried + height - beyond);
  add(x + 1, beyond);
}

}  // namespace planeflow::render
