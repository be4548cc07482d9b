#include "nodes/values/style.hpp"

namespace planeflow {

const Style& style_or_default(const StylePtr& style) {
  static const Style unstyled;
  return style ? *style : unstyled;
}

StylePtr filled_style(const render::Paint& paint) {
  return std::make_shared<const Style>(Style{.fill = paint, .stroke = {}});
}

StylePtr with_attributes(const StylePtr& style, AttributeRow attributes) {
  if (style_or_default(style).attributes == attributes) return style;
  const auto result = std::make_shared<Style>(style_or_default(style));
  result->attributes = std::move(attributes);
  return result;
}

bool is_clipped(const StylePtr& style) {
  for (const StyleGroup* group = style_or_default(style).group.get(); group; group = group->parent.get()) {
    if (group->clip) return true;
  }
  return false;
}

StylePtr StyleTransformer::operator()(const StylePtr& style) {
  if (!style) return nullptr;
  if (const auto known = styles_.find(style.get()); known != styles_.end()) return known->second;
  Style result = *style;
  result.fill = style->fill.transformed(to_matrix(matrix_));
  result.stroke = style->stroke.transformed(to_matrix(matrix_));
  if (!style->has_width) {
    result.stroke.width = style->stroke.width;
    result.stroke.pen = {};
  }
  result.group = moved(style->group);
  StylePtr& known = styles_[style.get()];
  if (result == *style) return known = style;
  return known = std::make_shared<const Style>(std::move(result));
}

geometry::Curves StyleTransformer::operator()(const geometry::Curves& curves) {
  geometry::Curves result = geometry::transformed(curves, matrix_);
  for (geometry::Shape& shape : result) shape.style = (*this)(shape.style);
  return result;
}

std::shared_ptr<const StyleGroup> StyleTransformer::moved(const std::shared_ptr<const StyleGroup>& group) {
  if (!group) return nullptr;
  if (const auto known = groups_.find(group.get()); known != groups_.end()) return known->second;
  StyleGroup result{.parent = moved(group->parent), .opacity = group->opacity, .mosaic = group->mosaic};
  if (group->clip) result.clip = (*this)(*group->clip);
  return groups_[group.get()] = std::make_shared<const StyleGroup>(std::move(result));
}

StylePtr StyleChange::applied_to(const StylePtr& style) const {
  Style result = style_or_default(style);
  if (stroke) result.stroke.paint = *stroke;
  if (fill) result.fill = *fill;
  if (opacity) result.opacity = *opacity;
  if (cap) result.stroke.cap = *cap;
  if (join) result.stroke.join = *join;
  if (arrow) result.arrow = *arrow;
  if (stroke_width) {
    result.has_width = true;
    result.stroke.width = *stroke_width;
    result.stroke.pen = {};
  }
  if (dash) {
    result.stroke.dashes = *dash;
    result.stroke.dash_offset = 0;
  }
  return std::make_shared<const Style>(std::move(result));
}

geometry::Curves StyleChange::applied_to(geometry::Curves curves) const {
  std::unordered_map<StylePtr, StylePtr> changed;
  for (geometry::Shape& shape : curves) {
    StylePtr& style = changed[shape.style];
    if (!style) style = applied_to(shape.style);
    shape.style = style;
  }
  return curves;
}

}  // namespace planeflow
