#include "nodes/values/field.hpp"

#include "engine/bytes.hpp"
#include "engine/json.hpp"
#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::nodes {
namespace {

using render::Color;

engine::ValuePtr read_distances(engine::Reader& in) {
  geometry::distances::Field field{in.get<geometry::Box>(), in.get<std::uint32_t>(), in.get<std::uint32_t>(),
                                   in.array<float>()};
  FieldColors colors{in.array<Color>(), in.get<bool>(), in.get<std::uint32_t>()};
  return std::make_shared<const FieldValue>(std::move(field), std::move(colors));
}

/// The colour a share of the way through a palette.
Color blend(const std::vector<Color>& palette, double share) {
  const double place = std::clamp(share, 0.0, 1.0) * static_cast<double>(palette.size() - 1);
  const auto before = static_cast<std::size_t>(place);
  return mix(palette[before], palette[std::min(before + 1, palette.size() - 1)], place - std::floor(place));
}

}  // namespace

std::vector<Color> FieldColors::default_palette(bool diverges) {
  // Lightness changes evenly, so that equal steps in distance look equal, in grey too.
  if (!diverges) {
    return {{24, 20, 62, 255},   {44, 68, 128, 255},   {36, 122, 150, 255},
            {70, 172, 146, 255}, {166, 212, 138, 255}, {250, 244, 190, 255}};
  }
  return {{22, 54, 112, 255},   {48, 112, 178, 255}, {130, 184, 222, 255}, {250, 246, 238, 255},
          {246, 184, 112, 255}, {214, 104, 52, 255}, {128, 38, 34, 255}};
}

const engine::ValueType FieldValue::kind{
    .name = "field", .read = read_distances, .fields = with_bounds_fields({{"width"}, {"height"}, {"min"}, {"max"}})};

FieldValue::FieldValue(geometry::distances::Field field, FieldColors colors)
    : Drawable(kind),
      field_(std::move(field)),
      colors_(std::move(colors)),
      least_(*std::min_element(field_.distances.begin(), field_.distances.end())),
      greatest_(*std::max_element(field_.distances.begin(), field_.distances.end())) {}

void FieldValue::write(engine::Writer& out) const {
  out.put(field_.box);
  out.put(field_.width);
  out.put(field_.height);
  out.array(field_.distances);
  out.array(colors_.palette);
  out.put(colors_.diverges);
  out.put(colors_.bands);
}

void FieldValue::describe(engine::Json& json, bool /*full*/) const {
  json.set("width", field_.width).set("height", field_.height).set("min", least_).set("max", greatest_);
}

Color FieldValue::color_of(double distance) const {
  // Inside and outside each use their whole half of the palette, but their bands are equally wide.
  const double furthest = distance < 0 ? -least_ : greatest_;
  double share = furthest > 0 ? std::abs(distance) / furthest : 0;
  if (colors_.bands > 0 && furthest > 0) {
    const double count = std::ceil(colors_.bands * (furthest / std::max(-least_, greatest_)));
    const double band =
        std::min(std::floor(colors_.bands * std::abs(distance) / std::max(-least_, greatest_)), count - 1);
    share = colors_.diverges ? (band + 1) / count : band / std::max(count - 1, 1.0);
  }
  return blend(colors_.palette, colors_.diverges ? 0.5 + std::copysign(share, distance) / 2 : share);
}

render::Items FieldValue::draw(const Canvas& /*canvas*/) const {
  if (!std::isfinite(greatest_)) return {};
  render::Raster raster{to_rect(field_.box), static_cast<int>(field_.width), static_cast<int>(field_.height),
                        std::vector<Color>(field_.distances.size())};
  geometry::parallel_for(raster.pixels.size(), 4096,
                         [&](std::size_t i) { raster.pixels[i] = color_of(field_.distances[i]); });
  render::Items items;
  items.emplace_back(std::move(raster));
  return items;
}

}  // namespace planeflow::nodes
