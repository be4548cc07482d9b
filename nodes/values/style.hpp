// How a shape is painted, and what transforming and restyling do to that.
#pragma once

#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "nodes/geometry/curve/curves.hpp"
#include "render/paint.hpp"

namespace planeflow {

namespace nodes {
struct AttributeTable;
}

/// The attributes of one element, if it has any.
struct AttributeRow {
  std::shared_ptr<const nodes::AttributeTable> table;
  std::size_t index = 0;

  friend bool operator==(const AttributeRow&, const AttributeRow&) = default;
};

/// Neighbouring shapes that point to the same group are clipped and faded as one, like those of an SVG <g>.
struct StyleGroup {
  std::shared_ptr<const StyleGroup> parent;  ///< The group around this one, if any.
  double opacity = 1;
  /// Only the union of these shapes shows, each under its own rule; with none, nothing does. Of their styles only the
  /// groups' clips count: they cut that one shape.
  std::optional<geometry::Curves> clip;
  bool mosaic = false;  ///< Its shapes abut, like the faces of a map: draw them without seams.
};

/// Which ends of open paths have a head.
enum class Arrow : std::uint8_t { none, start, end, both };

/// All in the drawing's coordinates. As constructed, it is the look of unstyled curves.
struct Style {
  render::Paint fill;
  render::Stroke stroke{.paint = render::black};
  bool has_width = false;     ///< If not, `stroke.width` is ignored and the stroke is 1/500 of the view wide.
  bool stroke_first = false;  ///< The fill is painted over the stroke.
  Arrow arrow = Arrow::none;
  double opacity = 1;                       ///< Of fill and stroke as one.
  std::shared_ptr<const StyleGroup> group;  ///< The innermost, if any.
  AttributeRow attributes = {};  ///< They change nothing that is drawn, and ride here to go wherever the style goes.

  friend bool operator==(const Style&, const Style&) = default;
};

using StylePtr = std::shared_ptr<const Style>;

/// The style pointed to, or that of unstyled curves.
const Style& style_or_default(const StylePtr& style);

/// A fill and no stroke.
StylePtr filled_style(const render::Paint& paint);

/// The same look, with these attributes in place of its own.
StylePtr with_attributes(const StylePtr& style, AttributeRow attributes);

/// Whether any group around it has a clip.
bool is_clipped(const StylePtr& style);

inline render::Vec to_vec(geometry::Point p) { return {p.x, p.y}; }
inline render::Rect to_rect(const geometry::Box& box) { return {to_vec(box.min), to_vec(box.max)}; }
inline render::Matrix to_matrix(const geometry::Affine& m) { return {m.a, m.b, m.c, m.d, m.e, m.f}; }

/// Moves styles along with their shapes: gradients, widths, dashes and clips. What was shared stays shared, so the
/// styles it is given must outlive it.
class StyleTransformer {
 public:
  explicit StyleTransformer(const geometry::Affine& matrix) : matrix_(matrix) {}

  StylePtr operator()(const StylePtr& style);
  /// The curves and their styles.
  geometry::Curves operator()(const geometry::Curves& curves);

 private:
  std::shared_ptr<const StyleGroup> moved(const std::shared_ptr<const StyleGroup>& group);

  geometry::Affine matrix_;
  std::unordered_map<const Style*, StylePtr> styles_;
  std::unordered_map<const StyleGroup*, std::shared_ptr<const StyleGroup>> groups_;
};

/// What a `style` node sets; the rest stays.
struct StyleChange {
  std::optional<render::Paint> stroke, fill;
  std::optional<double> stroke_width, opacity;
  std::optional<std::vector<double>> dash;
  std::optional<render::Cap> cap;
  std::optional<render::Join> join;
  std::optional<Arrow> arrow;

  StylePtr applied_to(const StylePtr& style) const;
  geometry::Curves applied_to(geometry::Curves curves) const;
};

}  // namespace planeflow
