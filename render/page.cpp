#include "render/page.hpp"

#include <array>

#include <fmt/core.h>

namespace planeflow::render {
namespace {

constexpr std::array<std::string_view, 6> unit_names{"px", "pt", "pc", "mm", "cm", "in"};
constexpr std::array<double, 6> per_inch{96, 72, 6, 25.4, 2.54, 1};

/// A PNG of no given size has at least this many pixels along its longer side, so that small drawings can be seen.
constexpr double least_longer_side = 800;

void check_extent(Vec extent, std::string_view what) {
  if (!(extent.x > 0 && extent.y > 0 && std::isnormal(extent.x) && std::isnormal(extent.y))) {
    throw Error(fmt::format("{} is {:g} by {:g}; it needs a width and a height above 0", what, extent.x, extent.y));
  }
}

Size scaled_size(const PageRequest& request, const Size& own) {
  const double aspect = own.width.in(Unit::px) / own.height.in(Unit::px);
  const auto &width = request.width, &height = request.height;
  if (width && height) return {*width, *height};
  if (width) return {*width, {width->value / aspect, width->unit}};
  if (height) return {{height->value * aspect, height->unit}, *height};
  return own;
}

/// Widens the view on two sides, from the shape `own` to the shape `wanted`.
Rect centred(const Rect& view, Vec own, Vec wanted) {
  const double ratio = (wanted.x / own.x) / (wanted.y / own.y);
  const Vec extra = ratio > 1 ? Vec{view.size().x * (ratio - 1), 0} : Vec{0, view.size().y * (1 / ratio - 1)};
  return {view.min - 0.5 * extra, view.max + 0.5 * extra};
}

}  // namespace

std::string_view name_of(Unit unit) { return unit_names[static_cast<std::size_t>(unit)]; }

std::optional<Unit> unit_named(std::string_view name) {
  const auto* found = std::find(unit_names.begin(), unit_names.end(), name);
  if (found == unit_names.end()) return std::nullopt;
  return static_cast<Unit>(found - unit_names.begin());
}

double Length::in(Unit other) const {
  if (other == unit) return value;
  return value * per_inch[static_cast<std::size_t>(other)] / per_inch[static_cast<std::size_t>(unit)];
}

Page Page::lay_out(const PageRequest& request) {
  check_extent(request.view.size(), "the view");
  const Size own = request.size.value_or(Size{{request.view.size().x}, {request.view.size().y}});
  Page page{request.view, scaled_size(request, own), request.dpi / 96, request.dpi, request.background, request.y_up};
  const Vec extent = page.size_in(Unit::px);
  check_extent(extent, "the page");
  if (request.width && request.height) {
    page.view = centred(request.view, {own.width.in(Unit::px), own.height.in(Unit::px)}, extent);
  }
  if (request.width || request.height) {
    if (page.size.width.unit == Unit::px || page.size.height.unit == Unit::px) page.pixels_per_px = 1;
  } else if (!request.size) {
    page.pixels_per_px = std::max(page.pixels_per_px, least_longer_side / std::max(extent.x, extent.y));
  }
  return page;
}

Matrix Page::to_page(Unit unit) const {
  const double x = size.width.in(unit) / view.size().x, y = size.height.in(unit) / view.size().y;
  return y_up ? Matrix{x, 0, 0, -y, -x * view.min.x, y * view.max.y}
              : Matrix{x, 0, 0, y, -x * view.min.x, -y * view.min.y};
}

double Page::pixel() const { return 1 / (pixels_per_px * to_page(Unit::px).stretch()); }

}  // namespace planeflow::render
