#include "nodes/values/map_codec.hpp"

#include "nodes/values/curve_codec.hpp"

namespace planeflow::nodes {
namespace {

using engine::Reader;
using engine::Writer;
using geometry::Curves;
using geometry::map::Sheet;
using geometry::map::Sources;
using geometry::map::Subdivision;
using geometry::map::Topology;

void write_curves(Writer& out, const Curves& curves) { CurveWriter(out).curves(curves); }
std::shared_ptr<const Curves> read_drawn_curves(Reader& in) {
  return std::make_shared<const Curves>(CurveReader(in).curves());
}

/// Curves with attributes are a part, as FaceAttributes has them too.
void write_sources(Writer& out, const Sources& sources) {
  const bool shared = has_attributes(*sources.curves());
  out.put(shared);
  shared ? out.part(sources.curves(), write_curves) : write_curves(out, *sources.curves());
  out.array(sources.roles());
}

std::shared_ptr<const Sources> read_sources(Reader& in) {
  auto curves = in.get<bool>() ? in.part<Curves>(read_drawn_curves) : read_drawn_curves(in);
  return std::make_shared<const Sources>(std::move(curves), in.array<geometry::map::Role>());
}

template <class T>
void read_buffer(Reader& in, geometry::Buffer<T>& items) {
  items.resize(in.count(sizeof(T)));
  if (!items.empty()) in.bytes(items.data(), items.size() * sizeof(T));
}

void write_sheet(Writer& out, const Sheet& sheet) {
  out.put(sheet.first_source);
  out.put(sheet.first_edge);
  out.put(sheet.grid.has_value());
  if (sheet.grid) out.put(*sheet.grid);
  out.array(sheet.tracks);
  out.array(sheet.grid_points);
  out.array(sheet.exact_points);
  out.array(sheet.exact_lengths);
  out.array(sheet.parameters);
}

std::shared_ptr<const Sheet> read_sheet(Reader& in) {
  const auto sheet = std::make_shared<Sheet>();
  sheet->first_source = in.get<std::uint32_t>();
  sheet->first_edge = in.get<std::uint32_t>();
  if (in.get<bool>()) sheet->grid = in.get<geometry::map::Grid>();
  read_buffer(in, sheet->tracks);
  read_buffer(in, sheet->grid_points);
  read_buffer(in, sheet->exact_points);
  read_buffer(in, sheet->exact_lengths);
  read_buffer(in, sheet->parameters);
  return sheet;
}

/// A part costs a file, which is more than a small sheet's own bytes do.
bool is_worth_sharing(const Sheet& sheet, const Sources& sources) {
  return sheet.parameters.size() + sources.pieces().size() > 2000;
}

void write_map(Writer& out, const Subdivision& map) {
  out.put(map.tolerance);
  out.count(map.sheets.size());
  for (std::size_t i = 0; i < map.sheets.size(); ++i) {
    const bool shared = is_worth_sharing(*map.sheets[i], *map.sources[i]);
    out.put(shared);
    shared ? out.part(map.sheets[i], write_sheet) : write_sheet(out, *map.sheets[i]);
    shared ? out.part(map.sources[i], write_sources) : write_sources(out, *map.sources[i]);
  }
  out.array(map.topology.half_edges.items);
  out.array(map.topology.contours.items);
  out.array(map.topology.faces.items);
}

std::shared_ptr<const Subdivision> read_map(Reader& in) {
  const auto map = std::make_shared<Subdivision>();
  map->tolerance = in.get<double>();
  for (std::size_t count = in.count(); count > 0; --count) {
    const bool shared = in.get<bool>();
    map->sheets.push_back(shared ? in.part<Sheet>(read_sheet) : read_sheet(in));
    map->sources.push_back(shared ? in.part<Sources>(read_sources) : read_sources(in));
  }
  read_buffer(in, map->topology.half_edges.items);
  read_buffer(in, map->topology.contours.items);
  read_buffer(in, map->topology.faces.items);
  return map;
}

// Labels are runs: the label doubled, plus one if the length of a run above 1 follows; each in 7-bit groups.

void append_number(std::vector<std::uint8_t>& bytes, std::uint64_t number) {
  for (; number >= 128; number >>= 7) bytes.push_back(static_cast<std::uint8_t>(number | 128));
  bytes.push_back(static_cast<std::uint8_t>(number));
}

std::uint64_t take_number(const std::vector<std::uint8_t>& bytes, std::size_t& at) {
  std::uint64_t number = 0;
  for (int shift = 0; shift < 64; shift += 7) {
    number |= std::uint64_t{bytes.at(at) & 127U} << shift;
    if (bytes[at++] < 128) break;
  }
  return number;
}

std::vector<std::uint8_t> packed(const std::vector<geometry::map::Label>& labels) {
  std::vector<std::uint8_t> bytes;
  for (std::size_t first = 0, end = 0; first < labels.size(); first = end) {
    while (end < labels.size() && labels[end] == labels[first]) ++end;
    if (end == labels.size() && labels[first] == geometry::map::Label::none) break;
    append_number(bytes, 2 * static_cast<std::uint64_t>(labels[first]) + (end - first > 1 ? 1 : 0));
    if (end - first > 1) append_number(bytes, end - first);
  }
  return bytes;
}

std::vector<geometry::map::Label> unpacked(const std::vector<std::uint8_t>& bytes) {
  std::vector<geometry::map::Label> labels;
  for (std::size_t at = 0; at < bytes.size();) {
    const std::uint64_t head = take_number(bytes, at);
    labels.insert(labels.end(), head % 2 == 1 ? take_number(bytes, at) : 1,
                  static_cast<geometry::map::Label>(head / 2));
  }
  return labels;
}

void write_attributes(Writer& out, const FaceAttributes& attributes) {
  out.count(attributes.drawn.size());
  for (const auto& shapes : attributes.drawn) out.part(shapes, write_curves);
  out.array(packed(attributes.own_rows.by_face));
  out.put(attributes.own != nullptr);
  if (attributes.own) out.part(attributes.own, write_table);
}

FaceAttributes read_attributes(Reader& in) {
  FaceAttributes attributes;
  for (std::size_t count = in.count(); count > 0; --count)
    attributes.drawn.push_back(in.part<Curves>(read_drawn_curves));
  attributes.own_rows = {unpacked(in.array<std::uint8_t>())};
  const auto read = [](Reader& part) { return std::make_shared<const AttributeTable>(read_table(part)); };
  if (in.get<bool>()) attributes.own = in.part<AttributeTable>(read);
  return attributes;
}

}  // namespace

void write_subdivision(Writer& out, const std::shared_ptr<const Subdivision>& map) { out.part(map, write_map); }

std::shared_ptr<const Subdivision> read_subdivision(Reader& in) { return in.part<Subdivision>(read_map); }

void write_paints(Writer& out, const FacePaints& paints) {
  out.array(packed(paints.labels.by_face));
  out.count(paints.styles.size());
  CurveWriter styles(out);
  for (const StylePtr& style : paints.styles) styles.style(style);
  out.count(paints.underlay.size());
  for (const auto& shapes : paints.underlay) out.part(shapes, write_curves);
  write_attributes(out, paints.attributes);
}

FacePaints read_paints(Reader& in) {
  FacePaints paints{{unpacked(in.array<std::uint8_t>())}};
  CurveReader styles(in);
  for (std::size_t count = in.count(); count > 0; --count) paints.styles.push_back(styles.style());
  for (std::size_t count = in.count(); count > 0; --count)
    paints.underlay.push_back(in.part<Curves>(read_drawn_curves));
  paints.attributes = read_attributes(in);
  return paints;
}

}  // namespace planeflow::nodes
