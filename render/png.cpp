// A scene as a PNG.
#include "render/band.hpp"
#include "render/output.hpp"
#include "render/png_file.hpp"

namespace planeflow::render {
namespace {

bool is_grey(Color color) { return color.red == color.green && color.green == color.blue; }

bool is_grey(const Paint& paint) { return !paint.gradient && is_grey(paint.color); }

bool is_grey(const Figure& figure) { return is_grey(figure.fill) && (!figure.stroke || is_grey(figure.stroke->paint)); }

bool is_grey(const Item& item) {
  if (const auto* figure = std::get_if<Figure>(&item)) return is_grey(*figure);
  const auto* mosaic = std::get_if<Mosaic>(&item);
  return mosaic && std::all_of(mosaic->tiles.begin(), mosaic->tiles.end(), [](auto& tile) { return is_grey(tile); });
}

/// The fewest that lose nothing.
Channels channels_for(const Scene& scene, Color background) {
  if (background.alpha < 255) return Channels::rgba;
  bool grey = is_grey(background);
  for (const Items& layer : scene.layers) for_each_leaf(layer, [&](const Item& item) { grey = grey && is_grey(item); });
  return grey ? Channels::grey : Channels::rgb;
}

}  // namespace

std::string to_png(const Scene& scene, const Page& page) {
  check_size(page, Format::png);
  const double scale = page.pixels_per_px;
  const Vec exact = scale * page.size_in(Unit::px);
  const Vec whole{std::max(1.0, std::round(exact.x)), std::max(1.0, std::round(exact.y))};
  const Vec shift = 0.5 * (whole - exact);
  const PngHeader header{static_cast<int>(whole.x), static_cast<int>(whole.y), channels_for(scene, page.background),
                         page.dpi};
  return write_png(header, [&, memory = BandMemory()](int top, std::span<std::uint32_t> pixels) mutable {
    const Matrix to_pixels = Matrix{scale, 0, 0, scale, shift.x, shift.y - top} * page.to_page(Unit::px);
    draw_band(scene, page, to_pixels, header.width, pixels, memory);
  });
}

}  // namespace planeflow::render
