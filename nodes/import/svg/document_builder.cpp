#include "nodes/import/svg/document_builder.hpp"

#include <algorithm>

#include <expat.h>
#include <fmt/core.h>

#include "nodes/import/scanner.hpp"
#include "nodes/import/svg/limits.hpp"

namespace planeflow::io::svg {
namespace {

std::uint32_t narrow(std::size_t size) { return static_cast<std::uint32_t>(size); }

std::pair<std::string_view, std::string_view> prefix_and_name(std::string_view spelling) {
  const auto colon = static_cast<std::size_t>(std::ranges::find(spelling, ':') - spelling.begin());  // names are short
  if (colon == spelling.size()) return {{}, spelling};
  return {spelling.substr(0, colon), spelling.substr(colon + 1)};
}

}  // namespace

template <auto member, class... Arguments>
void DocumentBuilder::handle(void* builder, Arguments... arguments) {
  auto& self = *static_cast<DocumentBuilder*>(builder);
  if (self.failure_) return;
  try {
    (self.*member)(arguments...);
  } catch (...) {
    self.failure_ = std::current_exception();
    XML_StopParser(self.parser_.get(), XML_FALSE);
  }
}

DocumentBuilder::DocumentBuilder(Document& document, TextFile& file)
    : document_(document), file_(file), parser_(XML_ParserCreate("UTF-8"), XML_ParserFree) {
  XML_Parser parser = parser_.get();
  if (parser == nullptr) throw std::bad_alloc();
  XML_SetUserData(parser, this);
  XML_SetElementHandler(parser, handle<&DocumentBuilder::start_element>, handle<&DocumentBuilder::end_element>);
  XML_SetCharacterDataHandler(parser, handle<&DocumentBuilder::add_characters>);
  XML_SetEntityDeclHandler(parser, handle<&DocumentBuilder::declare_entity>);
  XML_SetSkippedEntityHandler(parser, handle<&DocumentBuilder::skip_entity>);
  XML_SetProcessingInstructionHandler(parser, handle<&DocumentBuilder::read_instruction>);
}

void DocumentBuilder::build() {
  std::string_view rest = file_.text();
  if (trimmed(rest).empty()) file_.fail("the file is empty");
  skipped_ = trimmed(rest).data() - rest.data();
  rest.remove_prefix(skipped_);
  if (!rest.starts_with('<')) file_.fail(fmt::format("this is not SVG: it starts with '{}'", excerpt(rest)));

  constexpr std::size_t prologue = 1024;
  document_.is_from_illustrator_ = rest.substr(0, prologue).find("Generator: Adobe Illustrator") != rest.npos;

  // Room that is not written to costs nothing, and growing would copy.
  constexpr std::size_t short_element = 32;
  document_.strings_.reserve(rest.size());
  document_.elements_.reserve(rest.size() / short_element);
  document_.attributes_.reserve(rest.size() / short_element);

  abridged_ = Abridged(rest);
  rest = abridged_.text();
  // In one go: after each of several blocks Expat would count its lines, and read an unfinished tag again.
  if (XML_Parse(parser_.get(), rest.data(), static_cast<int>(rest.size()), XML_TRUE) != XML_STATUS_OK) report_fault();
}

void DocumentBuilder::report_fault() {
  if (failure_) std::rethrow_exception(failure_);
  const XML_Error code = XML_GetErrorCode(parser_.get());
  if (open_.empty() && !document_.elements_.empty()) return file_.warn(offset(), "what follows </svg> is skipped");
  if (code == XML_ERROR_AMPLIFICATION_LIMIT_BREACH) {
    file_.fail(offset(), "its entities expand past the limit of 100 times the file's size");
  }
  if (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN || code == XML_ERROR_UNCLOSED_CDATA_SECTION) {
    file_.fail(offset(), "the file ends before </svg>; it may have been cut short");
  }
  file_.fail(offset(), fmt::format("the XML is broken at '{}': {}", excerpt(file_.text().substr(offset())),
                                   XML_ErrorString(code)));
}

std::size_t DocumentBuilder::parsed() const {
  return static_cast<std::size_t>(std::max<XML_Index>(XML_GetCurrentByteIndex(parser_.get()), 0));
}

std::size_t DocumentBuilder::offset() const {
  return plain_start_ != nullptr ? plain_start_ - file_.text().data() : skipped_ + abridged_.offset_in_whole(parsed());
}

void DocumentBuilder::start_element(const char* name, const char** attributes) {
  if (const std::string_view row = abridged_.row_at(parsed()); !row.empty()) return read_row(row);
  raw_.clear();
  for (; *attributes != nullptr; attributes += 2) raw_.push_back({attributes[0], attributes[1]});
  open_element(name, raw_);
}

void DocumentBuilder::read_row(std::string_view row) {
  while (plain_.read(row)) {
    plain_start_ = row.data();
    open_element(plain_.name(), plain_.attributes());
    row.remove_prefix(plain_.size());
    if (!row.empty()) end_element(nullptr);
    for (; !row.empty() && row.front() != '<'; row.remove_prefix(1)) {
      if (row.front() != '\r') add_characters(&row.front(), 1);
    }
  }
  plain_start_ = nullptr;
}

void DocumentBuilder::open_element(std::string_view name, std::span<const RawAttribute> attributes) {
  if (open_.size() >= max_nesting) {
    file_.fail(offset(), fmt::format("elements are nested deeper than the limit of {}", max_nesting));
  }
  OpenElement open = open_.empty() ? OpenElement{} : open_.back();
  open.index = narrow(document_.elements_.size());
  open.last_child = 0;
  bind_namespaces(attributes, open);

  const auto [prefix, local] = prefix_and_name(name);
  const bool ours = (prefix.empty() ? open.unprefixed : namespace_of(prefix)) == Namespace::svg;
  Element& element = add_element(ours ? find_tag(local) : Tag::unknown);
  if (!open_.empty()) {
    std::uint32_t& previous = open_.back().last_child;
    if (previous != 0) {
      element.to_previous = open.index - previous;
      element.position = element.previous()->position + 1;
    }
    previous = open.index;
  } else if (local != "svg") {
    file_.fail(offset(), fmt::format("this is not SVG: its root element is <{}>", excerpt(name)));
  } else if (!ours) {
    file_.fail(offset(), "<svg> is in the wrong namespace; it needs xmlns=\"http://www.w3.org/2000/svg\"");
  }
  for (std::size_t k = 0; ours && k < attributes.size(); ++k) add_attribute(attributes[k].name, attributes[k].value);
  open.keeps_characters = open.keeps_characters || element.tag == Tag::text || element.tag == Tag::style;
  open_.push_back(open);
}

void DocumentBuilder::end_element(const char* /*name*/) {
  const OpenElement& open = open_.back();
  document_.elements_[open.index].subtree = narrow(document_.elements_.size()) - open.index;
  for (; bound_.size() > open.bindings; bound_.pop_back()) prefixes_[bound_.back()].pop_back();
  open_.pop_back();
}

void DocumentBuilder::add_characters(const char* text, int length) {
  if (open_.empty() || !open_.back().keeps_characters) return;
  const StringRange range = store({text, static_cast<std::size_t>(length)});
  const Element& last = document_.elements_.back();
  if (last.tag == Tag::characters && document_.index(last) - last.to_parent == open_.back().index) {
    document_.attributes_.back().value.size += range.size;
    return;
  }
  add_element(Tag::characters).attribute_count = 1;
  document_.attributes_.push_back({.value = range});
}

void DocumentBuilder::declare_entity(const char* name, int /*is_parameter*/, const char* value, int length,
                                     const char* /*base*/, const char* /*system_id*/, const char* /*public_id*/,
                                     const char* /*notation*/) {
  if (value == nullptr) return skip_entity(name, 0);
  // Expat recurses once for each entity in a chain.
  if (std::find(value, value + length, '&') != value + length && ++nested_entities_ > max_nesting) {
    file_.fail(offset(), fmt::format("more than the limit of {} entities refer to other entities", max_nesting));
  }
}

void DocumentBuilder::skip_entity(const char* name, int /*is_parameter*/) {
  file_.warn(offset(), "entity", fmt::format("the entity '{}' is skipped: other files are never read", excerpt(name)));
}

void DocumentBuilder::read_instruction(const char* target, const char* /*data*/) {
  if (std::string_view(target) == "xml-stylesheet") file_.warn(offset(), "style sheets in other files are skipped");
}

void DocumentBuilder::bind_namespaces(std::span<const RawAttribute> attributes, OpenElement& open) {
  open.bindings = bound_.size();
  for (const auto& [spelling, uri] : attributes) {
    if (spelling.front() != 'x') continue;
    const auto [prefix, local] = prefix_and_name(spelling);
    if ((prefix.empty() ? local : prefix) != "xmlns") continue;
    // Drafts of SVG, and so old programs, had longer names for its namespace.
    const bool svg = uri.empty() || (uri.starts_with("http://www.w3.org/") && to_lower(uri).find("svg") != uri.npos);
    const Namespace meaning = svg                                     ? Namespace::svg
                              : uri == "http://www.w3.org/1999/xlink" ? Namespace::xlink
                              : uri.ends_with("/namespaces/inkscape") ? Namespace::inkscape
                              : uri == "http://www.serif.com/"        ? Namespace::serif
                                                                      : Namespace::other;
    if (prefix.empty()) {
      open.unprefixed = meaning;
    } else {
      prefixes_[bound_.emplace_back(local)].push_back(meaning);
    }
  }
}

DocumentBuilder::Namespace DocumentBuilder::namespace_of(std::string_view prefix) const {
  const auto found = prefixes_.find(std::string(prefix));
  if (found != prefixes_.end() && !found->second.empty()) return found->second.back();
  if (prefix == "xlink") return Namespace::xlink;
  if (prefix == "inkscape") return Namespace::inkscape;
  return prefix == "svg" ? Namespace::svg : Namespace::other;
}

void DocumentBuilder::add_attribute(std::string_view spelling, std::string_view value) {
  Element& element = document_.elements_.back();
  const auto [prefix, local] = prefix_and_name(spelling);
  Name name = Name::unknown;
  bool yields = false;  // to the same attribute without a prefix
  if (prefix.empty()) {
    name = find_name(local);
  } else if (spelling == "xml:space") {
    name = Name::white_space;
    value = value == "preserve" ? "pre" : "normal";
  } else if (namespace_of(prefix) == Namespace::inkscape) {
    name = find_name(fmt::format("inkscape:{}", local));
  } else if (namespace_of(prefix) == Namespace::serif && local == "id") {
    name = Name::serif_id;
  } else if (namespace_of(prefix) == Namespace::xlink && local == "href") {
    name = Name::href;
    yields = true;
  }
  if (name == Name::unknown && !prefix.empty()) return;
  if (name == Name::href && element.tag == Tag::image) return;  // may be megabytes, and is never used

  element.styled = element.styled || name == Name::style || is_property(name);
  ++element.attribute_count;
  auto& all = document_.attributes_;
  all.push_back({name, name == Name::unknown ? store(local) : StringRange{}, store(value)});
  if (name == Name::href && !yields) std::swap(all.back(), all[element.first_attribute]);
}

Element& DocumentBuilder::add_element(Tag tag) {
  const std::size_t index = document_.elements_.size();
  if (index >= max_bytes / bytes_per_element) {
    file_.fail(offset(), fmt::format("there are more than the limit of {} elements", max_bytes / bytes_per_element));
  }
  return document_.elements_.emplace_back(Element{.tag = tag,
                                                  .to_parent = open_.empty() ? 0 : narrow(index) - open_.back().index,
                                                  .offset = narrow(offset()),
                                                  .first_attribute = narrow(document_.attributes_.size())});
}

StringRange DocumentBuilder::store(std::string_view text) {
  std::string& strings = document_.strings_;
  // Default attributes in a DOCTYPE multiply like entities.
  if (strings.size() + text.size() + document_.attributes_.size() * sizeof(Attribute) / 4 > max_bytes) {
    file_.fail(offset(), fmt::format("the file expands past the limit of {} MB", max_bytes >> 20));
  }
  const StringRange range{narrow(strings.size()), narrow(text.size())};
  strings += text;
  return range;
}

}  // namespace planeflow::io::svg
