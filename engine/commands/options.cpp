// Settings that come from the environment, and sizes.
#include "engine/commands/options.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include <fmt/core.h>

#include "engine/support/diagnostic.hpp"
#include "engine/support/files.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {
namespace {

constexpr std::string_view prefixes = "KMGT";

std::optional<std::string> environment(const char* name) {
  const char* value = std::getenv(name);
  return value && *value ? std::optional<std::string>(value) : std::nullopt;
}

}  // namespace

std::optional<std::string> cache_folder(const Options& options) {
  if (!options.cache.empty()) return options.cache;
  if (auto folder = environment("PLANEFLOW_CACHE")) return folder;
  if (const auto folder = environment("XDG_CACHE_HOME")) return path_in(*folder, "planeflow");
  if (const auto home = environment("HOME")) return path_in(*home, ".cache/planeflow");
  return {};
}

std::uint64_t cache_limit() {
  return parse_size(environment("PLANEFLOW_CACHE_SIZE").value_or("2G"), "$PLANEFLOW_CACHE_SIZE");
}

std::uint64_t parse_size(std::string_view text, std::string_view origin) {
  std::string upper(text);
  for (char& c : upper) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  std::string_view rest = upper;
  if (rest.ends_with('B')) rest.remove_suffix(rest.ends_with("IB") ? 2 : 1);
  const std::size_t power = rest.empty() ? 0 : prefixes.find(rest.back()) + 1;  // 0 if there is no prefix
  const std::optional<double> number = parse_number(trim(rest.substr(0, rest.size() - (power > 0))));
  if (!number || *number < 0)
    throw Mistake(fmt::format("{} takes a size such as 500M or 2G, not {}", origin, quote(text)));
  return static_cast<std::uint64_t>(std::min(std::ldexp(*number, 10 * static_cast<int>(power)), 0x1p63));
}

std::string format_size(std::uint64_t bytes) {
  if (bytes < 1024) return count_of(bytes, "byte");
  auto amount = static_cast<double>(bytes) / 1024;
  std::size_t prefix = 0;
  for (; amount >= 1024 && prefix + 1 < prefixes.size(); ++prefix) amount /= 1024;
  return fmt::format("{:.1f} {}B", amount, prefixes[prefix]);
}

}  // namespace planeflow::engine
