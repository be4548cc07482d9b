#include "render/dxf_file.hpp"

#include <array>
#include <utility>

#include <fmt/core.h>

namespace planeflow::render {
namespace {

/// The same step serves lengths, angles and bulges. Cutters join entities whose ends agree to about 1e-6 mm.
constexpr double dxf_resolution = 1e-10;

/// The nearest of DXF's first colours, by which many cutters tell their passes apart. 7 is black on a white ground.
std::size_t color_index(Color c) {
  constexpr std::array<std::size_t, 8> by_channels{7, 5, 3, 4, 1, 6, 2, 7};
  const int half = std::max({int{c.red}, int{c.green}, int{c.blue}, 127}) / 2;
  return by_channels[(c.red > half ? 4 : 0) + (c.green > half ? 2 : 0) + (c.blue > half ? 1 : 0)];
}

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return (c & 0x80) == 0; });
}

}  // namespace

DxfFile::DxfFile(Vec page_size, std::vector<std::string> layers)
    : page_size_(page_size), layers_(std::move(layers)), decimal_(dxf_resolution) {
  begin_section("CLASSES");
  text(0, "ENDSEC");
  write_tables();
  begin_section("BLOCKS");
  write_block("*Model_Space", model_space_);
  write_block("*Paper_Space", paper_space_);
  text(0, "ENDSEC");
  begin_section("ENTITIES");
}

void DxfFile::text(int code, std::string_view value) { out_ += fmt::format("{:3}\n{}\n", code, value); }

void DxfFile::integer(int code, std::size_t value) { text(code, std::to_string(value)); }

void DxfFile::real(int code, double value) { text(code, decimal_(value)); }

void DxfFile::point(int code, Vec p) {
  real(code, p.x);
  real(code + 10, p.y);
}

void DxfFile::entity(std::string_view type, std::string_view subclass, std::size_t layer, Color color) {
  object(type, model_space_);
  text(100, "AcDbEntity");
  text(8, layers_[layer - 1]);
  integer(62, color_index(color));
  const std::size_t rgb = color.red << 16 | color.green << 8 | color.blue;
  if (rgb != 0) integer(420, rgb);  // true black would vanish on a CAD program's black screen
  text(100, subclass);
}

std::string DxfFile::object(std::string_view type, std::string_view owner, int handle_code) {
  std::string handle = fmt::format("{:X}", ++handles_);
  text(0, type);
  text(handle_code, handle);
  text(330, owner);
  return handle;
}

void DxfFile::begin_section(std::string_view name) {
  text(0, "SECTION");
  text(2, name);
}

std::string DxfFile::begin_table(std::string_view name, std::size_t records) {
  std::string handle = fmt::format("{:X}", ++handles_);
  text(0, "TABLE");
  text(2, name);
  text(5, handle);
  text(330, "0");
  text(100, "AcDbSymbolTable");
  integer(70, std::min<std::size_t>(records, INT16_MAX));  // only a hint to the reader
  return handle;
}

std::string DxfFile::record(std::string_view type, std::string_view table, std::string_view subclass,
                            std::string_view name) {
  std::string handle = object(type, table, type == "DIMSTYLE" ? 105 : 5);
  text(100, "AcDbSymbolTableRecord");
  text(100, subclass);
  text(2, name);
  if (type != "BLOCK_RECORD") integer(70, 0);
  return handle;
}

void DxfFile::write_tables() {
  begin_section("TABLES");
  for (const char* empty : {"VPORT", "VIEW", "UCS"}) {
    begin_table(empty, 0);
    text(0, "ENDTAB");
  }

  std::string table = begin_table("LTYPE", 3);
  for (const char* name : {"ByBlock", "ByLayer", "Continuous"}) {
    record("LTYPE", table, "AcDbLinetypeTableRecord", name);
    text(3, "");
    integer(72, 'A');
    integer(73, 0);
    real(40, 0);
  }
  text(0, "ENDTAB");

  std::vector<std::string> layers = layers_;
  if (std::ranges::count(layers, "0") == 0) layers.emplace(layers.begin(), "0");  // every drawing has it
  table = begin_table("LAYER", layers.size());
  for (const std::string& name : layers) {
    record("LAYER", table, "AcDbLayerTableRecord", name);
    integer(62, 7);
    text(6, "Continuous");
    text(390, "0");
  }
  text(0, "ENDTAB");

  record("STYLE", begin_table("STYLE", 1), "AcDbTextStyleTableRecord", "Standard");
  text(0, "ENDTAB");
  record("APPID", begin_table("APPID", 1), "AcDbRegAppTableRecord", "ACAD");
  text(0, "ENDTAB");
  table = begin_table("DIMSTYLE", 1);
  text(100, "AcDbDimStyleTable");
  record("DIMSTYLE", table, "AcDbDimStyleTableRecord", "Standard");
  text(0, "ENDTAB");

  table = begin_table("BLOCK_RECORD", 2);
  model_space_ = record("BLOCK_RECORD", table, "AcDbBlockTableRecord", "*Model_Space");
  paper_space_ = record("BLOCK_RECORD", table, "AcDbBlockTableRecord", "*Paper_Space");
  text(0, "ENDTAB");
  text(0, "ENDSEC");
}

void DxfFile::write_block(std::string_view name, std::string_view owner) {
  object("BLOCK", owner);
  text(100, "AcDbEntity");
  text(8, "0");
  text(100, "AcDbBlockBegin");
  text(2, name);
  integer(70, 0);
  point(10, {});
  text(3, name);
  text(1, "");
  object("ENDBLK", owner);
  text(100, "AcDbEntity");
  text(8, "0");
  text(100, "AcDbBlockEnd");
}

std::string DxfFile::finish() && {
  text(0, "ENDSEC");
  begin_section("OBJECTS");
  const std::string root = object("DICTIONARY", "0");
  text(100, "AcDbDictionary");
  text(3, "ACAD_GROUP");
  text(350, fmt::format("{:X}", handles_ + 1));
  object("DICTIONARY", root);
  text(100, "AcDbDictionary");
  text(0, "ENDSEC");
  text(0, "EOF");

  // The header comes first in the file, but has to know the last handle.
  const std::string body = std::exchange(out_, {});
  constexpr std::size_t millimetres = 4, metric = 1;
  begin_section("HEADER");
  text(9, "$ACADVER");
  text(1, std::ranges::all_of(layers_, is_ascii) ? "AC1018" : "AC1021");
  text(9, "$HANDSEED");
  text(5, fmt::format("{:X}", handles_ + 1));
  text(9, "$INSUNITS");
  integer(70, millimetres);
  text(9, "$MEASUREMENT");
  integer(70, metric);
  text(9, "$LIMMIN");
  point(10, {});
  text(9, "$LIMMAX");
  point(10, page_size_);
  text(0, "ENDSEC");
  return out_ + body;
}

}  // namespace planeflow::render
