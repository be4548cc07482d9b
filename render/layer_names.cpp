#include "render/layer_names.hpp"

#include <set>

#include <fmt/core.h>

namespace planeflow::render {
namespace {

/// AutoCAD allows 255; the rest is room for a number.
constexpr std::size_t longest_dxf_name = 240;

std::string given_name(const Scene& scene, std::size_t layer) {
  return layer < scene.names.size() ? scene.names[layer] : std::to_string(layer + 1);
}

bool is_control(char c) { return static_cast<unsigned char>(c) < ' '; }

std::string legal_in_dxf(std::string name) {
  constexpr std::string_view forbidden = "<>/\\\":;?*|,=`";
  std::size_t size = std::min(name.size(), longest_dxf_name);
  while (size > 0 && (name[size] & 0xc0) == 0x80) --size;  // not within a character
  name.resize(size);
  for (char& c : name) {
    if (is_control(c) || forbidden.find(c) != std::string_view::npos) c = '_';
  }
  name.erase(0, name.find_first_not_of(' '));
  name.erase(name.find_last_not_of(' ') + 1);
  return name.empty() ? "_" : name;
}

/// The capitals of ASCII, Latin-1, Greek and Cyrillic in UTF-8, made small.
std::string without_case(std::string name) {
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (name[i] >= 'A' && name[i] <= 'Z') name[i] = static_cast<char>(name[i] + ('a' - 'A'));
    if ((name[i] & 0xe0) != 0xc0 || i + 1 == name.size()) continue;
    int code = (name[i] & 0x1f) << 6 | (name[i + 1] & 0x3f);
    const auto in = [&](int first, int last) { return first <= code && code <= last; };
    code += in(0x400, 0x40f) ? 0x50 : in(0xc0, 0xde) || in(0x391, 0x3ab) || in(0x410, 0x42f) ? 0x20 : 0;
    name[i] = static_cast<char>(0xc0 | code >> 6);
    name[++i] = static_cast<char>(0x80 | (code & 0x3f));
  }
  return name;
}

}  // namespace

std::string svg_layer_name(const Scene& scene, std::size_t layer) {
  std::string text;
  for (const char c : given_name(scene, layer)) {
    if (c == '&' || c == '<' || c == '"') {
      text += c == '&' ? "&amp;" : c == '<' ? "&lt;" : "&quot;";
    } else {
      text += is_control(c) ? ' ' : c;
    }
  }
  return text;
}

std::vector<std::string> dxf_layer_names(const Scene& scene) {
  std::vector<std::string> names;
  std::set<std::string> taken;
  for (std::size_t layer = 0; layer < scene.layers.size(); ++layer) {
    if (scene.continues(layer)) continue;
    const std::string legal = legal_in_dxf(given_name(scene, layer));
    std::string name = legal;
    for (int number = 2; !taken.insert(without_case(name)).second; ++number) name = fmt::format("{}_{}", legal, number);
    names.push_back(std::move(name));
  }
  return names;
}

}  // namespace planeflow::render
