#include "nodes/import/dxf/document.hpp"

#include <array>

#include <fmt/core.h>

#include "nodes/import/scanner.hpp"

namespace planeflow::io::dxf {
namespace {

constexpr double survey_foot = 1'200'000.0 / 3937;
// clang-format off
/// By $INSUNITS, from 1: inches, feet, miles, millimetres, and on to the US survey's units.
constexpr std::array<double, 24> millimetres_in_unit{
    25.4, 304.8, 1'609'344, 1, 10, 1e3, 1e6, 25.4e-6, 25.4e-3, 914.4, 1e-7, 1e-6, 1e-3, 100, 1e4, 1e5, 1e12,
    1.495978707e14, 9.4607304725808e18, 3.0856775814914e19,
    survey_foot, survey_foot / 12, survey_foot * 3, survey_foot * 5280};
// clang-format on

std::vector<Record> records_of(const TagFile& file) {
  std::vector<Record> records;
  for (std::span<const Tag> rest = file.tags(); !rest.empty();) {
    const auto size = static_cast<std::size_t>(std::ranges::find(rest.subspan(1), 0, &Tag::code) - rest.begin());
    records.emplace_back(file, rest.first(size));
    rest = rest.subspan(size);
  }
  return records;
}

void add_entity(const Record& record, std::vector<Entity>& entities) {
  if (record.type() == "VERTEX" && !entities.empty() && entities.back().type() == "POLYLINE") {
    entities.back().vertices.push_back(record);
  } else if (record.type() != "SEQEND") {
    entities.push_back({record, {}});
  }
}

template <class T>
const T* find_named(const std::map<std::string, T>& all, std::string_view name) {
  const auto found = all.find(to_lower(name));
  return found == all.end() ? nullptr : &found->second;
}

}  // namespace

const Tag* Record::find(int code) const {
  const auto found = std::ranges::find(tags_, code, &Tag::code);
  return found == tags_.end() ? nullptr : &*found;
}

double Record::number(int code, double usual) const {
  const Tag* tag = find(code);
  return tag ? file_->number(*tag) : usual;
}

int Record::integer(int code, int usual) const {
  const Tag* tag = find(code);
  return tag ? file_->integer(*tag) : usual;
}

std::string Record::name(int code, std::string_view usual) const {
  const Tag* tag = find(code);
  return tag && tag->size > 0 ? file_->name(*tag) : std::string(usual);
}

Vector3 Record::point(int code, Vector3 usual) const {
  return {number(code, usual.x), number(code + 10, usual.y), number(code + 20, usual.z)};
}

std::vector<double> Record::numbers(int code) const {
  std::vector<double> all;
  for (const Tag tag : tags_) {
    if (tag.code == code) all.push_back(file_->number(tag));
  }
  return all;
}

std::vector<Vector3> Record::points(int code) const {
  std::vector<Vector3> all;
  for (const Tag tag : tags_) {
    if (tag.code == code) all.push_back({file_->number(tag)});
    if (tag.code == code + 10 && !all.empty()) all.back().y = file_->number(tag);
    if (tag.code == code + 20 && !all.empty()) all.back().z = file_->number(tag);
  }
  return all;
}

Vector3 Record::normal() const {
  constexpr Vector3 up{0, 0, 1};
  const Vector3 given = point(210, up);
  return std::isnormal(given.length()) ? 1 / given.length() * given : up;
}

Document::Document(const TagFile& file) {
  const std::vector<Record> records = records_of(file);
  const auto is_boundary = [](const Record& record) {
    return record.type() == "ENDSEC" || record.type() == "SECTION" || record.type().starts_with("EOF");
  };
  bool has_entities = false;
  for (auto at = records.begin(); at != records.end(); ++at) {
    if (at->type() != "SECTION") continue;
    const std::string name = at->name(2);
    const auto end = std::find_if(at + 1, records.end(), is_boundary);
    if (end == records.end()) file.fail_at_end(fmt::format("the file is cut short in its section {}", excerpt(name)));
    if (name == "HEADER") read_header(*at);
    read_section(name, {at + 1, end});
    has_entities = has_entities || name == "ENTITIES";
  }
  if (!has_entities) file.fail_at_end("the file ends with no section ENTITIES; it is cut short, or holds no drawing");
}

void Document::read_header(const Record& section) {
  const std::span<const Tag> tags = section.tags();
  for (std::size_t i = 0; i + 1 < tags.size(); ++i) {
    if (tags[i].code != 9 || section.file().word(tags[i]) != "$INSUNITS") continue;
    const int unit = section.file().integer(tags[i + 1]);
    if (unit > 0 && unit <= std::ssize(millimetres_in_unit)) millimetres_ = millimetres_in_unit[unit - 1];
  }
}

void Document::read_section(std::string_view name, std::span<const Record> records) {
  Block* block = nullptr;
  for (const Record& record : records) {
    if (name == "ENTITIES") {
      add_entity(record, entities_);
    } else if (name == "TABLES") {
      if (record.type() == "LAYER") layers_.emplace(to_lower(record.name(2)), record);
    } else if (name != "BLOCKS" || record.type() == "ENDBLK") {
      block = nullptr;
    } else if (record.type() == "BLOCK") {
      block = &blocks_.insert_or_assign(to_lower(record.name(2)), Block{record, {}}).first->second;
    } else if (block) {
      add_entity(record, block->entities);
    }
  }
}

const Record* Document::layer(std::string_view name) const { return find_named(layers_, name); }

const Block* Document::block(std::string_view name) const { return find_named(blocks_, name); }

}  // namespace planeflow::io::dxf
