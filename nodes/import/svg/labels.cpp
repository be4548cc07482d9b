#include "nodes/import/svg/labels.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include "engine/encoding.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io::svg {
namespace {

/// A character that an id may not have: "_x2C_" from Illustrator, "_x002c_" from CorelDRAW.
struct Escape {
  char32_t code;
  std::size_t length;
};
constexpr std::size_t short_escape = 5;

std::optional<Escape> escape_at(std::string_view id) {
  if (!id.starts_with("_x")) return {};
  std::uint32_t code = 0;
  const char* end = std::from_chars(id.data() + 2, id.data() + id.size(), code, 16).ptr;
  const auto length = static_cast<std::size_t>(end - id.data()) + 1;
  const bool is_character = code >= ' ' && code <= 0x10ffff && (code & ~0x7ffU) != 0xd800;
  if (length < short_escape || length > id.size() || *end != '_' || !is_character) return {};
  return Escape{code, length};
}

/// Illustrator tells layers of one name apart by an ending such as "_1_".
std::string_view without_serial(std::string_view id) {
  if (!id.ends_with('_')) return id;
  const std::size_t before = id.substr(0, id.size() - 1).find_last_not_of("0123456789");
  if (before == id.npos || before == 0 || before + 2 == id.size() || id[before] != '_') return id;
  const bool ends_escape = before + 1 >= short_escape && escape_at(id.substr(before + 1 - short_escape));
  return ends_escape ? id : id.substr(0, before);
}

enum class Underscores : std::uint8_t { stay, are_spaces };

std::string unescaped(std::string_view id, Underscores underscores) {
  std::string name;
  while (!id.empty()) {
    const std::optional<Escape> escape = escape_at(id);
    if (escape) {
      engine::append_utf8(name, escape->code);
    } else {
      name += id[0] == '_' && underscores == Underscores::are_spaces ? ' ' : id[0];
    }
    id.remove_prefix(escape ? escape->length : 1);
  }
  return name;
}

bool has_marks_of_illustrator(std::string_view id) {
  for (std::size_t at = 0; at < id.size(); ++at) {
    if (const auto escape = escape_at(id.substr(at)); escape && escape->length == short_escape) return true;
  }
  return without_serial(id) != id;
}

/// From the attributes in which Inkscape, Affinity and Illustrator keep a name as it was typed.
std::optional<std::string_view> typed_label(const Document& document, const Element& element) {
  for (const Name name : {Name::inkscape_label, Name::serif_id, Name::data_name}) {
    if (const auto value = document.attribute(element, name)) return value;
  }
  return {};
}

std::string_view attribute_of(const Document& document, const Element* element, Name name) {
  return element == nullptr ? std::string_view() : trimmed(document.attribute(*element, name).value_or(""));
}

}  // namespace

std::string label(const Document& document, const Element& element) {
  if (const auto typed = typed_label(document, element)) return std::string(*typed);
  const std::string_view id = attribute_of(document, &element, Name::id);
  return document.is_from_illustrator() || has_marks_of_illustrator(id)
             ? unescaped(without_serial(id), Underscores::are_spaces)
             : unescaped(id, Underscores::stay);
}

bool is_called(const Document& document, const Element& element, std::string_view name) {
  const std::string_view id = attribute_of(document, &element, Name::id);
  if (typed_label(document, element) == name || id == name) return true;
  return id.find('_') != id.npos &&
         (unescaped(id, Underscores::stay) == name || unescaped(id, Underscores::are_spaces) == name ||
          unescaped(without_serial(id), Underscores::are_spaces) == name);
}

Origin Origin::within(const Document& document, const Element& element) const {
  Origin inner = *this;
  if (element.tag == Tag::use && use == nullptr) inner.use = &element;
  if (element.tag == Tag::text || is_shape(element.tag)) inner.drawn = &element;
  // A group that is copied from elsewhere is no layer here.
  if (element.tag != Tag::g || use != nullptr) return inner;
  const bool has_name = typed_label(document, element) || document.attribute(element, Name::id);
  if (has_name && (layer == nullptr || document.attribute(element, Name::inkscape_groupmode) == "layer")) {
    inner.layer = &element;
  }
  return inner;
}

Table names_of(const Document& document, const std::vector<Origin>& shapes) {
  Table table{shapes.size(), {{"id", {}}, {"class", {}}, {"layer", {}}}};
  const auto set = [&](std::size_t column, std::size_t row, std::string_view text) {
    if (text.empty()) return;
    table.columns[column].cells.resize(shapes.size());
    table.columns[column].cells[row] = Cell::of_text(std::string(text));
  };
  const auto either = [&](const Element* first, const Element* second, Name name) {
    const std::string_view value = attribute_of(document, first, name);
    return value.empty() ? attribute_of(document, second, name) : value;
  };
  // Every copy repeats its names, and these must not multiply a small file without bound.
  constexpr std::size_t longest = 256;
  const auto bounded = [&](std::string_view text) {
    std::size_t length = std::min(text.size(), longest);
    while (length < text.size() && (text[length] & 0xc0) == 0x80) ++length;
    return text.substr(0, length);
  };
  std::string layer;
  for (std::size_t row = 0; row < shapes.size(); ++row) {
    const Origin& shape = shapes[row];
    if (row == 0 || shape.layer != shapes[row - 1].layer) layer = shape.layer ? label(document, *shape.layer) : "";
    set(0, row, bounded(either(shape.use, shape.drawn, Name::id)));
    set(1, row, bounded(either(shape.drawn, shape.use, Name::class_)));
    set(2, row, bounded(layer));
  }
  std::erase_if(table.columns, [](const Column& column) { return column.cells.empty(); });
  return table;
}

}  // namespace planeflow::io::svg
