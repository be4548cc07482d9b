#include "nodes/geometry/distance/trim/loops.hpp"

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/cubic.hpp"

namespace planeflow::geometry::distances {
namespace {

Link link_of(const Draft& draft, PieceId piece, PieceKind kind) {
  return {draft.from,     draft.curvature,
          piece,          static_cast<std::uint16_t>(draft.first_t * Link::steps),
          kind,           leads_right(draft.from, draft.to),
          draft.is_buried};
}

}  // namespace

void Loops::add(const Piece& piece, std::span<const Draft> drafts) {
  PieceId id;
  PieceKind kind = PieceKind::segment;
  if (std::any_of(drafts.begin(), drafts.end(), [](const Draft& draft) { return !draft.is_buried; })) {
    id = PieceId(points_.size());
    if (const auto* arc = std::get_if<Arc>(&piece)) {
      kind = PieceKind::arc;
      const double sweep = cross(arc->u, arc->v) > 0 ? arc->sweep : -arc->sweep;
      points_.insert(points_.end(), {arc->from, arc->to, arc->center, {norm(arc->u), sweep}});
    } else if (const auto& curve = std::get<Bezier>(piece); curve.degree() == 1) {
      points_.insert(points_.end(), {curve.start(), curve.end()});
    } else {
      kind = PieceKind::cubic;
      const Cubic cubic = Cubic::of(curve);
      points_.insert(points_.end(), {cubic.p0, cubic.p3, cubic.p1, cubic.p2});
    }
  }
  for (const Draft& draft : drafts) links_.push_back(link_of(draft, id, kind));
}

Piece Loops::piece(LinkId id) const {
  const Link& link = (*this)[id];
  const auto p = std::span(points_).subspan(link.piece.index);
  if (link.kind == PieceKind::segment) return Bezier{p[0], p[1]};
  if (link.kind == PieceKind::cubic) return Bezier{p[0], p[2], p[3], p[1]};
  const Point u = p[3].x * normalized(p[0] - p[2]);
  return Arc{p[2], u, perpendicular(u), 0, p[3].y, p[0], p[1]};
}

void Loops::add_buried(Point from, Point to) {
  const Draft draft{.from = frame_.into(from), .to = frame_.into(to), .is_buried = true};
  if (draft.from != draft.to) links_.push_back(link_of(draft, {}, PieceKind::segment));
}

void Loops::close() { ends_.push_back(static_cast<std::uint32_t>(links_.size())); }

void Loops::join(std::span<Loops> parts) {
  std::size_t link_count = 0, point_count = 0;
  for (const Loops& part : parts) {
    link_count += part.links_.size();
    point_count += part.points_.size();
  }
  check_count(static_cast<double>(link_count), "arcs along the offset", "use a larger tolerance");
  links_.reserve(link_count);
  points_.reserve(point_count);
  for (Loops& part : parts) {
    for (const std::uint32_t end : part.ends_) ends_.push_back(static_cast<std::uint32_t>(links_.size() + end));
    for (Link link : part.links_) {
      if (link.piece) link.piece = PieceId(points_.size() + link.piece.index);
      links_.push_back(link);
    }
    points_.insert(points_.end(), part.points_.begin(), part.points_.end());
    part = Loops(frame_);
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
    std::vector<Draft> drafts;
    for (std::size_t i = k * chunk; i < std::min((k + 1) * chunk, size()); ++i) {
      const Link& link = links_[i];
      if (link.is_buried) {
        out.push_back(link);
        continue;
      }
      drafts.clear();
      split({link.from, to(LinkId(i)), link.curvature, link.t(), end_t(LinkId(i))}, drafts);
      for (const Draft& draft : drafts) out.push_back(link_of(draft, link.piece, link.kind));
      out[out.size() - drafts.size()].is_first = link.is_first;
      out.back().is_last = link.is_last;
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
    const Point from = links_[i].from, next = to(LinkId(i));
    if (from == next || leads_right(from, next) != links_[i].runs_right) return false;
  }
  return true;
}

}  // namespace planeflow::geometry::distances
