// planeflow with a node that uses the map library, and a type of value. It includes every installed header, or one that
// does.
#include <algorithm>

#include "engine/bytes.hpp"
#include "engine/command_line.hpp"
#include "engine/json.hpp"
#include "nodes/geometry/map/planar_map.hpp"
#include "nodes/ops/standard.hpp"
#include "nodes/values/curve_codec.hpp"
#include "nodes/values/drawable.hpp"

using namespace planeflow;

namespace {

engine::ValuePtr smallest_face(engine::Context& node) {
  geometry::PlanarMap map(node.number("tolerance"));
  map.insert(nodes::get_curves(node));
  const std::vector<geometry::PlanarMap::Face> faces = map.faces();
  if (faces.empty()) node.fail("in", "these curves enclose nothing");
  const auto smaller = [](const auto& a, const auto& b) { return a.area < b.area; };
  return nodes::curves_value({std::min_element(faces.begin(), faces.end(), smaller)->outline});
}

/// Discs of one size, kept as their centres.
struct Beads final : nodes::Drawable {
  static const engine::ValueType kind;
  std::vector<geometry::Point> centers;
  double radius;
  StylePtr style;

  Beads(std::vector<geometry::Point> at, double size, StylePtr look)
      : Drawable(kind), centers(std::move(at)), radius(size), style(std::move(look)) {}

  geometry::Curves curves() const {
    geometry::Curves discs;
    for (const geometry::Point center : centers) discs.push_back({.paths = {circle(center, radius)}, .style = style});
    return discs;
  }

  void write(engine::Writer& out) const override {
    out.array(centers);
    out.put(radius);
    nodes::CurveWriter(out).style(style);
  }
  static engine::ValuePtr read(engine::Reader& in) {
    return std::make_shared<Beads>(
        Beads{in.array<geometry::Point>(), in.get<double>(), nodes::CurveReader(in).style()});
  }

  void describe(engine::Json& json, bool /*full*/) const override { json.set("count", centers.size()); }
  geometry::Box bounds() const override { return geometry::bounds(curves()); }
  render::Items draw(const nodes::Canvas& canvas) const override { return nodes::draw_curves(curves(), canvas); }

  engine::ValuePtr restyled(const StyleChange& change) const override {
    return std::make_shared<Beads>(centers, radius, change.applied_to(style));
  }
  engine::ValuePtr transformed(const geometry::Affine& matrix) const override {
    std::vector<geometry::Point> moved = centers;
    for (geometry::Point& center : moved) center = matrix(center);
    return std::make_shared<Beads>(std::move(moved), radius * matrix.stretch(), StyleTransformer(matrix)(style));
  }
};

const engine::ValueType Beads::kind{.name = "beads", .read = read, .fields = nodes::with_bounds_fields({{"count"}})};

engine::ValuePtr beads(engine::Context& node) {
  return std::make_shared<Beads>(nodes::get_points(node, "at"), node.number("radius"), nullptr);
}

}  // namespace

int main(int argc, char** argv) {
  engine::Registry registry;
  nodes::add_standard_nodes(registry, {&Beads::kind});
  registry.add({.op = "smallest_face",
                .help = "The outline of the smallest face that some curves enclose.",
                .result = &nodes::curves_type(),
                .keys = {engine::Key::input("in", "The curves.", {&nodes::curves_type()}),
                         engine::Key::number("tolerance", "Curves this near touch.").above(0).by_default(0.01)},
                .run = smallest_face});
  registry.add({.op = "beads",
                .help = "A disc at each point.",
                .result = &Beads::kind,
                .keys = {engine::Key::input("at", "The centres.", {&nodes::points_type()}),
                         engine::Key::number("radius", "Of each disc.").above(0)},
                .run = beads});
  return engine::run_command_line(registry, argc, argv);
}
