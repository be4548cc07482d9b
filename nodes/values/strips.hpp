// The value `strips`: the strip trees of some curves. It can stand for those curves.
#pragma once

#include <optional>

#include "nodes/geometry/distance/strip_tree.hpp"
#include "nodes/values/drawable.hpp"

namespace planeflow::nodes {

class StripsValue final : public Drawable {
 public:
  static const engine::ValueType kind;

  /// Drawn as the rectangles of `level` and the leaves above it; with none, as the leaves.
  StripsValue(engine::ValuePtr curves, std::vector<geometry::distances::StripNode> nodes,
              std::optional<std::uint32_t> level, StylePtr style = nullptr);

  const engine::ValuePtr& curves() const { return curves_; }
  std::span<const geometry::distances::StripNode> nodes() const { return nodes_; }

  void write(engine::Writer& out) const override;
  void describe(engine::Json& json, bool full) const override;
  geometry::Box bounds() const override;
  render::Items draw(const Canvas& canvas) const override;
  engine::ValuePtr restyled(const StyleChange& change) const override;

 private:
  bool is_drawn(const geometry::distances::StripNode& node) const { return node.is_on(level_); }

  engine::ValuePtr curves_;
  std::vector<geometry::distances::StripNode> nodes_;
  std::optional<std::uint32_t> level_;
  StylePtr style_;
};

}  // namespace planeflow::nodes
