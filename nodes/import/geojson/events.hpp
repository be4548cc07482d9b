// JSON as a series of events, each with its place. The one file that sees nlohmann-json, which is slow to compile.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "nodes/import/text_file.hpp"

namespace planeflow::io::geojson {

struct Event {
  enum class Kind : std::uint8_t { null, boolean, number, text, key, object, array, end };

  Kind kind = Kind::null;
  std::size_t offset = 0;  ///< In the file's text.
  double number = 0;       ///< Finite. Of a boolean, 1 or 0.
  std::string_view text;   ///< Of a number, as written. Lasts until the next event.

  bool opens() const { return kind == Kind::object || kind == Kind::array; }
};

class Listener {
 public:
  virtual ~Listener() = default;
  virtual void on(const Event& event) = 0;
};

/// The file may hold several values, one after another. Fails the file where it is no JSON.
void read_json(const TextFile& file, Listener& listener);

}  // namespace planeflow::io::geojson
