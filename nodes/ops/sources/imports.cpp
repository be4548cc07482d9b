// The nodes that read path data, features and tables: path, geojson, table and points.
#include "nodes/import/csv.hpp"
#include "nodes/import/geojson.hpp"
#include "nodes/import/path_data.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/keys.hpp"
#include "nodes/ops/sources/files.hpp"
#include "nodes/values/table.hpp"

namespace planeflow::nodes {
namespace {

const Choices<geometry::FillRule> rules{{"nonzero", geometry::FillRule::nonzero},
                                        {"evenodd", geometry::FillRule::evenodd}};
const Choices<io::GeoTake> takes{{"curves", io::GeoTake::curves}, {"points", io::GeoTake::points}};

/// Turns what was made for one direction of y upright in the other.
const geometry::Affine mirror = geometry::Affine::scaling(1, -1);

std::vector<geometry::Path> to_paths(std::string_view data) {
  std::string plain(data);
  std::ranges::replace_if(plain, [](char c) { return c == '(' || c == ')'; }, ' ');  // as `${point}` writes
  io::PathData parsed = io::parse_path_data(plain);
  if (parsed.fault) throw engine::TextError("the path is broken: " + parsed.fault->message, parsed.fault->offset);
  return std::move(parsed.paths);
}

ValuePtr run_path(Context& node) {
  geometry::Curves curves(1);
  curves.front().paths = to_paths(node.text("d"));
  curves.front().rule = rules.get(node, "rule");
  if (curves.front().paths.empty()) curves.clear();
  check_extent(node, bounds(curves));
  return make_curves(std::move(curves));
}

ValuePtr run_table(Context& node) {
  const engine::InputFile& file = node.file("file");
  io::CsvTable read = io::read_table(file.bytes, file.name);
  warn_all(node, "file", read.warnings);
  return make_table(to_attributes(std::move(read.table)));
}

ValuePtr run_geojson(Context& node) {
  const engine::InputFile& file = node.file("file");
  const io::GeoTake take = takes.get(node, "take");
  io::GeoFeatures features = io::read_geojson(file.bytes, file.name, take);
  warn_all(node, "file", features.warnings);
  if (!node.y_up()) {
    for (geometry::Point& p : features.points) p = mirror(p);
    for (geometry::Shape& shape : features.curves) {
      // Outlines go on turning positively.
      for (geometry::Path& path : shape.paths) path = transformed(path.closed ? reversed(path) : path, mirror);
    }
  }
  AttributeTable attributes = to_attributes(std::move(features.properties));
  if (take == io::GeoTake::points) return make_points(std::move(features.points), std::move(attributes));
  set_attributes(features.curves, std::move(attributes));
  return make_curves(std::move(features.curves));
}

ValuePtr run_points(Context& node) {
  if (node.has("at")) return node.value("at");
  const engine::InputFile& file = node.file("file");
  io::CsvPoints table = io::read_csv_points(file.bytes, file.name);
  warn_all(node, "file", table.warnings);
  ValuePtr points = make_points(std::move(table.points), to_attributes(std::move(table.others)));
  check_extent(node, static_cast<const PointsValue&>(*points).bounds());
  return points;
}

}  // namespace

void add_import_nodes(Registry& registry) {
  registry.add(
      {.op = "path",
       .family = family::sources,
       .help = "One shape from SVG path data. Its arcs stay arcs.",
       .result = &CurvesValue::kind,
       .keys = {Key::text("d", "The path data, such as `M0 0 H10 V10 Z` or `\"M${A} L${B}\"`.").check(to_paths),
                rules.key("rule", "Which points are inside.").by_default("nonzero")},
       .run = run_path});
  registry.add(
      {.op = "geojson",
       .family = family::sources,
       .help = "The features of a GeoJSON file, with their properties and `id` as attributes. Coordinates are not "
               "projected, and north is up: without the graph's `y_up`, y is negated.",
       .choose_result =
           [](const Arguments& node) {
             return takes.get(node, "take") == io::GeoTake::points ? &PointsValue::kind : &CurvesValue::kind;
           },
       .results = {&CurvesValue::kind, &PointsValue::kind},
       .keys = {Key::file("file", "The file; it may be gzipped."),
                takes.key("take", "A shape for each feature with lines or polygons, holes included; or the points.")
                    .by_default("curves")},
       .run = run_geojson,
       .adds_attributes = true});
  registry.add(
      {.op = "table",
       .family = family::sources,
       .help = "The rows of a CSV file, each with its cells as attributes. An empty cell is null, and a column of "
               "codes such as `007` is text.",
       .result = &TableValue::kind,
       .keys = {Key::file(
           "file", "The file, as a spreadsheet saves it: in any encoding, with any separator and decimal mark.")},
       .run = run_table,
       .adds_attributes = true});
  registry.add({.op = "points",
                .family = family::sources,
                .help = "Points, from a list or a CSV file. The file's other columns become attributes.",
                .result = &PointsValue::kind,
                .keys = {points_key("at", "The points.").optional(),
                         Key::file("file", "A table with columns headed x and y, or with just two columns of numbers.")
                             .optional()},
                .check = [](const Arguments& node) { node.require_one_of({"at", "file"}); },
                .run = run_points,
                .adds_attributes = true});
}

}  // namespace planeflow::nodes
