// Draws some rows of a picture. Cairo draws most things. Mosaics, which it cannot draw without seams, and plain narrow
// strokes, of which line art has many thousands, go straight into its pixels.
#include "render/band.hpp"

#include "render/outliner.hpp"
#include "render/painter.hpp"

namespace planeflow::render {
namespace {

/// In pixels. The Outliner squares caps to a curve's last chord, not to its tangent: on wider strokes that would show.
constexpr double widest_direct_stroke = 8;

/// In pixels: a dent in a stroke's edge that changes no pixel by more than a few levels.
constexpr double invisible_notch = 0.02;

/// In pixels: with four rounds of dashes in each, no pixel differs much from the mean.
constexpr double finest_dash_period = 0.25;

/// Of a value that is not negative.
std::uint32_t rounded(float value) { return static_cast<std::uint32_t>(static_cast<int>(2 * value) + 1) / 2; }

/// Each of a pixel's four bytes times `factor` / 255, rounded; two at a time.
std::uint32_t scaled(std::uint32_t pixel, std::uint32_t factor) {
  constexpr std::uint32_t mask = 0x00ff00ff, half = 0x00800080;
  const auto scale_pair = [factor](std::uint32_t pair) {
    const std::uint32_t product = pair * factor + half;
    return ((product + ((product >> 8) & mask)) >> 8) & mask;
  };
  return scale_pair(pixel & mask) | scale_pair((pixel >> 8) & mask) << 8;
}

std::uint32_t over(std::uint32_t top, std::uint32_t bottom) { return top + scaled(bottom, 255 - (top >> 24)); }

Surface surface_over(std::span<std::uint32_t> pixels, int width, int height) {
  auto* bytes = reinterpret_cast<unsigned char*>(pixels.data());
  return {cairo_image_surface_create_for_data(bytes, CAIRO_FORMAT_ARGB32, width, height, 4 * width),
          cairo_surface_destroy};
}

/// The pixels that Cairo now draws on: the band's, or those of a group.
class Target {
 public:
  explicit Target(cairo_t* context) : surface_(cairo_get_group_target(context)) {
    check(cairo_status(context));
    cairo_surface_flush(surface_);
    pixels_ = reinterpret_cast<std::uint32_t*>(cairo_image_surface_get_data(surface_));
    width_ = cairo_image_surface_get_width(surface_);
    height_ = cairo_image_surface_get_height(surface_);
    Vec offset;
    cairo_surface_get_device_offset(surface_, &offset.x, &offset.y);
    left_ = static_cast<int>(-offset.x);
    top_ = static_cast<int>(-offset.y);
  }
  Target(const Target&) = delete;
  Target& operator=(const Target&) = delete;
  ~Target() { cairo_surface_mark_dirty(surface_); }

  /// Lays source(x) over each of the pixels [x0, x1) in row y of the band.
  template <class Source>
  void blend(int y, int x0, int x1, const Source& source) const {
    if (y < top_ || y >= top_ + height_) return;
    std::uint32_t* row = pixels_ + static_cast<std::size_t>(y - top_) * width_;
    for (int x = std::max(x0, left_); x < std::min(x1, left_ + width_); ++x) {
      row[x - left_] = over(source(x), row[x - left_]);
    }
  }

 private:
  cairo_surface_t* surface_;
  std::uint32_t* pixels_;
  int left_, top_, width_, height_;
};

/// A solid stroke that looks the same, if the dashes are too fine to see or their caps close the gaps. Cairo would
/// round the first kind wrongly, and cross each dash of the second with the thousands that it overlaps.
std::optional<Stroke> without_dashes(const Stroke& stroke, double pixels_per_unit) {
  const double period = stroke.dash_period();
  if (period == 0) return std::nullopt;
  double on = 0, widest_gap = 0;
  const std::size_t count = stroke.dashes.size();
  for (std::size_t i = 0; i < (count % 2 == 0 ? count : 2 * count); i += 2) {
    on += stroke.dashes[i % count];
    widest_gap = std::max(widest_gap, stroke.dashes[(i + 1) % count]);
  }
  Stroke solid = stroke;
  solid.dashes.clear();
  if (stroke.cap == Cap::butt) {
    solid.paint = stroke.paint.faded(on / period);
    return period * pixels_per_unit < finest_dash_period ? std::optional(solid) : std::nullopt;
  }
  const double notch = widest_gap * widest_gap / (4 * stroke.width);  // between two round caps
  return notch * pixels_per_unit < invisible_notch ? std::optional(solid) : std::nullopt;
}

using Levels = std::array<float, 4>;

Levels channels_of(std::uint32_t color) {
  const auto byte = [color](int shift) { return static_cast<float>((color >> shift) & 255); };
  return {byte(0), byte(8), byte(16), byte(24)};
}

/// Takes no more than is left, so where tiles do overlap, the first wins.
void add_share(SharedPixel& pixel, Levels color, float coverage) {
  const float share = std::min(coverage, 1 - pixel.taken);
  pixel.taken += share;
  for (std::size_t i = 0; i < color.size(); ++i) pixel.sum[i] += share * color[i];
}

std::uint32_t color_of(const SharedPixel& pixel) {
  const Levels& sum = pixel.sum;
  return rounded(sum[0]) | rounded(sum[1]) << 8 | rounded(sum[2]) << 16 | rounded(sum[3]) << 24;
}

class BandPainter final : public Painter {
 public:
  BandPainter(cairo_surface_t* surface, const Matrix& to_pixels, const Rect& view, int width, int height,
              BandMemory& memory)
      : Painter(surface, to_pixels, view, {{}, {1.0 * width, 1.0 * height}}),
        width_(width),
        height_(height),
        coverage_(*memory.coverage),
        shared_(memory.shared),
        gradient_(memory.gradient),
        outliner_(coverage_, {1.0 * width, 1.0 * height}) {}

 private:
  bool draws_through_clip(const Group& /*group*/) const override { return false; }

  Pattern pattern_of(const Gradient& gradient, const Rect& area) const override {
    return pattern_for_pixels(gradient, to_device(), area);
  }

  void stroke(const Path& path, const Stroke& stroke) override {
    const Matrix pen = to_device() * stroke.pen;
    const double width = stroke.width * pen.stretch();
    if (const auto solid = without_dashes(stroke, pen.stretch())) return this->stroke(path, *solid);
    if (width > widest_direct_stroke || stroke.paint.gradient || stroke.dash_period() > 0 || !pen.keeps_circles()) {
      return Painter::stroke(path, stroke);
    }
    outliner_.stroke(path, to_device(), stroke, width);
    const Target target(cairo());
    const std::uint32_t color = premultiplied(stroke.paint.color);
    coverage_.drain([&](int y, int x0, int x1, float coverage) {
      const std::uint32_t source = scaled(color, rounded(coverage * 255));
      target.blend(y, x0, x1, [source](int) { return source; });
    });
  }

  void draw_mosaic(const Mosaic& mosaic) override {
    Rect hull;
    std::for_each(mosaic.tiles.rbegin(), mosaic.tiles.rend(), [&](const Figure& tile) {  // topmost first
      if (!may_show(tile.path.hull())) return;
      hull.add(tile.path.hull());
      add_tile(tile);
    });
    const Rect area = device_area(hull);
    const Target target(cairo());
    const auto left = static_cast<int>(area.min.x), right = static_cast<int>(area.max.x);
    for (auto y = static_cast<int>(area.min.y); y < area.max.y; ++y) {
      SharedPixel* row = &shared_[index(0, y)];
      target.blend(y, left, right, [row](int x) { return color_of(row[x]); });
      std::fill(row + left, row + right, SharedPixel());
    }
  }

  void add_tile(const Figure& tile) {
    shared_.resize(index(0, height_));
    if (window().holds(tile.path)) {
      outliner_.fill(tile.path, to_device());
    } else {
      outliner_.fill(window().confined(tile.path), to_device());
    }
    if (tile.fill.gradient) {
      spread_gradient(tile.fill, tile.path.hull());
      share_out([this](std::size_t i) { return channels_of(gradient_[i]); });
    } else {
      share_out([flat = channels_of(premultiplied(tile.fill.color))](std::size_t) { return flat; });
    }
  }

  template <class ColorAt>
  void share_out(ColorAt color_at) {
    coverage_.drain([&](int y, int x0, int x1, float coverage) {
      for (std::size_t i = index(x0, y), end = index(x1, y); i < end; ++i) add_share(shared_[i], color_at(i), coverage);
    });
  }

  /// Has Cairo work out a gradient's colours, in `gradient_`.
  void spread_gradient(const Paint& paint, const Rect& hull) {
    const Rect area = device_area(hull);
    gradient_.resize(index(0, height_));
    const Surface surface = surface_over(gradient_, width_, height_);
    cairo_t* context = cairo_create(surface.get());
    cairo_set_operator(context, CAIRO_OPERATOR_SOURCE);
    set_source(context, paint, hull);
    cairo_rectangle(context, area.min.x, area.min.y, area.size().x, area.size().y);
    cairo_fill(context);
    cairo_destroy(context);
  }

  std::size_t index(int x, int y) const { return static_cast<std::size_t>(y) * width_ + x; }

  int width_, height_;
  Coverage& coverage_;
  std::vector<SharedPixel>& shared_;
  std::vector<std::uint32_t>& gradient_;
  Outliner outliner_;
};

}  // namespace

void draw_band(const Scene& scene, const Page& page, const Matrix& to_pixels, int width,
               std::span<std::uint32_t> pixels, BandMemory& memory) {
  const int height = static_cast<int>(pixels.size() / width);
  if (!memory.coverage) memory.coverage.emplace(width, height);
  if (page.background.alpha < 255) std::fill(pixels.begin(), pixels.end(), 0);
  const Surface surface = surface_over(pixels, width, height);
  BandPainter(surface.get(), to_pixels, page.view.grown(page.pixel()), width, height, memory)
      .draw(scene, page.background);
  cairo_surface_flush(surface.get());
}

}  // namespace planeflow::render
