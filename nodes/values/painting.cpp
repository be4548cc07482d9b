#include "nodes/values/painting.hpp"

#include <bit>
#include <map>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/edit/showing.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/face_shape.hpp"
#include "nodes/geometry/map/read/locate.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Curves;
using geometry::Windings;
using geometry::map::Label;
using render::Color;

/// Colours laid under one another, from the top down. Premultiplied, from 0 to 1.
struct Glaze {
  std::array<double, 4> rgba{};

  static Glaze of(Color c) {
    const double scale = c.alpha / 255.0 / 255;
    return {{scale * c.red, scale * c.green, scale * c.blue, c.alpha / 255.0}};
  }

  double clearness() const { return 1 - rgba[3]; }
  /// Nothing below can change a byte of it by more than a quarter.
  bool is_full() const { return clearness() < 1.0 / 1024; }

  void lay_under(const Glaze& lower, double opacity) {
    const double share = clearness() * opacity;
    for (std::size_t i = 0; i < rgba.size(); ++i) rgba[i] += share * lower.rgba[i];
  }

  Color color() const {
    if (rgba[3] <= 0) return {};
    const auto byte = [](double share) { return static_cast<std::uint8_t>(std::lround(255 * std::min(share, 1.0))); };
    return {byte(rgba[0] / rgba[3]), byte(rgba[1] / rgba[3]), byte(rgba[2] / rgba[3]), byte(rgba[3])};
  }
};

/// Works out the paint under some fills, and numbers the paints.
class Blender {
 public:
  Blender(const Curves& shapes, FacePaints& paints) : paints_(paints), groups_(1), plain_(shapes.size()) {
    std::vector<std::uint32_t> open{0};
    for (std::uint32_t i = 0; i < shapes.size(); ++i) {
      const Style& style = style_or_default(shapes[i].style);
      enter(style, i, open);
      layers_.push_back({style.fill.faded(style.opacity), open.back()});
      layers_.back().flat = Glaze::of(layers_.back().paint.color);
    }
  }

  bool is_opaque(std::uint32_t shape) const { return layers_[shape].group == 0 && layers_[shape].paint.opaque(); }

  Label label(const Windings& fills) {
    const std::uint32_t top = fills.cover().top;
    if (is_opaque(top)) return plain_[top] != Label::none ? plain_[top] : plain_[top] = number(layers_[top].paint);
    met_.clear();
    strongest_ = {};
    const Color flat = blend(fills, 0, top + 1, 1).color();
    if (!strongest_.shape) return number(flat);
    const auto [entry, is_new] = gradients_.try_emplace(met_);
    if (is_new) entry->second = number(blend_gradient(fills, top, *strongest_.shape));
    return entry->second;
  }

 private:
  /// Shapes in a row that are faded as one. The first group is the whole picture.
  struct Group {
    const StyleGroup* style = nullptr;
    std::uint32_t parent = 0, first = 0;
  };
  struct Layer {
    render::Paint paint;
    std::uint32_t group;
    Glaze flat;
  };
  struct Strongest {
    std::optional<std::uint32_t> shape;
    double weight = 0;
  };

  void enter(const Style& style, std::uint32_t shape, std::vector<std::uint32_t>& open) {
    std::vector<const StyleGroup*> around;
    for (const StyleGroup* group = style.group.get(); group != nullptr; group = group->parent.get()) {
      if (group->opacity < 1) around.push_back(group);
    }
    std::size_t depth = 1;
    for (; !around.empty() && depth < open.size() && groups_[open[depth]].style == around.back(); ++depth)
      around.pop_back();
    for (open.resize(depth); !around.empty(); around.pop_back()) {
      groups_.push_back({around.back(), open.back(), shape});
      open.push_back(static_cast<std::uint32_t>(groups_.size() - 1));
    }
  }

  /// Of a group's shapes before `end`, which count for `weight` in the whole. Notes what it meets on the way.
  Glaze blend(const Windings& fills, std::uint32_t group, std::uint32_t end, double weight) {
    Glaze glaze;
    for (auto shape = fills.last_before(end); shape && *shape >= groups_[group].first && !glaze.is_full();
         shape = fills.last_before(end)) {
      const Layer& layer = layers_[*shape];
      const double share = weight * glaze.clearness();
      if (std::uint32_t inner = layer.group; inner != group) {
        while (groups_[inner].parent != group) inner = groups_[inner].parent;
        const double opacity = groups_[inner].style->opacity;
        glaze.lay_under(blend(fills, inner, *shape + 1, share * opacity), opacity);
        end = groups_[inner].first;
        continue;
      }
      met_.push_back(*shape);
      if (layer.paint.gradient && share * layer.flat.rgba[3] > strongest_.weight)
        strongest_ = {shape, share * layer.flat.rgba[3]};
      glaze.lay_under(layer.flat, 1);
      end = *shape;
    }
    return glaze;
  }

  /// A face has one paint. So one gradient stays one, and any others count as their means.
  render::Paint blend_gradient(const Windings& fills, std::uint32_t top, std::uint32_t shape) {
    constexpr int steps_where_alpha_changes = 8;
    const std::vector<render::Gradient::Stop>& stops = layers_[shape].paint.gradient->stops;
    render::Gradient result = *layers_[shape].paint.gradient;
    result.stops.clear();
    const Glaze mean = layers_[shape].flat;
    for (std::size_t i = 0; i < stops.size(); ++i) {
      const auto &from = stops[i == 0 ? 0 : i - 1], &to = stops[i];
      const int steps = from.color.alpha == to.color.alpha ? 1 : steps_where_alpha_changes;
      for (int k = 1; k <= steps; ++k) {
        const double t = static_cast<double>(k) / steps;
        layers_[shape].flat = Glaze::of(mix(from.color, to.color, t));
        Color color = blend(fills, 0, top + 1, 1).color();
        if (color.alpha == 0) color = mix(from.color, to.color, t).faded(0);
        result.stops.push_back({std::lerp(from.offset, to.offset, t), color});
      }
    }
    layers_[shape].flat = mean;
    return render::Paint(std::move(result));
  }

  Label number(const render::Paint& paint) {
    if (!paint.visible()) return Label::none;
    const Label next{static_cast<std::uint32_t>(paints_.styles.size() + 1)};
    const Label label =
        paint.gradient ? next : colors_.try_emplace(std::bit_cast<std::uint32_t>(paint.color), next).first->second;
    if (label == next) paints_.styles.push_back(filled_style(paint));
    return label;
  }

  FacePaints& paints_;
  std::vector<Group> groups_;
  std::vector<Layer> layers_;
  std::vector<Label> plain_;  // of each opaque shape, once it has been seen
  std::unordered_map<std::uint32_t, Label> colors_;
  std::map<std::vector<std::uint32_t>, Label> gradients_;  // by the shapes that were blended
  std::vector<std::uint32_t> met_;
  Strongest strongest_;  // of the gradients among them
};

bool encloses_nothing(const geometry::Path& path) {
  return is_unbounded(path) || (!path.closed && path.pieces.size() == 1 && is_segment(path.pieces.front()));
}

}  // namespace

Curves painted_shapes(const Curves& curves) {
  Curves painted;
  for (const geometry::Shape& shape : curves) {
    const PenDraws drawn = what_a_pen_draws(shape.style);
    if (drawn == PenDraws::nothing) continue;
    std::vector<geometry::Path>& paths = painted.emplace_back(shape).paths;
    if (!style_or_default(shape.style).fill.visible() || std::erase_if(paths, encloses_nothing) == 0) continue;
    if (drawn != PenDraws::stroke) continue;
    painted.push_back({.style = as_stroke(shape.style)});
    std::ranges::copy_if(shape.paths, std::back_inserter(painted.back().paths), encloses_nothing);
  }
  return painted;
}

geometry::map::Subdivision map_of_what_shows(std::shared_ptr<const Curves> shapes, double tolerance,
                                             FacePaints& paints) {
  Blender blender(*shapes, paints);
  geometry::edit::Painting painting{.label = [&](const Windings& fills) { return blender.label(fills); },
                                    .unstroked = filled_style(render::black)};
  std::vector<geometry::map::Role> roles;
  for (std::uint32_t i = 0; i < shapes->size(); ++i) {
    roles.push_back(role_of((*shapes)[i].style));
    painting.is_opaque.push_back(blender.is_opaque(i));
  }
  painting.sources = std::make_shared<const geometry::map::Sources>(std::move(shapes), std::move(roles));
  return geometry::edit::map_of_what_shows(painting, tolerance);
}

engine::ValuePtr with_rows_that_show(const MapValue& made, const MapValue& old, Curves drawn) {
  const geometry::map::Subdivision& map = made.map();
  const std::vector<geometry::map::FaceId> faces = bounded_faces(map);
  std::vector<geometry::Point> points(faces.size());
  std::vector<Label> rows(faces.size());
  geometry::parallel_for(faces.size(), 32, [&](std::size_t i) {
    points[i] = geometry::map::FaceShape(map, faces[i]).inner_point();
    rows[i] = old.paints().attributes.own_rows[face_at(old.map(), points[i])];
  });
  std::erase_if(drawn, [](const geometry::Shape& shape) { return !visible_fill(shape.style).opaque(); });
  const std::vector<geometry::Cover> covers = geometry::covers_at(points, drawn, map.working_tolerance(bounds(drawn)));

  FacePaints paints = made.paints();
  paints.attributes.own = old.paints().attributes.own;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    if (!covers[i]) paints.attributes.own_rows.set(faces[i], rows[i]);
  }
  return made.repainted(std::move(paints));
}

}  // namespace planeflow::nodes
