// Builds the tree from yaml-cpp's events. Its own tree would pass duplicate keys, unbounded aliases and second
// documents.
#include "engine/graph/yaml.hpp"

#include <algorithm>
#include <sstream>
#include <unordered_set>

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include "engine/bytes.hpp"
#include "engine/graph/yaml_masking.hpp"
#include "engine/graph/yaml_traps.hpp"
#include "engine/support/limits.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {
namespace {

class TreeBuilder final : public YAML::EventHandler {
 public:
  explicit TreeBuilder(Document& document) : document_(document) {}

  bool has_root() const { return has_root_; }

  void OnDocumentStart(const YAML::Mark& mark) override {
    // yaml-cpp takes a comma at the top level for an endless series of empty documents.
    if (mark.pos == last_start_)
      throw Mistake(place(mark), "stray ',': remove it, or quote the value that it is part of");
    last_start_ = mark.pos;
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t) override {
    if (open_.empty()) return;
    const Open& parent = open_.back();
    if (parent.kind == Document::Kind::list || (pending_.size() - parent.first_child) % 2 == 0) {
      throw explain_empty_item(place(mark));
    }
    const Yaml key(document_, pending_.back());
    throw explain_empty_value(key.place(), key.text());
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    if (anchor >= anchors_.size() || !anchors_[anchor]) {
      throw Mistake(place(mark), "this alias is inside its own anchor, which makes a cycle");
    }
    const Built& built = *anchors_[anchor];
    expansion_ += built.weight;
    if (expansion_ > limits::alias_expansion) {
      throw Mistake(place(mark), fmt::format("the aliases in this file stand for more than the limit of {} values",
                                             limits::alias_expansion));
    }
    check_depth(mark, built.height);
    attach(built, YAML::NullAnchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& text) override {
    begin(mark, tag);
    const auto first = static_cast<std::uint32_t>(document_.texts.size());
    append_unmasked(document_.texts, text);
    const auto length = static_cast<std::uint32_t>(document_.texts.size() - first);
    if (text.find('\0') != text.npos) throw Mistake(place(mark), "a text may not have a zero byte in it");
    const Document::Kind kind = tag == "!" || tag.ends_with(":str") ? Document::Kind::quoted : Document::Kind::plain;
    const std::uint32_t index = add({kind, offset(mark), first, length});
    attach({index, 1 + text.size() / sizeof(Document::Node), 0}, anchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value) override {
    open(Document::Kind::list, mark, tag, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value) override {
    open(Document::Kind::mapping, mark, tag, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  /// A finished value, with its size and depth as they would be if aliases were copies.
  struct Built {
    std::uint32_t index;
    std::size_t weight, height;
  };
  struct Open {
    Document::Kind kind;
    std::uint32_t offset;
    YAML::anchor_t anchor;
    std::size_t first_child;  // in pending_
    std::size_t weight = 1, height = 1;
  };

  static std::uint32_t offset(const YAML::Mark& mark) { return std::max(mark.pos, 0); }
  Place place(const YAML::Mark& mark) const { return {&document_.source, offset(mark)}; }

  void check_depth(const YAML::Mark& mark, std::size_t height) const {
    if (open_.size() + height > limits::nesting) throw Mistake(place(mark), Nesting::refusal("lists and mappings"));
  }

  void begin(const YAML::Mark& mark, const std::string& tag) const {
    if (has_root_)
      throw Mistake(place(mark), "a second document starts here, but a graph is one; remove the '---' above");
    if (tag.size() > 1 && !tag.starts_with("tag:yaml.org,2002:")) {
      throw Mistake(place(mark), "YAML reads '!' as a tag; quote the value, or write 'not' in an expression");
    }
  }

  std::uint32_t add(const Document::Node& node) {
    document_.nodes.push_back(node);
    return static_cast<std::uint32_t>(document_.nodes.size() - 1);
  }

  void attach(Built built, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      anchors_.resize(std::max(anchors_.size(), anchor + 1));
      anchors_[anchor] = built;
    }
    has_root_ = open_.empty();
    if (has_root_) return;
    open_.back().weight += built.weight;
    open_.back().height = std::max(open_.back().height, built.height + 1);
    pending_.push_back(built.index);
  }

  void open(Document::Kind kind, const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor) {
    begin(mark, tag);
    check_depth(mark, 1);
    open_.push_back({kind, offset(mark), anchor, pending_.size()});
  }

  void close() {
    const Open top = open_.back();
    open_.pop_back();
    std::vector<std::uint32_t>& children = document_.children;
    const auto first = static_cast<std::uint32_t>(children.size());
    if (top.kind == Document::Kind::list) {
      children.insert(children.end(), pending_.begin() + static_cast<std::ptrdiff_t>(top.first_child), pending_.end());
    } else {
      add_entries(top.first_child);
    }
    pending_.resize(top.first_child);
    const std::uint32_t index = add({top.kind, top.offset, first, static_cast<std::uint32_t>(children.size() - first)});
    attach({index, top.weight, top.height}, top.anchor);
  }

  /// The mapping's own entries, then those from `<<` that it lacks.
  void add_entries(std::size_t first) {
    std::unordered_set<std::string_view> keys;
    std::vector<std::uint32_t> merged;
    for (std::size_t i = first; i < pending_.size(); i += 2) {
      const Yaml key(document_, pending_[i]);
      if (!key.is_scalar()) throw Mistake(key.place(), "a key must be a name; if this is a text, quote it");
      if (key.text() == "<<" && !key.is_quoted()) {
        const Document::Node& value = document_.nodes[pending_[i + 1]];
        if (value.kind != Document::Kind::list) merged.push_back(pending_[i + 1]);
        for (std::uint32_t k = 0; value.kind == Document::Kind::list && k < value.count; ++k) {
          merged.push_back(document_.children[value.first + k]);
        }
      } else if (keys.insert(key.text()).second) {
        document_.children.insert(document_.children.end(), {pending_[i], pending_[i + 1]});
      } else {
        throw duplicate(key, first);
      }
    }
    for (const std::uint32_t index : merged) {
      const Document::Node& other = document_.nodes[index];
      if (other.kind != Document::Kind::mapping)
        throw Mistake(Yaml(document_, index).place(), "'<<' merges only mappings");
      for (std::uint32_t i = other.first; i < other.first + other.count; i += 2) {
        const std::uint32_t key = document_.children[i], value = document_.children[i + 1];
        if (keys.insert(Yaml(document_, key).text()).second)
          document_.children.insert(document_.children.end(), {key, value});
      }
    }
  }

  Mistake duplicate(Yaml key, std::size_t first) const {
    while (Yaml(document_, pending_[first]).text() != key.text()) first += 2;
    Mistake mistake(key.place(), fmt::format("{} is given twice; rename or remove one", quote(key.text())));
    mistake.diagnostic.notes.push_back({Yaml(document_, pending_[first]).place(), "the first is here"});
    return mistake;
  }

  Document& document_;
  std::vector<Open> open_;
  std::vector<std::uint32_t> pending_;  // the children so far of all that is open
  std::vector<std::optional<Built>> anchors_;
  std::size_t expansion_ = 0;
  int last_start_ = -1;
  bool has_root_ = false;
};

/// Throws the fault that masking found, if that is why the parser failed at `offset`.
void blame(const std::optional<MaskedYaml::Fault>& fault, std::size_t offset) {
  if (!fault) return;
  const Place place = fault->mistake.diagnostic.remark.place;
  const bool comes_first = place.offset <= place.source->text.find('\n', offset);
  if (comes_first || fault->kind == MaskedYaml::Fault::Kind::layout) throw Mistake(fault->mistake);
}

}  // namespace

void Document::parse() {
  MaskedYaml masked = mask_yaml(source);
  std::istringstream stream(std::move(masked.text));
  TreeBuilder builder(*this);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    const auto offset = static_cast<std::size_t>(std::max(error.mark.pos, 0));
    blame(masked.fault, offset);
    throw explain_syntax_error({&source, offset}, error.msg);
  } catch (const Mistake& mistake) {
    blame(masked.fault, mistake.diagnostic.remark.place.offset);
    throw;
  }
  if (masked.fault && masked.fault->kind == MaskedYaml::Fault::Kind::unnoticed) throw Mistake(masked.fault->mistake);
  if (!builder.has_root()) throw Mistake({&source, 0}, "the graph is empty; it needs 'nodes:' with a node under it");
  warnings = std::move(masked.warnings);
}

void Document::take_literally(Document::Kind kind) {
  texts = source.text;
  nodes = {{.kind = kind, .count = static_cast<std::uint32_t>(texts.size())}};
}

void Document::write_tree(Writer& out) const {
  out.array(nodes);
  out.array(children);
  out.text(texts);
}

void Document::read_tree(Reader& in) {
  nodes = in.array<Node>();
  children = in.array<std::uint32_t>();
  texts = in.text();
}

std::optional<Yaml> Yaml::find(std::string_view name) const {
  for (std::size_t i = 0; is_mapping() && i < size(); ++i) {
    if (key(i).text() == name) return value(i);
  }
  return {};
}

Place Yaml::place(std::size_t offset) const {
  const std::string_view source = document_->source.text;
  std::size_t start = std::min<std::size_t>(source.size(), node_->offset);
  start += is_quoted() && source.substr(start, 1).find_first_of("'\"") == 0;
  if (offset > text().size() || !source.substr(start).starts_with(text().substr(0, offset))) return place();
  return {&document_->source, start + offset};
}

std::string Yaml::describe() const { return is_list() ? "a list" : is_mapping() ? "a mapping" : quote(text()); }

}  // namespace planeflow::engine
