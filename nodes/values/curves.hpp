// The value `curves`: styled paths.
#pragma once

#include <mutex>
#include <optional>

#include "nodes/values/clipping.hpp"
#include "nodes/values/drawable.hpp"
#include "render/page.hpp"

namespace planeflow::nodes {

/// The page of the file that some curves were read from.
struct SourcePage {
  /// Exactly what fills the page, with preserveAspectRatio worked out; it is stretched if `size` has another shape.
  geometry::Box view;
  std::optional<render::Size> size;  ///< If the file gives one.
};

class CurvesValue final : public Drawable {
 public:
  static const engine::ValueType kind;

  explicit CurvesValue(geometry::Curves curves, std::optional<SourcePage> page = std::nullopt);

  /// As they are drawn: whole, with clips in their styles.
  const geometry::Curves& curves() const { return curves_; }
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
  const geometry::Curves& cut(Reading reading, std::optional<geometry::Curves>& kept) const;

  geometry::Curves curves_;
  std::optional<SourcePage> page_;
  bool clipped_;
  mutable std::mutex cut_mutex_;
  mutable std::optional<geometry::Curves> outlines_, region_;  // made on demand, then never changed
};

std::size_t count_pieces(const geometry::Curves& curves);

engine::ValuePtr make_curves(geometry::Curves curves, std::optional<SourcePage> page = std::nullopt);
/// One unstyled shape.
engine::ValuePtr make_curves(geometry::Path path);

}  // namespace planeflow::nodes
