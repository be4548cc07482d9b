#include "nodes/geometry/distance/local_offset.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/adjust.hpp"
#include "nodes/geometry/curve/fit.hpp"

namespace planeflow::geometry::distances {
namespace {

/// Reached only where the curvature is infinite, on a range of t that is then too short to matter.
constexpr int max_halvings = 24;
/// An inner corner this near to a reversal, in radians, may be an outer one whose sides cross by a hair.
constexpr double doubtful_reversal = 0.25;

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
      : distance_(offset.distance), tolerance_(offset.tolerance), out_(out) {}

  void trace(const Strand& strand) {
    pen_ = reached(strand.first, distance_);
    for (const Cubic& cubic : strand.cubics) {
      const Frame first = frame_at(cubic, 0);
      if (run_.empty() || !runs_forward(first, distance_)) visit(first);
      refine(cubic, {0, first}, {1, frame_at(cubic, 1)}, 0);
    }
    finish_run();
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
    if (distance(a, m) + distance(m, b) <= tolerance_ / 4 || halvings == max_halvings) return true;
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
      : offset_(offset), before_(loop[index]), after_(loop[(index + 1) % loop.size()]) {
    const Point in = before_.last.tangent, out = after_.first.tangent;
    turn_ = std::atan2(cross(in, out), dot(in, out));
    if (turn_ == -pi || (offset.corners.join == Join::round && turn_ < doubtful_reversal - pi)) turn_ += 2 * pi;
    if (turn_ >= 0 || !before_.is_segment() || !after_.is_segment()) return;
    const double shorter =
        std::min(distance(before_.first.at, before_.last.at), distance(after_.first.at, after_.last.at));
    offsets_cross_ = offset.distance * std::tan(-turn_ / 2) <= shorter / 2;
  }

  /// Where the offset of the strand before ends, and that of the strand after starts.
  Point arrival() const { return offsets_cross_ ? miter_point() : reached(before_.last, offset_.distance); }
  Point departure() const { return offsets_cross_ ? miter_point() : reached(after_.first, offset_.distance); }

  void trace(std::vector<Step>& out) const {
    if (offsets_cross_ || is_smooth()) return add_detour(arrival(), departure(), out);
    if (turn_ < 0) return trace_inner(out);
    const Arc round = arc();
    add_detour(arrival(), round.from, out);
    if (offset_.corners.join == Join::round) {
      out.push_back({round});
    } else if (is_mitered()) {
      add_segment(round.from, miter_point(), out);
      add_segment(miter_point(), round.to, out);
    } else {
      add_segment(round.from, round.to, out);
    }
    add_detour(round.to, departure(), out);
  }

  bool is_bevelled() const { return turn_ > 0 && !is_smooth() && offset_.corners.join != Join::round && !is_mitered(); }

  Arc arc() const {
    const Point u = -offset_.distance * perpendicular(before_.last.tangent);
    return {before_.last.at,
            u,
            perpendicular(u),
            0,
            turn_,
            beside(before_.last, offset_.distance),
            beside(after_.first, offset_.distance)};
  }

 private:
  bool is_smooth() const { return std::abs(turn_) * offset_.distance <= offset_.tolerance / 4; }

  bool is_mitered() const {
    return offset_.corners.join == Join::miter && std::cos(turn_ / 2) * offset_.corners.miter_limit >= 1;
  }

  Point miter_point() const {
    return beside(before_.last, offset_.distance) + offset_.distance * std::tan(turn_ / 2) * before_.last.tangent;
  }

  void trace_inner(std::vector<Step>& out) const {
    const Point corner = before_.last.at;
    const auto inward = [&](Point from) {
      return distance(from, corner) <= offset_.spoke ? corner : from + offset_.spoke * normalized(corner - from);
    };
    add_detour(arrival(), inward(arrival()), out);
    add_detour(inward(departure()), departure(), out);
  }

  const LocalOffset& offset_;
  const Strand& before_;
  const Strand& after_;
  double turn_;                 // positive around an outer corner
  bool offsets_cross_ = false;  // two segments' offsets, in an inner corner: both end there, and need no join
};

/// The offset of loop[index], and the join to the next.
void trace_strand(const LocalOffset& offset, const StrandLoop& loop, std::size_t index, std::vector<Step>& out) {
  const Strand& strand = loop[index];
  const Joint next(offset, loop, index);
  if (strand.is_segment()) {
    add_segment(Joint(offset, loop, (index + loop.size() - 1) % loop.size()).departure(), next.arrival(), out);
  } else if (strand.arc) {
    trace_arc(strand, offset.distance, out);
  } else {
    ChainTracer(offset, out).trace(strand);
  }
  next.trace(out);
}

/// Leaves out each detour that comes back to within `gap` of where it left, and starts the next piece there. The two
/// sides of such a detour should overlap by less than the errors in them, and might instead leave a deep crack.
std::vector<Piece> without_narrow_detours(std::vector<Step> steps, double gap) {
  const auto last_kept = std::find_if(steps.rbegin(), steps.rend(), [](const Step& step) { return !step.is_detour; });
  std::rotate(steps.begin(), last_kept.base(), steps.end());
  std::vector<Piece> pieces;
  pieces.reserve(steps.size());
  std::size_t detour = 0;  // how many of the last pieces
  for (Step& step : steps) {
    const std::size_t before = step.is_detour ? 0 : detour;
    detour = step.is_detour ? detour + 1 : 0;
    const Point from = start(step.piece), left = before > 0 ? start(pieces[pieces.size() - before]) : from;
    if (before > 0 && distance(left, from) <= gap) {
      pieces.erase(pieces.end() - static_cast<std::ptrdiff_t>(before), pieces.end());
      append_with_ends(step.piece, left, end(step.piece), pieces);
    } else {
      pieces.push_back(std::move(step.piece));
    }
  }
  return pieces;
}

}  // namespace

std::vector<Piece> LocalOffset::trace(const StrandLoop& loop) const {
  const auto trace_one = [&](std::size_t i, std::vector<Step>& out) { trace_strand(*this, loop, i, out); };
  return without_narrow_detours(parallel_collect<Step>(loop.size(), 32, trace_one), tolerance / 2);
}

std::optional<Arc> LocalOffset::cut_arc(const StrandLoop& loop, std::size_t index) const {
  const Joint joint(*this, loop, index);
  return joint.is_bevelled() ? std::optional(joint.arc()) : std::nullopt;
}

}  // namespace planeflow::geometry::distances
