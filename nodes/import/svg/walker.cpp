#include "nodes/import/svg/walker.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/import/scanner.hpp"
#include "nodes/import/svg/shapes.hpp"
#include "nodes/import/svg/text_layout.hpp"

namespace planeflow::io::svg {
namespace {

using geometry::Affine;
using geometry::Box;
using geometry::Curves;
using geometry::Path;
using geometry::Point;

/// Clip paths cannot be counted ahead. They count this many times over, so that a refusal comes while memory is low.
constexpr std::size_t clip_surcharge = 4;

bool is_graphic(Tag tag) {
  return is_shape(tag) || tag == Tag::g || tag == Tag::use || tag == Tag::text || tag == Tag::svg || tag == Tag::a ||
         tag == Tag::switch_;
}

/// What to say of an element that would be seen in a browser but not here; empty for any other.
std::string_view skip_warning(Tag tag) {
  switch (tag) {
    case Tag::image:
      return "an image is skipped";
    case Tag::foreign_object:
      return "a foreignObject is skipped";
    case Tag::flow_root:
      return "flowed text is skipped; convert it to plain text or to paths in the editor";
    default:
      return {};
  }
}

/// Editors leave subpaths of no length behind. Unless a cap shows them, they would only widen the drawing's bounds.
void drop_stray_points(geometry::Shape& shape) {
  if (shape.style && shape.style->stroke.cap != render::Cap::butt && shape.style->stroke.visible()) return;
  const auto is_point = [](const geometry::Piece& piece) {
    return start(piece) == end(piece) && bounds(piece).size() == 0;
  };
  std::erase_if(shape.paths,
                [&](const Path& path) { return std::all_of(path.pieces.begin(), path.pieces.end(), is_point); });
}

GroupPtr clipped(GroupPtr parent, Curves region) {
  return std::make_shared<const StyleGroup>(StyleGroup{.parent = std::move(parent), .clip = std::move(region)});
}

}  // namespace

Walker::Walker(Stylist& stylist, Budget& budget, const Selection& selection, Typesetter& typesetter, double pixel)
    : document_(stylist.document()),
      stylist_(stylist),
      budget_(budget),
      selection_(selection),
      typesetter_(typesetter),
      painter_(stylist, budget, pixel) {}

Curves Walker::draw_document(Point viewport) {
  const auto elements = document_.elements();
  Curves curves;
  curves.reserve(std::count_if(elements.begin(), elements.end(), [](const Element& e) { return is_shape(e.tag); }));
  const Properties outside;
  draw(document_.root(), {{.viewport = viewport}, &outside, &curves});
  return curves;
}

void Walker::draw(const Element& element, const Context& parent) {
  budget_.spend(document_.weight(element) * (open_clips_.empty() ? 1 : clip_surcharge), element);
  const bool copy = parent.use != nullptr, selected = parent.selected || selection_.picks(element, copy);
  if (!(selected || selection_.leads_on(element, copy)) || !is_drawable(element, parent)) return;

  const auto declarations = stylist_.declarations(element);
  const bool plain_shape = is_shape(element.tag) && declarations.empty();
  if (plain_shape && parent.plain_style && parent.properties->unsupported.none()) {
    return add(element,
               {outline(element, parent.measures(), stylist_, &path_reader_), parent.properties->fill_rule,
                parent.plain_style},
               parent);
  }
  const std::size_t shapes_before = parent.out->size();
  draw_styled(element, declarations, parent, selected);
  if (plain_shape && parent.out->size() > shapes_before && parent.purpose == Purpose::painting &&
      !Painter::depends_on_outline(*parent.properties)) {
    parent.plain_style = parent.out->back().style;
  }
}

bool Walker::is_drawable(const Element& element, const Context& parent) {
  if (!meets_conditions(document_, element)) return false;
  const bool used = parent.use != nullptr && (element.tag == Tag::symbol || parent.purpose == Purpose::clipping) &&
                    document_.target(*parent.use) == &element;
  if (parent.purpose == Purpose::clipping)
    return is_shape(element.tag) || element.tag == Tag::text || (element.tag == Tag::use && !used);
  if (is_graphic(element.tag) || used || !skip_warning(element.tag).empty()) return true;
  // A definition is not drawn where it stands, unless it is what the user asks for.
  return !parent.selected && selection_.reveals(element);
}

void Walker::draw_styled(const Element& element, std::span<const Declaration> declarations, const Context& parent,
                         bool selected) {
  Properties properties = stylist_.compute(element, declarations, *parent.properties);
  const bool revealed = !parent.selected && selection_.reveals(element);
  if (!properties.displayed && !revealed && element.tag != Tag::symbol) return;
  properties.visible = properties.visible || revealed;
  if (element.tag == Tag::use) properties.context_element = &properties;

  Context context{parent,     &properties, parent.out,       parent.purpose,
                  parent.use, selected,    parent.depth + 1, parent.origin.within(document_, element)};
  budget_.check_depth(parent.depth, element);
  context.matrix = context.matrix * own_transform(element, context);
  if (!is_invertible(context.matrix)) return;
  if (context.purpose != Purpose::measuring) apply_clip(properties.clip_path, element, context);
  if (context.purpose == Purpose::painting) {
    warn_of_effects(element, properties);
    if (properties.opacity < 1 && !is_shape(element.tag)) {
      context.group =
          std::make_shared<const StyleGroup>(StyleGroup{context.group, std::exchange(properties.opacity, 1)});
    }
  }
  draw_content(element, context);
}

void Walker::draw_content(const Element& element, const Context& context) {
  if (is_shape(element.tag)) {
    std::vector<Path> paths = outline(element, context.measures(), stylist_, &path_reader_);
    const Box box = Painter::depends_on_outline(*context.properties) ? bounds_of_all(paths) : Box{};
    return add_shape(element, std::move(paths), *context.properties, context, box);
  }
  if (const std::string_view warning = skip_warning(element.tag); !warning.empty())
    return stylist_.warn(element, warning, warning);
  if (element.tag == Tag::text) return draw_text(element, context);
  if (element.tag == Tag::use) return draw_use(element, context);
  if (element.tag == Tag::switch_ && (context.selected || !selection_.reveals(element)))
    return draw_first_choice(element, context);
  const bool is_copy = context.use != nullptr && document_.target(*context.use) == &element;
  if (element.tag == Tag::svg ? element.parent() != nullptr : element.tag == Tag::symbol && is_copy)
    return draw_viewport(element, context);
  draw_children(element, context);
}

void Walker::draw_children(const Element& element, const Context& context) {
  for (const Element* child = element.first_child(); child != nullptr; child = child->next()) draw(*child, context);
}

void Walker::draw_first_choice(const Element& element, const Context& context) {
  const Element* unsupported =
      nullptr;  // is passed over for what comes next, which editors write for readers like this
  for (const Element* child = element.first_child(); child != nullptr; child = child->next()) {
    budget_.spend(1 + child->attribute_count, element);
    if (!meets_conditions(document_, *child)) continue;
    if (is_graphic(child->tag) || child->tag == Tag::image) return draw(*child, context);
    if (!skip_warning(child->tag).empty()) unsupported = child;
  }
  if (unsupported != nullptr) draw(*unsupported, context);
}

void Walker::draw_use(const Element& element, Context context) {
  const Element* target = document_.target(element);
  if (target == nullptr) {
    const std::string reference = excerpt(document_.attribute(element, Name::href).value_or(""));
    return stylist_.warn(element, "use",
                         fmt::format("a use of '{}' is skipped: this file has no such element", reference));
  }
  if (budget_.is_circular(element))
    return stylist_.warn(element, "circular use", "a use that would hold itself is skipped");
  context.use = &element;
  draw(*target, context);
}

void Walker::draw_viewport(const Element& element, Context context) {
  const Measures measures = context.measures();
  const bool is_copy = context.use != nullptr && document_.target(*context.use) == &element;
  const auto side = [&](Name name, Axis axis, double whole) {
    const auto given = is_copy ? stylist_.length(*context.use, name, measures, axis) : std::nullopt;
    return given ? *given : stylist_.length(element, name, measures, axis).value_or(whole);
  };
  const Point corner{stylist_.length(element, Name::x, measures, Axis::x).value_or(0),
                     stylist_.length(element, Name::y, measures, Axis::y).value_or(0)};
  const Point size{side(Name::width, Axis::x, context.viewport.x), side(Name::height, Axis::y, context.viewport.y)};
  const Box port{corner, corner + size};
  const Box view =
      parse_view_box(document_.attribute(element, Name::view_box).value_or("")).value_or(Box{{0, 0}, size});
  Curves region = as_curves(geometry::rectangle(port));
  if (!(size.x > 0 && size.y > 0) || !place(region.front().paths, context.matrix)) return;

  if (context.properties->clips_overflow) context.group = clipped(context.group, std::move(region));
  const auto ratio = AspectRatio::parse(document_.attribute(element, Name::preserve_aspect_ratio).value_or(""));
  context.matrix = context.matrix * ratio.map(view, port);
  context.viewport = view.max - view.min;
  if (is_invertible(context.matrix)) draw_children(element, context);
}

void Walker::draw_text(const Element& element, const Context& context) {
  std::vector<TextSpan> spans =
      lay_out_text(element, *context.properties, context.viewport, stylist_, budget_, typesetter_);
  for (const std::string& warning : typesetter_.take_warnings()) stylist_.warn(element, warning, warning);
  Box box;
  for (const TextSpan& span : spans) box.add(bounds_of_all(span.outlines));
  for (TextSpan& span : spans) {
    if (context.purpose == Purpose::painting) warn_of_effects(*span.element, span.properties);
    span.properties.fill_rule = span.properties.clip_rule = geometry::FillRule::nonzero;  // as fonts are drawn
    add_shape(*span.element, std::move(span.outlines), span.properties, context, box);
  }
}

void Walker::add_shape(const Element& element, std::vector<Path>&& paths, const Properties& properties,
                       const Context& context, const Box& bounds) {
  if (paths.empty() || (!properties.visible && context.purpose != Purpose::measuring)) return;
  geometry::Shape shape{std::move(paths),
                        context.purpose == Purpose::clipping ? properties.clip_rule : properties.fill_rule};
  if (context.purpose == Purpose::painting) {
    shape.style = painter_.style(element, properties, context, shape.paths, bounds);
  } else if (context.group) {
    shape.style = std::make_shared<const Style>(Style{.group = context.group});
  }
  add(element, std::move(shape), context);
}

void Walker::add(const Element& element, geometry::Shape&& shape, const Context& context) {
  drop_stray_points(shape);
  if (shape.paths.empty()) return;
  if (!place(shape.paths, context.matrix))
    return stylist_.warn(element, "far", "a shape that lies beyond 1e70 is skipped");
  for (const Path& path : shape.paths) pieces_ += path.pieces.size();
  geometry::check_count(static_cast<double>(pieces_), "pieces", "select a part of the file");
  context.out->push_back(std::move(shape));
  if (context.purpose == Purpose::painting) origins_.push_back(context.origin.within(document_, element));
}

Affine Walker::own_transform(const Element& element, const Context& context) {
  const Properties& properties = *context.properties;
  Affine matrix = element.tag == Tag::symbol ? Affine{} : properties.transform;
  if (matrix != Affine{} && (properties.transform_origin || properties.transforms_about_shape)) {
    const Box box = properties.transforms_about_shape ? object_bounds(element, context) : Box{{0, 0}, context.viewport};
    const Measures measures{box.max - box.min, properties.text.size};
    const auto [x, y] = properties.transform_origin.value_or(std::array<Length, 2>{});
    const Point origin = box.min + Point{x.resolved(measures, Axis::x), y.resolved(measures, Axis::y)};
    matrix = Affine::translation(origin) * matrix * Affine::translation(-origin);
  }
  if (element.tag != Tag::use) return matrix;
  return matrix * Affine::translation({stylist_.length(element, Name::x, context.measures(), Axis::x).value_or(0),
                                       stylist_.length(element, Name::y, context.measures(), Axis::y).value_or(0)});
}

Box Walker::object_bounds(const Element& element, const Context& context) {
  Curves curves;
  draw_content(element, {{.viewport = context.viewport},
                         context.properties,
                         &curves,
                         Purpose::measuring,
                         context.use,
                         true,
                         context.depth});
  return bounds(curves);
}

void Walker::apply_clip(std::string_view reference, const Element& element, Context& context) {
  if (reference.empty()) return;
  const Element* clip = document_.find(reference);
  if (clip == nullptr || clip->tag != Tag::clip_path || std::count(open_clips_.begin(), open_clips_.end(), clip) > 0) {
    return stylist_.warn(
        element, "clip",
        fmt::format("the clip path '{}' is missing or refers to itself, and is skipped", excerpt(reference)));
  }
  const Properties& properties = stylist_.in_place(*clip);
  const bool spans_shape = document_.attribute(*clip, Name::clip_path_units) == "objectBoundingBox";
  // Inside other clips nothing is shared, so that the budget sees them at the size at which they are drawn.
  const bool reusable = !spans_shape && properties.clip_path.empty() && open_clips_.empty();
  ClipUse& last = clip_uses_[clip];
  if (reusable && last.group && last.placement == context) {
    context.group = last.group;
    return;
  }

  budget_.check_depth(++context.depth, element);
  const Affine units = spans_shape ? unit_square_to(object_bounds(element, context)) : Affine{};
  open_clips_.push_back(clip);
  apply_clip(properties.clip_path, element, context);
  Curves region;
  draw_children(*clip, {{context.matrix * properties.transform * units, context.viewport},
                        &properties,
                        &region,
                        Purpose::clipping,
                        nullptr,
                        true,
                        context.depth});
  open_clips_.pop_back();
  GroupPtr group = clipped(context.group, std::move(region));
  if (reusable) last = {context, group};
  context.group = std::move(group);
}

void Walker::warn_of_effects(const Element& element, const Properties& properties) {
  if (properties.unsupported.none()) return;
  const auto warn_if = [&](bool applies, Name property, std::string_view message) {
    if (applies && properties.asks_for(property)) stylist_.warn(element, message, message);
  };
  const Tag tag = element.tag;
  const bool has_vertices = tag == Tag::path || tag == Tag::line || tag == Tag::polyline || tag == Tag::polygon;
  const bool is_text = tag == Tag::text || tag == Tag::tspan;
  warn_if(true, Name::filter, "a filter is skipped; its shapes are drawn without it");
  warn_if(true, Name::mask, "a mask is skipped; its shapes are drawn without it");
  warn_if(true, Name::mix_blend_mode, "a blend mode is skipped");
  warn_if(true, Name::clip_path, "a clip-path that is no url() is skipped");
  for (const Name end : {Name::marker_start, Name::marker_mid, Name::marker_end})
    warn_if(has_vertices, end, "a marker is skipped");
  warn_if(is_text, Name::writing_mode, "vertical text is set horizontally");
  for (const Name name : {Name::font_variant, Name::text_transform}) {
    warn_if(is_text, name, "small capitals and changes of case are skipped; text is set as it is written");
  }
  warn_if(is_text, Name::text_decoration, "a line under, over or through text is skipped");
}

}  // namespace planeflow::io::svg
