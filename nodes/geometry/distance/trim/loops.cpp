#include "nodes/geometry/distance/trim/loops.hpp"

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/cubic.hpp"

namespace planeflow::geometry::distances {
namespace {

Link link_of(const Draft& draft, PieceId piece, PieceKind kind) {
  return {draft.from,
          draft.curvature,
          piece,
          static_cast<std::uint16_t>(draft.first_t * Link::steps),
          kind,
          leads_right(draft.from, draft.to),
          draft.is_buried,
          draft.is_coarse};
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
      for (const Point p : curve.points()) points_.push_back(p);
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

void Loops::concatenate(std::span<Loops> parts) {
  std::vector<std::size_t> first_links{0}, first_points{0};
  for (const Loops& part : parts) {
    for (const std::uint32_t end : part.ends_) ends_.push_back(static_cast<std::uint32_t>(first_links.back() + end));
    first_links.push_back(first_links.back() + part.links_.size());
    first_points.push_back(first_points.back() + part.points_.size());
  }
  check_count(static_cast<double>(first_links.back()), "arcs along the offset", "use a larger tolerance");
  links_.resize(first_links.back());
  points_.resize(first_points.back());
  parallel_for(parts.size(), 8, [&](std::size_t i) {
    const Loops part = std::move(parts[i]);
    std::ranges::copy(part.points_, points_.data() + first_points[i]);
    std::ranges::transform(part.links_, links_.data() + first_links[i], [&](Link link) {
      if (link.piece) link.piece = PieceId(first_points[i] + link.piece.index);
      return link;
    });
  });
}

void Loops::join(std::span<Loops> parts) {
  if (parts.size() == 1) {
    *this = std::move(parts.front());
  } else {
    concatenate(parts);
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
  const std::vector<Link> refined =
      parallel_collect<Link>((size() + chunk - 1) / chunk, 1, [&](std::size_t k, std::vector<Link>& out) {
        const Split split = make_split();
        std::vector<Draft> drafts;
        for (std::size_t i = k * chunk; i < std::min((k + 1) * chunk, size()); ++i) {
          const Link& link = links_[i];
          if (link.is_buried || link.is_coarse) {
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
  links_.assign(refined.begin(), refined.end());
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
