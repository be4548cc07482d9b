// compare_png A B: prints the share of pixels whose green differs by more than a quarter of its range.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include <cairo.h>

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  cairo_surface_t *a = cairo_image_surface_create_from_png(argv[1]), *b = cairo_image_surface_create_from_png(argv[2]);
  const int width = cairo_image_surface_get_width(a), height = cairo_image_surface_get_height(a);
  if (width == 0 || width != cairo_image_surface_get_width(b) || height != cairo_image_surface_get_height(b)) return 1;
  const auto green = [](cairo_surface_t* image, int x, int y) {
    std::uint32_t pixel = 0;
    std::memcpy(&pixel, cairo_image_surface_get_data(image) + y * cairo_image_surface_get_stride(image) + 4 * x,
                sizeof pixel);
    return static_cast<int>(pixel >> 8 & 0xff);
  };
  double differing = 0;
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) differing += std::abs(green(a, x, y) - green(b, x, y)) > 64;
  }
  std::printf("%.9g\n", differing / width / height);
}
