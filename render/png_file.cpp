// The PNG file format, with strips of rows made and compressed side by side.
#include "render/png_file.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <string_view>

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#define ZLIB_CONST
#include <zlib.h>

#include "render/page.hpp"

namespace planeflow::render {
namespace {

using Bytes = std::vector<std::uint8_t>;

/// A larger strip leaves the processor's cache. A smaller one draws more curves twice, and so does one of few rows.
constexpr int pixels_per_strip = 1 << 18;
constexpr int least_rows_per_strip = 64;

struct Strip {
  std::string chunk;
  std::size_t size = 0;  // before compression
  uLong checksum = 0;    // Adler-32, likewise
};

std::string big_endian(std::uint64_t number) {
  return {static_cast<char>(number >> 24), static_cast<char>(number >> 16), static_cast<char>(number >> 8),
          static_cast<char>(number)};
}

std::string chunk(std::string_view type, std::string_view data) {
  std::string bytes = big_endian(data.size());
  bytes.append(type).append(data);
  return bytes + big_endian(crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()) + 4, bytes.size() - 4));
}

void unpack_row(std::span<const std::uint32_t> pixels, Channels channels, std::uint8_t* out) {
  const auto put = [&out](std::uint32_t byte) { *out++ = static_cast<std::uint8_t>(byte); };
  if (channels == Channels::grey) {
    for (const std::uint32_t pixel : pixels) put(pixel);
  } else if (channels == Channels::rgb) {
    for (const std::uint32_t pixel : pixels) put(pixel >> 16), put(pixel >> 8), put(pixel);
  } else {
    for (const std::uint32_t pixel : pixels) {
      const std::uint32_t alpha = pixel >> 24;
      for (const int shift : {16, 8, 0}) {
        const std::uint32_t value = (pixel >> shift) & 255;
        put(alpha == 0 || alpha == 255 ? value : std::min(255U, (value * 255 + alpha / 2) / alpha));
      }
      put(alpha);
    }
  }
}

/// Each row is its filter's number, then each byte less that of the pixel to its left: flat colour becomes zeros.
Bytes filtered(std::span<const std::uint32_t> pixels, const PngHeader& header) {
  constexpr std::uint8_t sub_filter = 1;
  const auto width = static_cast<std::size_t>(header.width), depth = static_cast<std::size_t>(header.channels);
  Bytes bytes(pixels.size() / width * (1 + width * depth)), row(depth + width * depth);
  std::uint8_t* out = bytes.data();
  for (; !pixels.empty(); pixels = pixels.subspan(width)) {
    unpack_row(pixels.first(width), header.channels, &row[depth]);
    *out++ = sub_filter;
    out = std::transform(&row[depth], row.data() + row.size(), row.data(), out, std::minus<std::uint8_t>());
  }
  return bytes;
}

/// Deflate blocks that end on a byte and not with a last block, so that the next strip's can follow.
std::string deflated(const Bytes& bytes) {
  constexpr int raw_stream = -15, memory_level = 8, room_for_flush = 16;
  z_stream stream{};
  if (deflateInit2(&stream, 1, Z_DEFLATED, raw_stream, memory_level, Z_RLE) != Z_OK) throw std::bad_alloc();
  std::string out(deflateBound(&stream, bytes.size()) + room_for_flush, '\0');
  stream.next_in = bytes.data();
  stream.avail_in = static_cast<uInt>(bytes.size());
  stream.next_out = reinterpret_cast<Bytef*>(out.data());
  stream.avail_out = static_cast<uInt>(out.size());
  const bool whole = deflate(&stream, Z_SYNC_FLUSH) == Z_OK && stream.avail_out > 0;
  out.resize(stream.total_out);
  deflateEnd(&stream);
  if (!whole) throw Error("compressing the PNG failed");
  return out;
}

std::string opening_chunks(const PngHeader& header) {
  const char color_type = header.channels == Channels::grey ? 0 : header.channels == Channels::rgb ? 2 : 6;
  const std::string per_metre = big_endian(std::lround(std::clamp(header.dpi / 0.0254, 1.0, 2e9)));
  return "\x89PNG\r\n\x1a\n" +
         chunk("IHDR", big_endian(header.width) + big_endian(header.height) + std::string{8, color_type, 0, 0, 0}) +
         chunk("pHYs", per_metre + per_metre + '\1');
}

}  // namespace

std::string write_png(const PngHeader& header, const RowSource& rows) {
  const int strip_rows = std::max(least_rows_per_strip, pixels_per_strip / header.width);
  std::vector<Strip> strips((header.height + strip_rows - 1) / strip_rows);
  tbb::this_task_arena::isolate([&] {
    tbb::parallel_for(0, static_cast<int>(strips.size()), [&](int i) {
      const int top = i * strip_rows;
      const Bytes bytes = filtered(rows(top, std::min(strip_rows, header.height - top)), header);
      strips[i] = {chunk("IDAT", deflated(bytes)), bytes.size(), adler32_z(1, bytes.data(), bytes.size())};
    }, tbb::simple_partitioner());
  });

  const std::string zlib_header{0x78, 0x01}, empty_last_block{3, 0};
  std::string file = opening_chunks(header) + chunk("IDAT", zlib_header);
  uLong checksum = 1;
  for (const Strip& strip : strips) {
    if (strip.size == 0) throw Error("drawing was cancelled");  // a cancelled loop returns without a word
    file += strip.chunk;
    checksum = adler32_combine(checksum, strip.checksum, static_cast<z_off_t>(strip.size));
  }
  return std::move(file) + chunk("IDAT", empty_last_block + big_endian(checksum)) + chunk("IEND", "");
}

}  // namespace planeflow::render
