// Nodes that work out where curves meet: intersect and snap_round.
#include "nodes/geometry/intersect/intersect.hpp"
#include "nodes/geometry/snap/snap_round.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/keys.hpp"
#include "nodes/values/pen.hpp"

namespace planeflow::nodes {
namespace {

const Choices<geometry::snap::Merging> methods{{"verified", geometry::snap::Merging::verified},
                                               {"paper", geometry::snap::Merging::paper}};

ValuePtr run_intersect(Context& node) {
  const std::vector<geometry::intersect::Meeting> meetings =
      node.has("with") ? geometry::intersect::intersect(get_curves(node), get_curves(node, "with"))
                       : geometry::intersect::intersect(get_curves(node));
  std::vector<geometry::Point> points;
  using Form = AttributeColumn::Form;
  std::vector<AttributeColumn> found{{"curves", Form::index_pair},
                                     {"t", Form::pair},
                                     {"kind", Form::word, {}, {"touch", "cross", "overlap"}}};  // as in MeetingKind
  std::vector<double>&paths = found[0].values, &t = found[1].values, &kinds = found[2].values;
  points.reserve(meetings.size());
  for (AttributeColumn& column : found) column.values.reserve(2 * meetings.size());
  for (const geometry::intersect::Meeting& meeting : meetings) {
    points.push_back(meeting.at);
    for (const std::size_t side : {0, 1}) {
      paths.push_back(meeting.paths[side]);
      t.push_back(meeting.t[side]);
    }
    kinds.push_back(static_cast<int>(meeting.kind));
  }
  return make_points(std::move(points), with_findings({}, std::move(found)));
}

ValuePtr run_snap_round(Context& node) {
  const auto merging = node.flag("merge") ? methods.get(node, "method") : geometry::snap::Merging::none;
  geometry::Curves rounded = geometry::snap::snap_round(get_curves(node), node.number("grid"), merging);
  // Fragments are open, so a fill would paint only slivers.
  return make_curves(as_strokes(std::move(rounded)));
}

}  // namespace

void add_crossing_nodes(Registry& registry) {
  registry.add(
      {.op = "intersect",
       .family = family::curves,
       .help = "The points where curves meet, one a place, each with `curves` (the two subpaths' indices), `t` "
               "(on each, the piece's index plus its parameter) and `kind` (cross, touch, or overlap for the "
               "ends of a shared stretch).",
       .result = &PointsValue::kind,
       .keys = {curves_key("in", "The curves."),
                curves_key("with", "The curves to meet. Without it: `in` itself, but for each path's own joints.")
                    .optional()},
       .run = run_intersect,
       .adds_attributes = true});
  registry.add({.op = "snap_round",
                .family = family::curves,
                .help =
                    "Puts every control point on a grid. Curves stay curved, nothing moves more than half a step in "
                    "x or y or changes sides, and the fragments, a subpath each, meet only at common ends.",
                .result = &CurvesValue::kind,
                .keys = {curves_key("in", "The curves."),
                         Key::number("grid", "The step, in drawing units.").above(0).by_default(1),
                         Key::flag("merge", "Whether to join fragments again where that is safe.", true),
                         methods
                             .key("method",
                                  "How to merge: by trying and verifying, or by the conditions of Eigenwillig, "
                                  "Kettner and Wolpert, which leave several times as many fragments.")
                             .by_default("verified")},
                .run = run_snap_round});
}

}  // namespace planeflow::nodes
