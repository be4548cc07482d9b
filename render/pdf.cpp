// Vector PDF, through Cairo.
#include <cairo-pdf.h>

#include "render/output.hpp"
#include "render/painter.hpp"
#include "render/seams.hpp"
#include "render/split.hpp"

namespace planeflow::render {
namespace {

/// Up to this many steps of clips keep a group's items plain, as editors and printers like them.
constexpr std::size_t most_repeated_steps = 1000;

std::size_t count_clip_steps(const Clip& clip) {
  std::size_t count = 0;
  for (const Clip::Part& part : clip.parts) {
    count += count_steps(part.path);
    for (const Clip& inner : part.clips) count += count_clip_steps(inner);
  }
  return count;
}

std::size_t count_fills(const Items& items) {
  std::size_t count = 0;
  for_each_leaf(items, [&](const Item& item) {
    const auto* mosaic = std::get_if<Mosaic>(&item);
    count += mosaic != nullptr ? mosaic->tiles.size() : 1;
  });
  return count;
}

class PdfPainter final : public Painter {
 public:
  PdfPainter(cairo_surface_t* surface, const Page& page, Vec size)
      : Painter(surface, page.to_page(Unit::pt), page.view, {{}, {std::ceil(size.x), std::ceil(size.y)}}),
        page_(page) {}

 private:
  void draw_mosaic(const Mosaic& mosaic) override { draw_items(without_seams(mosaic, page_)); }
  Pattern pattern_of(const Gradient& gradient, const Rect& /*area*/) const override {
    return pattern_for_pdf(gradient, to_device());
  }
  /// Cairo writes a clip anew for everything that is drawn through it.
  bool draws_through_clip(const Group& group) const override {
    return count_fills(group.items) * count_clip_steps(*group.clip) <= most_repeated_steps;
  }

  const Page& page_;
};

cairo_status_t append_bytes(void* text, const unsigned char* bytes, unsigned count) noexcept {
  try {
    static_cast<std::string*>(text)->append(reinterpret_cast<const char*>(bytes), count);
    return CAIRO_STATUS_SUCCESS;
  } catch (const std::bad_alloc&) {
    return CAIRO_STATUS_NO_MEMORY;
  }
}

}  // namespace

std::string to_pdf(const Scene& scene, const Page& page) {
  check_size(page, Format::pdf);
  std::string bytes;
  const Vec size = page.size_in(Unit::pt);
  const Surface surface(cairo_pdf_surface_create_for_stream(append_bytes, &bytes, size.x, size.y),
                        cairo_surface_destroy);
  cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_CREATOR, "planeflow");
  cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_CREATE_DATE, "");  // else it holds the time
  PdfPainter(surface.get(), page, size).draw(scene, page.background);
  cairo_surface_finish(surface.get());
  check(cairo_surface_status(surface.get()));
  return bytes;
}

}  // namespace planeflow::render
