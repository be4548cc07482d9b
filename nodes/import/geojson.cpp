// Follows the events of the JSON through collections, features and geometries. An object's members come in any order,
// so what it is gets settled at its end.
#include "nodes/import/geojson.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>

#include <fmt/core.h>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/import/geojson/coordinates.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io {
namespace {

using namespace geojson;
using Kind = Event::Kind;

/// Collections inside collections.
constexpr std::size_t max_nesting = 200;

using Properties = std::vector<std::pair<std::string, Cell>>;

Cell cell_of(const Event& event) {
  if (event.kind == Kind::null) return {};
  return event.kind == Kind::text ? Cell::of_text(std::string(event.text))
                                  : Cell::of_number(event.number, std::string(event.text));
}

/// Turns features into shapes or points, and the rows beside them.
class Collector {
 public:
  Collector(TextFile& file, GeoTake take) : file_(file), take_(take) {}

  void add(Figure figure, const Properties& properties, std::size_t offset) {
    if (figure.paths.empty() && figure.points.empty())
      return file_.warn(offset, "a feature with no geometry is skipped");
    if (take_ == GeoTake::curves && !figure.points.empty())
      file_.warn(offset, "points are skipped; 'take: points' gives them");
    if (take_ == GeoTake::points && !figure.paths.empty()) {
      file_.warn(offset, "lines and polygons are skipped; 'take: curves' gives them");
    }
    if (take_ == GeoTake::points) {
      result_.points.insert(result_.points.end(), figure.points.begin(), figure.points.end());
      if (!figure.points.empty()) add_rows(figure.points.size(), properties, offset);
      geometry::check_count(static_cast<double>(result_.points.size()), "points", "split the file");
    } else if (!figure.paths.empty()) {
      for (const geometry::Path& path : figure.paths) pieces_ += path.pieces.size();
      geometry::check_count(static_cast<double>(pieces_), "pieces", "simplify or split the file");
      result_.curves.push_back({std::move(figure.paths)});
      add_rows(1, properties, offset);
    }
  }

  GeoFeatures finish() && {
    for (Column& column : result_.properties.columns) column.cells.resize(result_.properties.rows);
    if (result_.properties.rows == 0 && file_.warnings().empty()) file_.warn(0, "the file has no features");
    result_.warnings = file_.warnings();
    return std::move(result_);
  }

 private:
  void add_rows(std::size_t count, const Properties& properties, std::size_t offset) {
    Table& table = result_.properties;
    const std::size_t first = std::exchange(table.rows, table.rows + count);
    for (const auto& [name, cell] : properties) {
      if (places_.try_emplace(name, table.columns.size()).second) table.columns.push_back({name, {}});
      text_bytes_ += count * cell.text.size();
    }
    if (table.rows * table.columns.size() > max_cells || text_bytes_ > max_text_bytes) {
      file_.fail(offset, fmt::format("the properties pass the limit of {} cells, or of {} MB; split the file, or drop "
                                     "some of them",
                                     max_cells, max_text_bytes >> 20));
    }
    for (const auto& [name, cell] : properties) {
      std::vector<Cell>& cells = table.columns[places_[name]].cells;
      cells.resize(first);
      cells.resize(table.rows, cell);
    }
  }

  TextFile& file_;
  GeoTake take_;
  GeoFeatures result_;
  std::unordered_map<std::string, std::size_t> places_;  // of the columns
  std::size_t pieces_ = 0, text_bytes_ = 0;
};

/// A collection, feature or geometry that has not ended yet.
struct Object {
  std::size_t offset = 0, type_offset = 0;
  std::string type;
  std::string key;  ///< Of the member that is being read.
  enum class Inside : std::uint8_t { object, list, properties, coordinates } inside = Inside::object;
  std::optional<Coordinates> coordinates;
  Figure figure;
  Properties properties;
  Cell id;
  bool has_features = false, has_geometry = false, has_geometries = false;

  bool is(std::string_view name) const { return equal_ignoring_case(type, name); }
};

class FeatureReader final : public Listener {
 public:
  FeatureReader(TextFile& file, Collector& collector) : file_(file), collector_(collector) {}

  void on(const Event& event) override {
    if (skipping_ > 0) {
      skipping_ += event.opens() ? 1 : event.kind == Kind::end ? -1 : 0;
    } else if (open_.empty()) {
      // A list of features at the top is not GeoJSON, but what scripts leave when they filter one.
      if (event.kind != Kind::array && event.kind != Kind::end) open(event);
    } else {
      in_object(open_.back(), event);
    }
  }

 private:
  using Inside = Object::Inside;

  void in_object(Object& object, const Event& event) {
    if (object.inside == Inside::coordinates) {
      if (!object.coordinates->add(event)) object.inside = Inside::object;
    } else if (event.kind == Kind::key) {
      object.key = event.text;
    } else if (event.kind == Kind::end) {
      if (std::exchange(object.inside, Inside::object) == Inside::object) close();
    } else if (object.inside == Inside::list) {
      open(event);
    } else if (object.inside == Inside::properties) {
      add_property(object, event);
    } else {
      read_member(object, event);
    }
  }

  void open(const Event& event) {
    if (event.kind == Kind::null)
      return file_.warn(event.offset, "a null in place of a feature or geometry is skipped");
    if (event.kind != Kind::object) file_.fail(event.offset, "expected a feature or a geometry, in braces");
    if (open_.size() == max_nesting) {
      file_.fail(event.offset, fmt::format("collections are nested deeper than the limit of {}", max_nesting));
    }
    open_.push_back({.offset = event.offset});
  }

  void read_member(Object& object, const Event& event) {
    const std::string& key = object.key;
    object.has_geometry = object.has_geometry || key == "geometry";
    if (event.kind == Kind::null) return;
    if (key == "type") {
      expect(event, Kind::text, "'type' must be a text");
      object.type = event.text;
      object.type_offset = event.offset;
      if (object.is("Topology")) {
        file_.fail(event.offset, "this is TopoJSON, not GeoJSON; convert it, as with topo2geo or mapshaper");
      }
    } else if (key == "features" || key == "geometries") {
      expect(event, Kind::array, "expected a list, in brackets");
      (key == "features" ? object.has_features : object.has_geometries) = true;
      object.inside = Inside::list;
    } else if (key == "coordinates") {
      expect(event, Kind::array, "coordinates must be a list, in brackets");
      object.coordinates.emplace(file_).add(event);
      object.inside = Inside::coordinates;
    } else if (key == "geometry") {
      open(event);
    } else if (key == "properties" && event.kind == Kind::object) {
      object.inside = Inside::properties;
    } else if (event.opens()) {
      skipping_ = 1;
    } else if (key == "id") {
      object.id = cell_of(event);
    }
  }

  void expect(const Event& event, Kind kind, std::string_view message) const {
    if (event.kind != kind) file_.fail(event.offset, message);
  }

  void add_property(Object& object, const Event& event) {
    if (event.opens()) {
      skipping_ = 1;
      file_.warn(event.offset, "nested",
                 fmt::format("the property '{}' is skipped, as is any list or object", excerpt(object.key)));
    } else if (object.key.empty()) {
      file_.warn(event.offset, "a property with no name is skipped");
    } else {
      object.properties.emplace_back(object.key, cell_of(event));
    }
  }

  void close() {
    Object object = std::move(open_.back());
    open_.pop_back();
    if (object.is("FeatureCollection") || (object.type.empty() && object.has_features)) {
      if (!object.has_features) file_.fail(object.offset, "this FeatureCollection has no list of 'features'");
      return;
    }
    const bool is_feature = object.is("Feature") || (object.type.empty() && object.has_geometry);
    if (!is_feature) read_geometry(object);
    const bool is_part = !is_feature && !open_.empty() && open_.back().key != "features";
    if (is_part) return append(std::move(object.figure), open_.back().figure);
    add_id(object);
    collector_.add(std::move(object.figure), object.properties, object.offset);
  }

  void read_geometry(Object& object) const {
    if (object.is("GeometryCollection")) {
      if (!object.has_geometries) file_.fail(object.offset, "this GeometryCollection has no list of 'geometries'");
      return;
    }
    if (object.type.empty()) file_.fail(object.offset, "this is not GeoJSON: the object has no 'type'");
    const GeometryType* type = find_geometry_type(object.type);
    if (type == nullptr) {
      file_.fail(object.type_offset,
                 fmt::format("'{}' is no type of GeoJSON; the geometries are Point, LineString, Polygon, their Multi "
                             "forms and GeometryCollection",
                             excerpt(object.type)));
    }
    if (!object.coordinates) file_.fail(object.offset, fmt::format("this {} has no 'coordinates'", type->name));
    object.coordinates->add_to(object.figure, *type);
  }

  static void append(Figure part, Figure& whole) {
    std::ranges::move(part.paths, std::back_inserter(whole.paths));
    whole.points.insert(whole.points.end(), part.points.begin(), part.points.end());
  }

  /// A property of that name comes first, being what the file's table shows.
  static void add_id(Object& object) {
    const auto is_own_id = [](const auto& property) {
      return property.first == "id" && property.second.kind != Cell::Kind::null;
    };
    if (object.id.kind == Cell::Kind::null || std::ranges::any_of(object.properties, is_own_id)) return;
    object.properties.emplace_back("id", std::move(object.id));
  }

  TextFile& file_;
  Collector& collector_;
  std::vector<Object> open_;
  int skipping_ = 0;  // how deep inside a member that means nothing here
};

}  // namespace

GeoFeatures read_geojson(std::string_view bytes, const std::string& name, GeoTake take) {
  if (bytes.starts_with("PK\x03\x04")) TextFile("", name).fail("this is a zip archive; unpack it");
  TextFile file(bytes, name, TextFile::Places::with_columns);
  if (trimmed(file.text()).empty()) file.fail("the file is empty");
  Collector collector(file, take);
  FeatureReader reader(file, collector);
  read_json(file, reader);
  return std::move(collector).finish();
}

}  // namespace planeflow::io
