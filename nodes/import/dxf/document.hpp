// The structure of a DXF file: its unit, layers, blocks and entities.
#pragma once

#include <map>
#include <optional>

#include "nodes/import/dxf/projection.hpp"
#include "nodes/import/dxf/tags.hpp"

namespace planeflow::io::dxf {

/// An entity or an entry of a table: a tag of code 0, and those up to the next.
class Record {
 public:
  Record(const TagFile& file, std::span<const Tag> tags) : file_(&file), tags_(tags) {}

  const TagFile& file() const { return *file_; }
  Tag head() const { return tags_.front(); }
  std::string_view type() const { return file_->word(head()); }
  std::span<const Tag> tags() const { return tags_.subspan(1); }

  // By the first tag with this code.
  const Tag* find(int code) const;
  double number(int code, double usual = 0) const;
  int integer(int code, int usual = 0) const;
  std::string name(int code, std::string_view usual = {}) const;
  /// With y and z under the codes 10 and 20 higher.
  Vector3 point(int code, Vector3 usual = {}) const;

  // By all tags with this code.
  std::vector<double> numbers(int code) const;
  std::vector<Vector3> points(int code) const;

  /// Of the plane that it lies in; of length 1.
  Vector3 normal() const;

 private:
  const TagFile* file_;
  std::span<const Tag> tags_;
};

struct Entity : Record {
  std::vector<Record> vertices;  ///< Of a POLYLINE.
};

struct Block {
  Record header;
  std::vector<Entity> entities;
};

class Document {
 public:
  /// Throws a geometry::Error if the file is cut short, or has no entities' section.
  explicit Document(const TagFile& file);

  /// In one of its units, if it says.
  std::optional<double> millimetres() const { return millimetres_; }
  /// Those of paper space among them.
  const std::vector<Entity>& entities() const { return entities_; }
  /// Null if there is none. As in CAD programs, the case of a name does not matter.
  const Record* layer(std::string_view name) const;
  const Block* block(std::string_view name) const;

 private:
  void read_header(const Record& section);
  void read_section(std::string_view name, std::span<const Record> records);

  std::optional<double> millimetres_;
  std::map<std::string, Record> layers_;
  std::map<std::string, Block> blocks_;
  std::vector<Entity> entities_;
};

}  // namespace planeflow::io::dxf
