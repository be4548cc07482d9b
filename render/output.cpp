// Telling the formats apart, and their limits.
#include "render/output.hpp"

#include <array>
#include <cctype>

#include <fmt/core.h>

namespace planeflow::render {
namespace {

/// The largest image that Cairo draws on.
constexpr double max_png_pixels = 32767;
/// About 70 metres. With what a Window keeps around the page, it fits Cairo's fixed-point coordinates.
constexpr double max_pdf_points = 200'000;

void check_sides(Vec sides, double limit, std::string_view format, std::string_view unit, std::string_view advice) {
  if (std::round(std::max(sides.x, sides.y)) <= limit) return;
  throw Error(fmt::format("the {} would be {:.6g} by {:.6g} {}, and the limit is {} a side; {}", format,
                          std::round(sides.x), std::round(sides.y), unit, limit, advice));
}

}  // namespace

Format format_of(std::string_view file) {
  constexpr std::array<std::string_view, 4> extensions{".png", ".pdf", ".svg", ".dxf"};
  std::string extension(file.substr(std::min(file.rfind('.'), file.size())));
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  const auto* found = std::find(extensions.begin(), extensions.end(), extension);
  if (found == extensions.end()) throw Error(fmt::format("'{}' should end in .png, .pdf, .svg or .dxf", file));
  return static_cast<Format>(found - extensions.begin());
}

void check_size(const Page& page, Format format) {
  if (format == Format::png) {
    check_sides(page.pixels_per_px * page.size_in(Unit::px), max_png_pixels, "PNG", "pixels",
                "give a smaller `width`, `height` or `dpi`, or write a PDF or SVG");
  } else if (format == Format::pdf) {
    check_sides(page.size_in(Unit::pt), max_pdf_points, "PDF", "points", "give a smaller `width` or `height`");
  }
}

std::string encode(const Scene& scene, const Page& page, Format format) {
  constexpr std::array writers{to_png, to_pdf, to_svg, to_dxf};
  return writers[static_cast<std::size_t>(format)](scene, page);
}

}  // namespace planeflow::render
