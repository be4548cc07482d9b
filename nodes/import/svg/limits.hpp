// How much an SVG file may ask for before it is refused.
#pragma once

#include <cstddef>

#include "nodes/import/text_file.hpp"

namespace planeflow::io::svg {

/// Elements inside one another, counting on through `use` and clip paths. Real files stay under 30; the reader
/// recurses this deep, on a worker's small stack.
inline constexpr int max_nesting = 200;

/// Bytes of markup: once unpacked, once its entities are expanded, and once every `use` and clip path is a copy.
inline constexpr std::size_t max_bytes = max_text_bytes;

/// What an element counts towards max_bytes, over its attributes and text. It bounds the shapes at four million.
inline constexpr std::size_t bytes_per_element = 64;

/// What a byte of text counts: about the path data of a glyph.
inline constexpr std::size_t bytes_per_letter = 256;

/// Tests of an element against a part of a CSS selector: a few seconds' worth.
inline constexpr std::size_t max_selector_steps = 200'000'000;

}  // namespace planeflow::io::svg
