// A scene on a page as the bytes of a file: always the same bytes, whatever the time or the number of threads.
#pragma once

#include <string>
#include <string_view>

#include "render/page.hpp"
#include "render/scene.hpp"

namespace planeflow::render {

enum class Format : std::uint8_t { png, pdf, svg, dxf };

/// By the extension, in either case. Throws an Error if it is none of the four.
Format format_of(std::string_view file);

/// Throws an Error if the page is too large for the format.
void check_size(const Page& page, Format format);

std::string to_png(const Scene& scene, const Page& page);
std::string to_pdf(const Scene& scene, const Page& page);
std::string to_svg(const Scene& scene, const Page& page);
/// Outlines only, in millimetres. Clips, rasters, widths and dashes are left out.
std::string to_dxf(const Scene& scene, const Page& page);

std::string encode(const Scene& scene, const Page& page, Format format);

}  // namespace planeflow::render
