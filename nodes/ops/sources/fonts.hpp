// How a node's result comes to depend on the fonts that it uses.
#pragma once

#include "engine/node.hpp"
#include "nodes/import/text/typesetter.hpp"

namespace planeflow::nodes {

/// For NodeType::locate.
inline std::string locate_font(const std::string& query) { return io::font_file(query); }

inline io::FontListener font_listener(engine::Context& node) {
  return [&node](const std::string& query) { node.locate(query); };
}

}  // namespace planeflow::nodes
