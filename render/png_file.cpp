#include "render/png_file.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <string_view>
#include <vector>

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#define ZLIB_CONST
#include <zlib.h>

#include "render/page.hpp"

namespace planeflow::render {
namespace {

/// A larger strip leaves the processor's cache. A smaller one draws more curves twice, and so does one of few rows.
constexpr int pixels_per_strip = 1 << 18;
constexpr int least_rows_per_strip = 64;

/// A chunk's length, type and checksum.
constexpr std::size_t chunk_frame = 12;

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
  std::string bytes;
  bytes.reserve(data.size() + chunk_frame);
  bytes.append(big_endian(data.size())).append(type).append(data);
  bytes += big_endian(crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()) + 4, bytes.size() - 4));
  return bytes;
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

/// One thread's tools. Fresh memory for each strip would cost as much, in page faults, as drawing it.
class StripMaker {
 public:
  StripMaker(const PngHeader& header, RowSource source, int rows)
      : header_(header), source_(std::move(source)), rows_(rows) {}

  Strip make(int top) {
    const auto width = static_cast<std::size_t>(header_.width);
    pixels_.resize(width * rows_);
    source_(top, pixels_);
    // Each row begins with 0, for no filter: on flat colours and thin lines, every filter compresses worse.
    const std::size_t count = std::min(rows_, header_.height - top);
    const std::size_t row_size = 1 + width * static_cast<std::size_t>(header_.channels);
    bytes_.resize(count * row_size);
    for (std::size_t y = 0; y < count; ++y) {
      unpack_row(std::span(pixels_).subspan(y * width, width), header_.channels, &bytes_[y * row_size + 1]);
    }
    return {chunk("IDAT", deflated()), bytes_.size(), adler32_z(1, bytes_.data(), bytes_.size())};
  }

 private:
  /// Deflate blocks that end on a byte and not with a last block, so that the next strip's can follow.
  std::string_view deflated() {
    constexpr int level = 2, raw_stream = -15, memory_level = 8, room_for_flush = 16;
    const int strategy = header_.channels == Channels::grey ? Z_RLE : Z_DEFAULT_STRATEGY;
    z_stream stream{};
    packed_.resize(deflateBound(nullptr, bytes_.size()) + room_for_flush);
    if (deflateInit2(&stream, level, Z_DEFLATED, raw_stream, memory_level, strategy) != Z_OK) throw std::bad_alloc();
    stream.next_in = bytes_.data();
    stream.avail_in = static_cast<uInt>(bytes_.size());
    stream.next_out = reinterpret_cast<Bytef*>(packed_.data());
    stream.avail_out = static_cast<uInt>(packed_.size());
    const bool whole = deflate(&stream, Z_SYNC_FLUSH) == Z_OK && stream.avail_out > 0;
    deflateEnd(&stream);
    if (!whole) throw Error("compressing the PNG failed");
    return {packed_.data(), packed_.size() - stream.avail_out};
  }

  PngHeader header_;
  RowSource source_;
  int rows_;
  std::vector<std::uint32_t> pixels_;
  std::vector<std::uint8_t> bytes_;
  std::string packed_;
};

std::string opening_chunks(const PngHeader& header) {
  const char color_type = header.channels == Channels::grey ? 0 : header.channels == Channels::rgb ? 2 : 6;
  const std::string per_metre = big_endian(std::lround(std::clamp(header.dpi / 0.0254, 1.0, 2e9)));
  return "\x89PNG\r\n\x1a\n" +
         chunk("IHDR", big_endian(header.width) + big_endian(header.height) + std::string{8, color_type, 0, 0, 0}) +
         chunk("pHYs", per_metre + per_metre + '\1');
}

}  // namespace

std::string write_png(const PngHeader& header, const RowSource& rows) {
  const auto divided_up = [](int a, int b) { return (a + b - 1) / b; };
  const int count = divided_up(header.height, std::max(least_rows_per_strip, pixels_per_strip / header.width));
  const int strip_rows = divided_up(header.height, count);
  std::vector<Strip> strips(divided_up(header.height, strip_rows));
  tbb::enumerable_thread_specific<StripMaker> makers(StripMaker(header, rows, strip_rows));
  const auto make = [&](int i) { strips[i] = makers.local().make(i * strip_rows); };
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(0, static_cast<int>(strips.size()), make, tbb::simple_partitioner()); });

  const std::string zlib_header{0x78, 0x01}, empty_last_block{3, 0};
  std::string file = opening_chunks(header) + chunk("IDAT", zlib_header);
  std::size_t size = file.size() + 3 * chunk_frame;
  for (const Strip& strip : strips) size += strip.chunk.size();
  file.reserve(size);
  uLong checksum = 1;
  for (const Strip& strip : strips) {
    if (strip.size == 0) throw Error("drawing was cancelled");  // a cancelled loop returns without a word
    file += strip.chunk;
    checksum = adler32_combine(checksum, strip.checksum, static_cast<z_off_t>(strip.size));
  }
  return std::move(file) + chunk("IDAT", empty_last_block + big_endian(checksum)) + chunk("IEND", "");
}

}  // namespace planeflow::render
