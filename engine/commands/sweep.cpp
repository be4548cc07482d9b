// --set, --sweep and --shard.
#include "engine/commands/sweep.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "engine/support/limits.hpp"

namespace planeflow::engine {
namespace {

std::pair<std::string, std::string> split_assignment(const std::string& text, std::string_view flag) {
  const std::size_t equals = text.find('=');
  if (equals == text.npos || equals == 0 || equals + 1 == text.size()) {
    throw Mistake(fmt::format("{} takes NAME=VALUE, not {}", flag, quote(text)));
  }
  return {std::string(trim(text.substr(0, equals))), text.substr(equals + 1)};
}

/// Splits outside brackets and quotation marks, so that `[0,0],[1,1]` is two points.
Words split(std::string_view text, char separator) {
  Words parts(1);
  int depth = 0;
  char open_quote = 0;
  for (const char c : text) {
    if (c == separator && depth == 0 && !open_quote) {
      parts.emplace_back();
      continue;
    }
    if (c == open_quote) {
      open_quote = 0;
    } else if (!open_quote) {
      if ((c == '"' || c == '\'') && trim(parts.back()).empty()) open_quote = c;
      depth += (c == '(' || c == '[') - (c == ')' || c == ']');
    }
    parts.back() += c;
  }
  for (std::string& part : parts) part = std::string(trim(part));
  return parts;
}

Mistake too_many() {
  return Mistake(fmt::format("the sweep has more than the limit of {} combinations", limits::sweep));
}

Words range_values(const std::string& text, double from, double to, double step) {
  // Absorbs the rounding of a step such as 0.1, so that the end is included and each value is a short decimal.
  constexpr double slack = 1e-9;
  const double steps = std::floor((to - from) / step + slack);
  if (step == 0 || steps < 0)
    throw Mistake(fmt::format("--sweep {}: this step does not lead from the start to the end", text));
  if (!(steps < limits::sweep)) throw too_many();
  const double largest = std::max({std::abs(from), std::abs(to), std::abs(step)});
  const int decimals = std::max(0, 13 - static_cast<int>(std::floor(std::log10(largest))));
  Words values;
  for (int i = 0; i <= steps; ++i) {
    values.push_back(format_number(parse_number(fmt::format("{:.{}f}", from + i * step, decimals)).value_or(to)));
  }
  return values;
}

Words sweep_values(const std::string& whole, const std::string& text) {
  Words values = split(text, ',');
  if (const Words range = split(text, ':'); values.size() == 1 && range.size() > 1 && parse_number(range[0])) {
    if (range.size() != 3 || !parse_number(range[1]) || !parse_number(range[2])) {
      throw Mistake(fmt::format("--sweep {}: a range is three numbers, FROM:TO:STEP", whole));
    }
    return range_values(whole, *parse_number(range[0]), *parse_number(range[1]), *parse_number(range[2]));
  }
  if (std::find(values.begin(), values.end(), "") != values.end())
    throw Mistake(fmt::format("--sweep {}: a value is empty", whole));
  return values;
}

void mark_shard(const std::string& shard, std::vector<Variant>& variants) {
  const Words parts = split(shard, '/');
  const auto whole = [&](std::size_t i) {
    const double number = parts.size() == 2 ? parse_number(parts[i]).value_or(0) : 0;
    return number >= 1 && number < 0x1p31 && number == std::floor(number) ? static_cast<std::size_t>(number) : 0;
  };
  const std::size_t k = whole(0), n = whole(1);
  if (k == 0 || k > n) throw Mistake(fmt::format("--shard takes K/N, with K from 1 to N, not {}", quote(shard)));
  // Neighbours stay together, since they have the most work in common.
  for (std::size_t i = 0; i < variants.size(); ++i) variants[i].in_shard = i * n / variants.size() == k - 1;
}

}  // namespace

std::vector<Variant> variants_of(const Options& options, Library& library) {
  std::vector<Variant> variants(1);
  for (const std::string& text : options.settings) {
    const auto [name, value] = split_assignment(text, "--set");
    variants[0].settings.push_back({name, library.parse_value("--set " + name, value)});
  }
  for (const std::string& text : options.sweeps) {
    const auto [name, list] = split_assignment(text, "--sweep");
    for (const Setting& earlier : variants[0].settings) {
      if (earlier.name == name)
        throw Mistake(fmt::format("{} is swept and also given another value; keep one", quote(name)));
    }
    const Words values = sweep_values(text, list);
    if (variants.size() * values.size() > limits::sweep) throw too_many();
    std::vector<Yaml> parsed;
    for (const std::string& value : values) parsed.push_back(library.parse_value("--sweep " + name, value));
    std::vector<Variant> product;
    for (const Variant& variant : variants) {
      for (std::size_t i = 0; i < values.size(); ++i) {
        Variant& next = product.emplace_back(variant);
        next.settings.push_back({name, parsed[i]});
        next.label += fmt::format("{}{}={}", next.label.empty() ? "" : ", ", name, values[i]);
      }
    }
    variants = std::move(product);
  }
  if (!options.shard.empty() && options.sweeps.empty()) throw Mistake("--shard takes a part of a sweep; add --sweep");
  if (!options.shard.empty()) mark_shard(options.shard, variants);
  return variants;
}

}  // namespace planeflow::engine
