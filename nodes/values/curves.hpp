// The value `curves`: styled paths.
#pragma once

#include <optional>

#include "nodes/values/clipping.hpp"
#include "nodes/values/drawable.hpp"
#include "nodes/values/lazy.hpp"
#include "render/page.hpp"

namespace planeflow::nodes {

/// The page of the file that some curves were read from.
struct SourcePage {
  /// Exactly what fills the page, with preserveAspectRatio worked out; it is stretched if `size` has another shape.
  geometry::Box view;
  std::optional<render::Size> size;  ///< If the file gives one.
};

class ChosenFaces;

class CurvesValue final : public Drawable {
 public:
  static const engine::ValueType kind;

  explicit CurvesValue(geometry::Curves curves, std::optional<SourcePage> page = std::nullopt);
  /// Their outlines are many times their size, so they are traced only when asked for, and never stored.
  explicit CurvesValue(std::shared_ptr<const ChosenFaces> faces);

  /// As they are drawn: whole, with clips in their styles.
  const geometry::Curves& curves() const;
  /// For nodes that compute with them: cut to their clips.
  const geometry::Curves& outlines() const { return cut(Reading::outlines, outlines_); }
  /// For nodes that take them as a region: what their clips leave of their areas.
  const geometry::Curves& region() const { return cut(Reading::region, region_); }
  const std::optional<SourcePage>& page() const { return page_; }

  void write(engine::Writer& out) const override;
  void describe(engine::Json& json, bool full) const override;
  geometry::Box bounds() const override;
  render::Items draw(const Canvas& canvas) const override;
  Marks marks() const override;
  engine::ValuePtr restyled(const StyleChange& change) const override;
  engine::ValuePtr transformed(const geometry::Affine& matrix) const override;

 private:
  const geometry::Curves& cut(Reading reading, const Lazy<geometry::Curves>& kept) const;

  bool clipped_ = false;
  std::shared_ptr<const ChosenFaces> faces_;
  std::optional<SourcePage> page_;
  Lazy<geometry::Curves> curves_, outlines_, region_;
};

std::size_t count_pieces(const geometry::Curves& curves);

engine::ValuePtr make_curves(geometry::Curves curves, std::optional<SourcePage> page = std::nullopt);
/// One unstyled shape.
engine::ValuePtr make_curves(geometry::Path path);

}  // namespace planeflow::nodes
