// The DXF file format: tagged values, handles, and the tables that CAD programs insist on.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "render/decimal.hpp"
#include "render/paint.hpp"

namespace planeflow::render {

/// An AutoCAD 2004 drawing in millimetres. If a layer's name is not ASCII it is one of 2007, which is in UTF-8.
class DxfFile {
 public:
  /// The names must be legal, and differ.
  DxfFile(Vec page_size, std::vector<std::string> layers);

  /// Begins an entity; its own tags follow. Layers count from 1.
  void entity(std::string_view type, std::string_view subclass, std::size_t layer, Color color);

  void text(int code, std::string_view value);
  void integer(int code, std::size_t value);
  void real(int code, double value);
  /// x under `code`, and y under `code` + 10.
  void point(int code, Vec p);

  std::string finish() &&;

 private:
  /// Returns the new object's handle.
  std::string object(std::string_view type, std::string_view owner, int handle_code = 5);
  std::string begin_table(std::string_view name, std::size_t records);
  std::string record(std::string_view type, std::string_view table, std::string_view subclass, std::string_view name);
  void write_tables();
  void write_block(std::string_view name, std::string_view owner);
  void begin_section(std::string_view name);

  Vec page_size_;
  std::vector<std::string> layers_;
  Decimal decimal_;
  std::string out_;
  unsigned handles_ = 0;
  std::string model_space_, paper_space_;
};

}  // namespace planeflow::render
