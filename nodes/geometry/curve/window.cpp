#include "nodes/geometry/curve/window.hpp"

namespace planeflow::geometry {
namespace {

class Confiner {
 public:
  explicit Confiner(const Box& window)
      : window_(window.grown(window.size() / 8)), frame_(window.grown(window.size())) {}

  Path confine(Path path, const Box& box) {
    path.close();
    if (frame_.contains(box)) return path;
    out_ = {{}, true};
    for (const Piece& piece : path.pieces) {
      kept_ = {0, 0};
      add(piece, 0, 1);
      flush(piece);
    }
    return std::move(out_);
  }

 private:
  Point clamped(Point p) const {
    return {std::clamp(p.x, frame_.min.x, frame_.max.x), std::clamp(p.y, frame_.min.y, frame_.max.y)};
  }

  void flush(const Piece& piece) {
    if (kept_.first < kept_.second) out_.pieces.push_back(part(piece, kept_.first, kept_.second));
  }

  void add(const Piece& piece, double from, double to) {
    const Box box = bounds(part(piece, from, to));
    const double middle = (from + to) / 2;
    if (frame_.contains(box)) {
      kept_.second = to;
    } else if (box.meets(window_) && from < middle && middle < to) {
      add(piece, from, middle);
      add(piece, middle, to);
    } else {
      // It lies to one side of the window, and so does the chord that stands for it.
      flush(piece);
      kept_ = {to, to};
      const Point a = clamped(point_at(piece, from)), b = clamped(point_at(piece, to));
      if (a != b) out_.pieces.emplace_back(Bezier{a, b});
    }
  }

  Box window_, frame_;
  Path out_;
  std::pair<double, double> kept_;  // the range of the current piece that is waiting to be written
};

}  // namespace

Curves confined(const Curves& region, const Box& window) {
  if (!(window.size() > 0)) return {};
  Curves result = region;
  Confiner confiner(window);
  for (Shape& shape : result) {
    std::vector<Path> near;
    for (Path& path : shape.paths) {
      if (const Box box = bounds(path); box.meets(window)) near.push_back(confiner.confine(std::move(path), box));
    }
    shape.paths = std::move(near);
  }
  return result;
}

}  // namespace planeflow::geometry
