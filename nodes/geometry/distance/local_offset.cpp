#include "nodes/geometry/distance/local_offset.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/adjust.hpp"
#include "nodes/geometry/curve/fit.hpp"
#include "nodes/geometry/distance/budget.hpp"
#include "nodes/geometry/distance/trim/shortfall.hpp"

namespace planeflow::geometry::distances {
namespace {

/// Reached only where the curvature is infinite, on a range of t that is then too short to matter.
constexpr int max_halvings = 24;
/// An inner corner this near to a reversal, as a cosine, may be an outer one whose sides cross by a hair.
constexpr double doubtful_reversal = 0.969;
/// One that is this near, in radians, is a reversal.
constexpr double reversal_rounding = 4e-16;
/// Samples need be no nearer than this share of the fit's tolerance.
constexpr double least_step = 1.0 / 4;
/// Strands that one thread takes at a time.
constexpr std::size_t batch_length = 256;

Point beside(const Heading& heading, double distance) { return heading.at - distance * perpendicular(heading.tangent); }

/// Whether the offset runs the way that the curve does.
bool runs_forward(const Frame& frame, double distance) { return 1 + distance * frame.curvature > 0; }

/// The offset point, or the centre of curvature if that comes first.
Point reached(const Frame& frame, double distance) {
  return beside(frame, runs_forward(frame, distance) ? distance : -1 / frame.curvature);
}

/// A piece of the offset, or of a detour: a way in to a corner or along the centres of curvature, and back.
struct Step {
  Piece piece;
  bool is_detour = false;
  bool is_buried = false;  ///< of a segment
  std::size_t strand = 0;
};

void add_segment(Point from, Point to, std::vector<Step>& out) {
  if (from != to) out.push_back({Bezier{from, to}});
}

void add_detour(Point from, Point to, std::vector<Step>& out) {
  if (from != to) out.push_back({Bezier{from, to}, true});
}

/// Samples the offset of a chain of cubics, and fits each stretch that runs forward.
class ChainTracer {
 public:
  ChainTracer(const LocalOffset& offset, std::vector<Step>& out)
      : distance_(offset.distance), tolerance_(offset_budget::fit * offset.tolerance), out_(out) {}

  void trace(const Strand& strand) {
    pen_ = reached(strand.first, distance_);
    for (const Cubic& cubic : strand.cubics) {
      const Frame first = frame_at(cubic, 0);
      if (run_.empty() || !runs_forward(first, distance_)) visit(first);
      refine(cubic, {0, first}, {1, frame_at(cubic, 1)}, 0);
    }
    finish_run();
    add_detour(pen_, reached(strand.last, distance_), out_);
  }

 private:
  struct Station {
    double t;
    Frame frame;
  };

  void finish_run() {
    std::vector<Piece> fitted;
    fit_curve(run_, tolerance_, fitted);
    for (Piece& piece : fitted) out_.push_back({std::move(piece)});
    run_.clear();
  }

  void visit(const Frame& frame) {
    const Point point = reached(frame, distance_);
    const bool forward = runs_forward(frame, distance_);
    if (!forward) finish_run();
    if (run_.empty()) add_detour(pen_, point, out_);
    if (forward) run_.push_back({point, frame.tangent});
    pen_ = point;
  }

  /// Whether three frames in a row tell all that the offset does between them.
  bool is_settled(const Frame& first, const Frame& middle, const Frame& last, int halvings) const {
    const Point a = beside(first, distance_), m = beside(middle, distance_), b = beside(last, distance_);
    if (distance(a, m) + distance(m, b) <= least_step * tolerance_ || halvings == max_halvings) return true;
    const bool forward = runs_forward(middle, distance_);
    if (runs_forward(first, distance_) != forward || runs_forward(last, distance_) != forward) return false;
    const double head = dot(m - a, middle.tangent), tail = dot(b - m, middle.tangent);
    if (!forward) return halvings > 0 && head < 0 && tail < 0;
    if (!(4 * head > tail && 4 * tail > head)) return false;

    // With the middle as one more sample, the error will be a sixteenth of what is found here.
    const Cubic guess = Cubic::between({a, first.tangent}, {b, last.tangent});
    const double t = head / (head + tail);
    const Point velocity = guess.velocity(t);
    const double stray = std::abs(cross(middle.tangent, guess.at(t) - m));
    return stray + std::abs(cross(middle.tangent, velocity)) / 4 <= tolerance_;
  }

  void refine(const Cubic& cubic, const Station& from, const Station& to, int halvings) {
    const double t = (from.t + to.t) / 2;
    const Station middle{t, frame_at(cubic, t)};
    if (is_settled(from.frame, middle.frame, to.frame, halvings)) {
      visit(middle.frame);
      visit(to.frame);
    } else {
      refine(cubic, from, middle, halvings + 1);
      refine(cubic, middle, to, halvings + 1);
    }
  }

  double distance_;
  double tolerance_;
  std::vector<Step>& out_;
  std::vector<Heading> run_;  // the samples of the forward stretch under way
  Point pen_;
};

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
      ChainTracer(offset, out).trace(strand);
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

/// Makes links of passages, and marks those that the strands nearby bury. Where the strands are short beside the
/// distance, that is most of them.
class LinkMaker {
 public:
  LinkMaker(const LocalOffset& offset, double reach, const BoxTree& spared, Loops& out)
      : offset_(offset),
        out_(out),
        marker_(
            reach, spared, out.frame(),
            [this, reach](Point p, double) { return cover_around(*loop_, strand_, p, reach); }, Marker::Effort::quick) {
    steps_.reserve(4 * batch_length);
  }

  void add(const Passage& passage) {
    loop_ = passage.loop;
    steps_.clear();
    trace_passage(offset_, passage, marker_, steps_);
    if (passage.count == loop_->size())
      std::rotate(steps_.begin(), std::find_if(steps_.begin(), steps_.end(), is_forward), steps_.end());
    add_steps();
    if (passage.is_last) out_.close();
  }

 private:
  static bool is_forward(const Step& step) { return !step.is_detour; }

  /// Leaves out each detour that comes back to within `seam` of where it left, and ends the piece before it there. The
  /// two sides of such a detour should overlap by less than the errors in them, and might instead leave a deep crack.
  void add_steps() {
    for (auto step = steps_.begin(); step != steps_.end();) {
      strand_ = step->strand;
      const auto next = step->is_detour ? step + 1 : std::find_if(step + 1, steps_.end(), is_forward);
      if (next != step + 1 &&
          distance(end(step->piece), end(next[-1].piece)) <= offset_budget::seam * offset_.tolerance) {
        moved_.clear();
        append_with_ends(step->piece, start(step->piece), end(next[-1].piece), moved_);
        for (const Piece& piece : moved_) add_piece(piece);
        step = next;
      } else if (step->is_buried) {
        out_.add_buried(start(step->piece), end(step->piece));
        ++step;
      } else {
        add_piece(step++->piece);
      }
    }
  }

  void add_piece(const Piece& piece) {
    drafts_.clear();
    marked_.clear();
    append_drafts(piece, out_.frame(), offset_budget::bows * offset_.tolerance, drafts_);
    for (const Draft& draft : drafts_) marker_(draft, marked_);
    out_.add(piece, marked_);
  }

  const LocalOffset& offset_;
  Loops& out_;
  const StrandLoop* loop_ = nullptr;
  std::size_t strand_ = 0;
  Marker marker_;
  std::vector<Step> steps_;
  std::vector<Piece> moved_;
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

Loops LocalOffset::trace(std::span<const StrandLoop> sides, const SweepFrame& frame, const Burial& burial) const {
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
  parallel_for(batches.size(), 1, [&](std::size_t batch) {
    LinkMaker maker(*this, std::max(burial.reach, 0.0), spared, batches[batch]);
    for (std::size_t i = batch_starts[batch]; i < batch_starts[batch + 1]; ++i) maker.add(passages[i]);
  });
  all.join(batches);
  return all;
}

}  // namespace planeflow::geometry::distances
