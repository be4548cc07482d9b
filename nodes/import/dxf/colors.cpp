#include "nodes/import/dxf/colors.hpp"

#include <array>

namespace planeflow::io::dxf {
namespace {

constexpr int by_block_index = 0, by_layer_index = 256;

render::Color from_bits(int rgb) {
  return {static_cast<std::uint8_t>(rgb >> 16), static_cast<std::uint8_t>(rgb >> 8), static_cast<std::uint8_t>(rgb),
          255};
}

/// The indices from 10 to 249 are 24 hues, each in five shades, each of them full and pale.
render::Color from_index(int index) {
  constexpr std::array first{0xff0000, 0xffff00, 0x00ff00, 0x00ffff, 0x0000ff, 0xff00ff, 0x000000, 0x808080, 0xc0c0c0};
  constexpr std::array greys{0x333333, 0x5b5b5b, 0x848484, 0xadadad, 0xd6d6d6, 0xffffff};
  constexpr std::array shades{255, 204, 153, 127, 76};
  if (index < 10) return from_bits(first[index - 1]);
  if (index >= 250) return from_bits(greys[index - 250]);
  const auto channel = [&](int own_hue) {
    const int apart = std::abs((index / 10 - 1 - own_hue + 36) % 24 - 12), quarters = std::clamp(8 - apart, 0, 4);
    return shades[index % 10 / 2] * (index % 2 == 0 ? 2 * quarters : 4 + quarters) / 8;
  };
  return from_bits(channel(0) << 16 | channel(8) << 8 | channel(16));
}

}  // namespace

render::Color color_of(const Record& record, render::Color by_layer, render::Color by_block) {
  if (record.find(420)) return from_bits(record.integer(420));
  // It is negative on a layer that is off.
  const std::int64_t index = std::abs(std::int64_t{record.integer(62, by_layer_index)});
  if (index == by_block_index) return by_block;
  return index < by_layer_index ? from_index(static_cast<int>(index)) : by_layer;
}

}  // namespace planeflow::io::dxf
