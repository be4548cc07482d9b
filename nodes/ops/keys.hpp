// Keys that many nodes declare, and how they are read.
#pragma once

#include <string_view>

#include "nodes/ops/standard.hpp"
#include "nodes/values/curves.hpp"
#include "nodes/values/points.hpp"

namespace planeflow::nodes {

using engine::Arguments;
using engine::Context;
using engine::Key;
using engine::Registry;
using engine::ValuePtr;

/// The words of a key that chooses, each with what it means.
template <class Meaning>
class Choices {
 public:
  Choices(std::initializer_list<std::pair<const char*, Meaning>> choices) : choices_(choices) {}

  Key key(std::string_view name, std::string_view help) const {
    Key::Words words;
    for (const auto& choice : choices_) words.emplace_back(choice.first);
    return Key::choice(name, help, std::move(words));
  }
  Meaning get(const Arguments& node, std::string_view key) const {
    for (const auto& [word, meaning] : choices_) {
      if (node.text(key) == word) return meaning;
    }
    node.fail(key, "this key was declared with other choices");
  }
  std::optional<Meaning> get_optional(const Arguments& node, std::string_view key) const {
    return node.has(key) ? std::optional(get(node, key)) : std::nullopt;
  }

 private:
  std::vector<std::pair<const char*, Meaning>> choices_;
};

/// An input of curves, or of anything that can stand for some.
Key curves_key(std::string_view name, std::string_view help);
/// Curves that are to enclose something. Fails if one is an unbounded line.
const geometry::Curves& get_region(const Context& node, std::string_view key);

/// `[x, y]`, a list of these, or a node that yields points.
Key points_key(std::string_view name, std::string_view help);

/// For a Key::point.
geometry::Point get_point(const Arguments& node, std::string_view key);

/// `[x0, y0, x1, y1]`. Call get_box() from NodeType::check too: it fails unless x0 < x1 and y0 < y1.
Key box_key(std::string_view name, std::string_view help);
geometry::Box get_box(const Arguments& node, std::string_view key);

/// The optional key `tolerance`; `help` gets a sentence about its default.
Key tolerance_key(std::string_view help);
/// The node's, else the graph's, else the default for an input with these bounds.
double get_tolerance(Context& node, const geometry::Box& bounds);

/// By the graph's `units`; a CSS pixel if it has none.
render::Unit drawing_unit(const Arguments& node);

/// Fails if a result with these bounds would have coordinates too large to compute with.
void check_extent(const Arguments& node, const geometry::Box& bounds);

/// A CSS colour or gradient, or `none`, which is transparent.
Key paint_key(std::string_view name, std::string_view help);
/// Throws, with a message for the user, if the text is no paint. Fits Key::check.
void check_paint(std::string_view text);
/// A gradient spans the box that `area` gives, which is asked for only then.
render::Paint to_paint(std::string_view text, const std::function<geometry::Box()>& area, bool y_up);
/// Throws, with a message for the user, if the text is no colour. Fits Key::check.
render::Color to_color(std::string_view text);

}  // namespace planeflow::nodes
