#include "nodes/geometry/distance/local_offset.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/adjust.hpp"
#include "nodes/geometry/distance/budget.hpp"
#include "nodes/geometry/distance/chain_offset.hpp"
#include "nodes/geometry/distance/trim/clearance.hpp"
#include "nodes/geometry/distance/trim/shortfall.hpp"

namespace planeflow::geometry::distances {
namespace {

/// An inner corner this near to a reversal, as a cosine, may be an outer one whose sides cross by a hair.
constexpr double doubtful_reversal = 0.969;
/// One that is this near, in radians, is a reversal.
constexpr double reversal_rounding = 4e-16;
/// Strands that one thread takes at a time.
constexpr std::size_t batch_length = 256;

/// Up to this many pieces are worth testing against each other, pair by pair.
constexpr std::size_t few_pieces = 128;

void trace_arc(const Strand& strand, double distance, std::vector<Step>& out) {
  const Point from = reached(strand.first, distance), to = reached(strand.last, distance);
  const double scale = 1 + distance * strand.first.curvature;
  if (scale <= 0) return add_detour(from, to, out);
  const Arc& arc = *strand.arc;
  out.push_back({Arc{arc.center, scale * arc.u, scale * arc.v, arc.angle, arc.sweep, from, to}});
}

/// Where two strands meet.
class Joint {
 public:
  Joint(const LocalOffset& offset, const StrandLoop& loop, std::size_t index)
      : offset_(offset),
        before_(loop[index]),
        after_(loop[index + 1 < loop.size() ? index + 1 : 0]),
        join_(before_.is_capped ? offset.cap : offset.corners.join),
        sine_(cross(before_.last.tangent, after_.first.tangent)),
        cosine_(dot(before_.last.tangent, after_.first.tangent)),
        is_inner_(sine_ < 0 &&
                  !(cosine_ < -doubtful_reversal && (join_ == Join::round || -sine_ < reversal_rounding))) {}

  /// The point where the offsets of two segments both end, if they need no join.
  std::optional<Point> meeting() const {
    if (!before_.is_segment() || !after_.is_segment()) return std::nullopt;
    if (is_inner_ ? is_doubtful() : !is_smooth() && !is_mitered()) return std::nullopt;
    const double length = miter_length();
    const auto is_too_short = [&](const Strand& side) {
      return dot(side.last.at - side.first.at, side.last.tangent) < -2 * length;
    };
    if (is_inner_ && (is_too_short(before_) || is_too_short(after_))) return std::nullopt;
    return miter_point(length);
  }

  /// Where else the offset of the strand before ends, and that of the strand after starts.
  Point arrival() const { return reached(before_.last, offset_.distance); }
  Point departure() const { return reached(after_.first, offset_.distance); }

  /// From the one to the other.
  void trace(Marker& marker, std::vector<Step>& out) const {
    if (is_smooth()) return add_detour(arrival(), departure(), out);
    if (is_inner_) return trace_inner(marker, out);
    const Point from = beside(before_.last, offset_.distance), to = beside(after_.first, offset_.distance);
    add_detour(arrival(), from, out);
    if (join_ == Join::round) {
      out.push_back({arc()});
    } else if (is_mitered()) {
      const Point tip = miter_point(miter_length());
      add_segment(from, tip, out);
      add_segment(tip, to, out);
    } else {
      add_segment(from, to, out);
    }
    add_detour(to, departure(), out);
  }

  /// The arc of a round join, if this one may fall short of it.
  std::optional<Arc> cut_arc() const {
    if (join_ == Join::round) return std::nullopt;
    if (!is_doubtful() && (is_inner_ || is_smooth() || is_mitered())) return std::nullopt;
    return arc();
  }

 private:
  bool is_doubtful() const { return is_inner_ && cosine_ < -doubtful_reversal; }
  bool is_smooth() const {
    const Point gap = offset_.distance * (after_.first.tangent - before_.last.tangent);
    const double widest = offset_budget::smooth_join * offset_.tolerance;
    return cosine_ > 0 && dot(gap, gap) <= widest * widest;
  }

  bool is_mitered() const {
    const double limit = offset_.corners.miter_limit;
    // The square of the cosine of half the turn, times that of the limit.
    return join_ == Join::miter && (1 + cosine_) / 2 * limit * limit >= 1;
  }

  /// How far beyond the corner the offsets' tangents meet: the distance times the tangent of half the turn.
  double miter_length() const {
    const Point sum = before_.last.tangent + after_.first.tangent;
    return offset_.distance * 2 * sine_ / dot(sum, sum);
  }

  Point miter_point(double length) const {
    return beside(before_.last, offset_.distance) + length * before_.last.tangent;
  }

  /// Around the outside.
  Arc arc() const {
    const double turn = std::atan2(sine_, cosine_);
    const Point u = -offset_.distance * perpendicular(before_.last.tangent);
    return {before_.last.at,
            u,
            perpendicular(u),
            0,
            turn < 0 ? turn + 2 * pi : turn,
            beside(before_.last, offset_.distance),
            beside(after_.first, offset_.distance)};
  }

  /// In to the corner and out again. All but the ends of that way is buried, unless a bevel is near.
  void trace_inner(Marker& marker, std::vector<Step>& out) const {
    const Point corner = before_.last.at, from = arrival(), to = departure();
    const double spoke = offset_budget::spoke * offset_.tolerance;
    const auto first_buried = [&](Point end, const Strand& other) {
      if (marker.spares(Box::around(end, corner))) return corner;
      if (other.is_segment() && marker.covers({other.first.at, other.last.at}, end)) return end;
      const double length = distance(end, corner);
      return length <= spoke ? corner : lerp(end, corner, spoke / length);
    };
    const Point in = first_buried(from, after_), back = first_buried(to, before_);
    add_detour(from, in, out);
    if (in != corner) out.push_back({Bezier{in, corner}, true, true});
    if (back != corner) out.push_back({Bezier{corner, back}, true, true});
    add_detour(back, to, out);
  }

  const LocalOffset& offset_;
  const Strand& before_;
  const Strand& after_;
  Join join_;
  double sine_, cosine_;  // of the turn, which is positive around an outer corner
  bool is_inner_;
};

/// Some strands in a row, perhaps across the end of their loop.
struct Passage {
  const StrandLoop* loop;
  std::size_t first, count;
  bool is_last;  ///< of its loop
};

/// Cuts loops only where the offset runs forward, so that no detour is cut in two.
std::vector<Passage> passages_of(std::span<const StrandLoop> sides, double distance) {
  std::vector<Passage> passages;
  for (const StrandLoop& loop : sides) {
    const auto next_cut = [&](std::size_t from, std::size_t end) {
      while (from < end && !runs_forward(loop[from % loop.size()].first, distance)) ++from;
      return std::min(from, end);
    };
    const std::size_t start = next_cut(0, loop.size()), end = start + loop.size();
    for (std::size_t first = start; first < end;) {
      const std::size_t cut = next_cut(first + batch_length, end);
      passages.push_back({&loop, first, cut - first, cut == end});
      first = cut;
    }
  }
  return passages;
}

/// The offset of each strand, and its join to the next.
void trace_passage(const LocalOffset& offset, const Passage& passage, Marker& marker, std::vector<Step>& out) {
  const StrandLoop& loop = *passage.loop;
  const Joint first(offset, loop, (passage.first + loop.size() - 1) % loop.size());
  Point pen = first.meeting().value_or(first.departure());
  for (std::size_t k = 0, i = passage.first % loop.size(); k < passage.count;
       ++k, i = i + 1 < loop.size() ? i + 1 : 0) {
    const std::size_t first_step = out.size();
    const Strand& strand = loop[i];
    const Joint next(offset, loop, i);
    const std::optional<Point> meeting = next.meeting();
    if (strand.is_segment()) {
      add_segment(pen, meeting ? *meeting : next.arrival(), out);
    } else if (strand.arc) {
      trace_arc(strand, offset.distance, out);
    } else {
      trace_chain(strand, offset.distance, offset_budget::fit * offset.tolerance, out);
    }
    if (!meeting) next.trace(marker, out);
    for (Step& step : std::span(out).subspan(first_step)) step.strand = i;
    pen = meeting ? *meeting : next.departure();
  }
}

/// A part of the loop, around one of its strands, that is within `reach` of a point. The search passes over more and
/// more strands as it goes, and ends where they have led twice as far away.
std::optional<Marker::Cover> cover_around(const StrandLoop& loop, std::size_t strand, Point p, double reach) {
  const std::size_t count = loop.size();
  const auto wrapped = [&](std::size_t i) { return i < count ? i : i - count; };
  std::size_t nearest = strand;
  double least = infinity;
  for (const bool is_forward : {true, false}) {
    for (std::size_t skip = is_forward ? 1 : 0; skip <= count / 2; skip += 1 + skip / 4) {
      const std::size_t i = wrapped(is_forward ? strand + skip : strand + count - skip);
      const Point way = loop[i].first.at - p;
      const double squared = dot(way, way);
      if (squared < least) std::tie(least, nearest) = std::pair(squared, i);
      if (squared > 4 * reach * reach) break;
    }
  }
  std::optional<Marker::Cover> best;
  least = reach * reach;
  for (const Strand* side : {&loop[nearest], &loop[wrapped(nearest + count - 1)]}) {
    const Point corner = loop[nearest].first.at;
    const auto cover =
        side->is_segment() ? Marker::Cover{side->first.at, side->last.at} : Marker::Cover{corner, corner};
    if (const double squared = cover.squared_distance(p); squared < least)
      std::tie(least, best) = std::pair(squared, cover);
  }
  return best;
}

bool is_forward(const Step& step) { return !step.is_detour; }

/// Leaves out each detour that comes back to within `seam` of where it left, and ends the piece before it there. The
/// two sides of such a detour should overlap by less than the errors in them, and might instead leave a deep crack.
void close_seams(std::span<Step> steps, double seam, std::vector<Step>& out) {
  std::vector<Piece> moved;
  for (auto step = steps.begin(); step != steps.end();) {
    const auto next = step->is_detour ? step + 1 : std::find_if(step + 1, steps.end(), is_forward);
    if (next == step + 1 || distance(end(step->piece), end(next[-1].piece)) > seam) {
      out.push_back(std::move(*step++));
      continue;
    }
    moved.clear();
    append_with_ends(step->piece, start(step->piece), end(next[-1].piece), moved);
    for (Piece& piece : moved) out.push_back({.piece = std::move(piece), .strand = step->strand});
    step = next;
  }
}

/// Only then do the strands nearby bury enough of their offset to be worth the search.
bool has_short_strands(const Passage& passage, double distance) {
  constexpr std::size_t stride = 7;
  double excess = 0;
  for (std::size_t k = 0; k < passage.count; k += stride) {
    const Strand& strand = (*passage.loop)[(passage.first + k) % passage.loop->size()];
    excess += std::min(geometry::distance(strand.first.at, strand.last.at) - distance / 3, distance);
  }
  return excess < 0;
}

/// Traces some passages and makes links of them. It marks those that the strands nearby bury: where the strands are
/// short beside the distance, that is most of them.
class Batch {
 public:
  Batch(const LocalOffset& offset, std::span<const Passage> passages, double reach, const BoxTree& spared,
        const SweepFrame& frame)
      : offset_(offset),
        passages_(passages),
        marker_(
            reach, spared, frame, [this, reach](Point p, double) { return cover_around(*loop_, strand_, p, reach); },
            Marker::Effort::quick) {
    thread_local std::vector<Step> raw;
    for (const Passage& passage : passages) {
      raw.clear();
      trace_passage(offset, passage, marker_, raw);
      if (passage.count == passage.loop->size())
        std::rotate(raw.begin(), std::ranges::find_if(raw, is_forward), raw.end());
      if (steps_.empty()) steps_.reserve(passages.size() > 1 ? std::max(raw.size(), 4 * batch_length) : raw.size());
      close_seams(raw, offset_budget::seam * offset.tolerance, steps_);
      ends_.push_back(steps_.size());
    }
  }

  /// Of a batch that has all the loops.
  void find_leeway() {
    if (steps_.size() > few_pieces) return;
    std::vector<LoopPiece> pieces;
    pieces.reserve(steps_.size());
    for (std::size_t k = 0; k < passages_.size(); ++k) {
      for (std::size_t i = pieces.size(); i < ends_[k]; ++i)
        pieces.push_back({&steps_[i].piece, steps_[i].is_detour, false});
      if (passages_[k].is_last && !pieces.empty()) pieces.back().ends_loop = true;
    }
    leeway_ = leeway_of(pieces, offset_budget::clearance * offset_.tolerance, offset_.distance / 4);
  }

  bool is_one_clear_loop() const {
    return passages_.size() == 1 && !leeway_.empty() && std::ranges::count(leeway_, 0) == 0;
  }

  std::vector<Piece> take_pieces() {
    std::vector<Piece> pieces;
    pieces.reserve(steps_.size());
    for (Step& step : steps_) pieces.push_back(std::move(step.piece));
    return pieces;
  }

  void add_links(Loops& out) {
    out.reserve(steps_.size());
    drafts_.reserve(16);
    for (std::size_t k = 0, i = 0; k < passages_.size(); ++k) {
      loop_ = passages_[k].loop;
      seeks_cover_ = has_short_strands(passages_[k], offset_.distance);
      for (; i < ends_[k]; ++i) add_step(steps_[i], leeway_.empty() ? 0 : leeway_[i], out);
      if (passages_[k].is_last) out.close();
    }
  }

 private:
  void add_step(const Step& step, double leeway, Loops& out) {
    if (step.is_buried) return out.add_buried(start(step.piece), end(step.piece));
    strand_ = step.strand;
    drafts_.clear();
    marked_.clear();
    // A draft's error is only estimated, so it gets half of the leeway.
    append_drafts(step.piece, out.frame(),
                  std::max((offset_budget::bows + offset_.spare) * offset_.tolerance, leeway / 2), drafts_);
    const bool is_marked = seeks_cover_ && leeway == 0;
    for (Draft& draft : drafts_) {
      draft.is_coarse = leeway > 0;
      if (is_marked) marker_(draft, marked_);
    }
    out.add(step.piece, is_marked ? marked_ : drafts_);
  }

  const LocalOffset& offset_;
  std::span<const Passage> passages_;
  const StrandLoop* loop_ = nullptr;
  std::size_t strand_ = 0;
  bool seeks_cover_ = false;
  Marker marker_;
  std::vector<Step> steps_;
  std::vector<std::size_t> ends_;  // of each passage, in the steps
  std::vector<double> leeway_;     // by step, if it is known
  std::vector<Draft> drafts_, marked_;
};

}  // namespace

std::vector<Arc> LocalOffset::bevels(std::span<const StrandLoop> sides) const {
  if (corners.join == Join::round && cap == Join::round) return {};
  return parallel_collect<Arc>(sides.size(), 16, [&](std::size_t loop, std::vector<Arc>& out) {
    for (std::size_t i = 0; i < sides[loop].size(); ++i) {
      if (const std::optional<Arc> cut = Joint(*this, sides[loop], i).cut_arc()) out.push_back(*cut);
    }
  });
}

std::variant<Loops, std::vector<Piece>> LocalOffset::trace(std::span<const StrandLoop> sides, const SweepFrame& frame,
                                                           const Burial& burial) const {
  const std::vector<Passage> passages = passages_of(sides, distance);
  std::vector<std::size_t> batch_starts{0};
  for (std::size_t i = 0, length = 0; i < passages.size(); ++i) {
    const StrandLoop& loop = *passages[i].loop;
    length += passages[i].count;
    for (std::size_t k = 0; k < passages[i].count && length < batch_length; ++k) {
      length += loop[(passages[i].first + k) % loop.size()].cubics.size();
    }
    if (length < batch_length && i + 1 < passages.size()) continue;
    batch_starts.push_back(i + 1);
    length = 0;
  }

  const BoxTree spared(shortfalls(burial.bevels, tolerance));
  Loops all(frame);
  std::vector<Loops> batches(batch_starts.size() - 1, all);
  std::vector<Piece> clear_loop;
  parallel_for(batches.size(), 1, [&](std::size_t k) {
    const auto own = std::span(passages).subspan(batch_starts[k], batch_starts[k + 1] - batch_starts[k]);
    Batch batch(*this, own, std::max(burial.reach, 0.0), spared, frame);
    if (batches.size() == 1) batch.find_leeway();
    if (batch.is_one_clear_loop()) {
      clear_loop = batch.take_pieces();
    } else {
      batch.add_links(batches[k]);
    }
  });
  if (!clear_loop.empty()) return clear_loop;
  all.join(batches);
  return all;
}

}  // namespace planeflow::geometry::distances
