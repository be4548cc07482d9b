#include "nodes/geometry/distance/trim/loops.hpp"

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry::distances {
namespace {

/// An arc that passes an extreme of x or y by less, in radians, is not cut there.
constexpr double least_overturn = 1e-9;

/// The curvature of the circle through three points.
double curvature_through(Point a, Point b, Point c) {
  return 2 * cross(b - a, c - b) / std::sqrt(dot(b - a, b - a) * dot(c - b, c - b) * dot(c - a, c - a));
}

}  // namespace

void Loops::add(Piece piece) {
  const Station from{frame_.into(start(piece)), 0}, to{frame_.into(end(piece)), 1};
  if (const auto* arc = std::get_if<Arc>(&piece)) {
    const double curvature = std::copysign(1 / norm(arc->u), arc->sweep * cross(arc->u, arc->v));
    const int quarters = static_cast<int>(std::ceil(std::abs(arc->sweep) / (pi / 2)));
    Station pen = from;
    for (int i = 1; i < quarters; ++i) {
      const double t = static_cast<double>(i) / quarters;
      const Station next{frame_.into(arc->at(t)), t};
      add_arc(std::exchange(pen, next), next, curvature);
    }
    add_arc(pen, to, curvature);
  } else if (const auto& curve = std::get<Bezier>(piece); curve.degree() == 1) {
    add_bow(from, to, 0);
  } else {
    const Cubic cubic = Cubic::of(curve);
    add_cubic({from.at, frame_.into(cubic.p1), frame_.into(cubic.p2), to.at}, from, to);
  }
  pieces_.push_back(std::move(piece));
}

void Loops::add_buried(Point from, Point to) {
  const Point a = frame_.into(from), b = frame_.into(to);
  if (a != b) links_.push_back({.bow = Bow::between(a, b, 0), .is_buried = true});
}

/// The arc through the ends and the middle is furthest from the cubic about a fifth of the way from either end.
void Loops::add_cubic(const Cubic& cubic, const Station& from, const Station& to) {
  const auto at = [&](double share) { return cubic.at(from.t + share * (to.t - from.t)); };
  const Point early = at(0.2), middle = at(0.5), late = at(0.8);
  const auto is_near = [&](Point p) { return dot(p - from.at, p - from.at) <= tolerance_ * tolerance_; };
  if (is_near(early) && is_near(middle) && is_near(late) && is_near(to.at)) return add_bow(from, to, 0);

  const Point head = middle - from.at, tail = to.at - middle;
  int parts = 2;
  if (dot(head, tail) > std::abs(cross(head, tail))) {  // under a quarter turn
    const double curvature = curvature_through(from.at, middle, to.at);
    const Point tangent = start_tangent(to.at - from.at, curvature);
    const auto stray = [&](Point off) { return std::abs(cross(tangent, off) - curvature / 2 * dot(off, off)); };
    const double error = std::max(stray(early - from.at), stray(late - from.at));
    if (error <= tolerance_) return add_arc(from, to, curvature);
    while (error > parts * parts * parts * tolerance_) ++parts;  // it falls with the cube of the length
  }
  Station pen = from;
  for (int i = 1; i < parts; ++i) {
    const double t = from.t + (to.t - from.t) * i / parts;
    const Station next{cubic.at(t), t};
    add_cubic(cubic, std::exchange(pen, next), next);
  }
  add_cubic(cubic, pen, to);
}

/// Of at most a quarter turn, so that it has one extreme at most.
void Loops::add_arc(const Station& from, const Station& to, double curvature) {
  if (from.at == to.at) return;
  const Point chord = to.at - from.at, first = start_tangent(chord, curvature);
  const Point last = 2 * dot(first, chord) / dot(chord, chord) * chord - first;
  const auto turns_back = [](double a, double b) {
    return a * b < 0 && std::min(std::abs(a), std::abs(b)) > least_overturn;
  };
  const bool turns_in_x = turns_back(first.x, last.x);
  if (!turns_in_x && !turns_back(first.y, last.y)) return add_bow(from, to, curvature);

  const Point level = turns_in_x ? Point{0, std::copysign(1.0, chord.y)} : Point{std::copysign(1.0, chord.x), 0};
  const Point way = perpendicular(first - level) / curvature;
  const Station extreme{from.at + way, from.t + (to.t - from.t) * dot(way, chord) / dot(chord, chord)};
  add_bow(from, extreme, curvature);
  add_bow(extreme, to, curvature);
}

void Loops::add_bow(const Station& from, const Station& to, double curvature) {
  if (from.at == to.at) return;
  links_.push_back({Bow::between(from.at, to.at, curvature), PieceId(pieces_.size()), static_cast<float>(from.t)});
}

void Loops::close() { ends_.push_back(static_cast<std::uint32_t>(links_.size())); }

void Loops::join(std::span<Loops> parts) {
  std::size_t link_count = 0, piece_count = 0;
  for (const Loops& part : parts) {
    link_count += part.links_.size();
    piece_count += part.pieces_.size();
  }
  check_count(static_cast<double>(link_count), "arcs along the offset", "use a larger tolerance");
  links_.reserve(link_count);
  pieces_.reserve(piece_count);
  for (Loops& part : parts) {
    for (const std::uint32_t end : part.ends_) ends_.push_back(static_cast<std::uint32_t>(links_.size() + end));
    for (Link link : part.links_) {
      if (link.piece) link.piece = PieceId(pieces_.size() + link.piece.index);
      links_.push_back(link);
    }
    pieces_.insert(pieces_.end(), std::make_move_iterator(part.pieces_.begin()),
                   std::make_move_iterator(part.pieces_.end()));
    part = Loops(frame_, tolerance_);
  }
  // A loop that has shrunk to a point has no links.
  ends_.erase(std::unique(ends_.begin(), ends_.end()), ends_.end());
  std::erase(ends_, 0);
  for (std::size_t loop = 0; loop < ends_.size(); ++loop) {
    links_[start_of(loop)].is_first = true;
    links_[ends_[loop] - 1].is_last = true;
  }
}

void Loops::refine(const std::function<Split()>& make_split) {
  constexpr std::size_t chunk = 512;
  links_ = parallel_collect<Link>((size() + chunk - 1) / chunk, 1, [&](std::size_t k, std::vector<Link>& out) {
    const Split split = make_split();
    for (std::size_t i = k * chunk; i < std::min((k + 1) * chunk, size()); ++i) {
      const std::size_t first = out.size();
      split(links_[i], end_t(LinkId(i)), out);
      for (std::size_t j = first; j < out.size(); ++j) {
        out[j].is_first = links_[i].is_first && j == first;
        out[j].is_last = links_[i].is_last && j + 1 == out.size();
      }
    }
  });
  ends_.clear();
  for (std::uint32_t i = 0; i < links_.size(); ++i) {
    if (links_[i].is_last) ends_.push_back(i + 1);
  }
}

std::span<const Link> Loops::loop(std::size_t index) const {
  return std::span(links_).subspan(start_of(index), ends_[index] - start_of(index));
}

std::size_t Loops::loop_of(LinkId id) const {
  return static_cast<std::size_t>(std::upper_bound(ends_.begin(), ends_.end(), id.index) - ends_.begin());
}

bool Loops::is_closed() const {
  for (std::size_t i = 0; i < size(); ++i) {
    if (links_[i].bow.to() != (*this)[after(LinkId(i))].bow.from()) return false;
  }
  return true;
}

}  // namespace planeflow::geometry::distances
