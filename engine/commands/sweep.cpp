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

/// Where the quoted text ends that starts at `at`; `at` itself if none does, as at an apostrophe.
std::size_t end_of_quoted(std::string_view text, std::size_t at) {
  const std::string_view before = trim(text.substr(0, at));
  const bool may_open = before.empty() || std::string_view(",([=").find(before.back()) != text.npos;
  const std::size_t end = may_open && (text[at] == '"' || text[at] == '\'') ? text.find(text[at], at + 1) : text.npos;
  return end == text.npos ? at : end;
}

/// Splits outside brackets and quotation marks, so that `[0,0],[1,1]` is two points.
Words split(std::string_view text, char separator) {
  Words parts;
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); at = end_of_quoted(text, at) + 1) {
    const char c = text[at];
    depth = std::max(0, depth + (c == '(' || c == '[') - (c == ')' || c == ']'));
    if (c != separator || depth > 0) continue;
    parts.emplace_back(trim(text.substr(start, at - start)));
    start = at + 1;
  }
  parts.emplace_back(trim(text.substr(start)));
  return parts;
}

bool is_quoted_param(const GraphFile& graph, std::string_view name) {
  const GraphFile::Entry* param = graph.find_param(name);
  return param && param->value.is_quoted();
}

/// The shell takes quotation marks away, so a value counts as quoted if the param's own is, unless it names a param.
Document::Kind kind_of_bare(const GraphFile& graph, std::string_view name, std::string_view value) {
  return is_quoted_param(graph, name) && !graph.find_param(value) ? Document::Kind::quoted : Document::Kind::plain;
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

/// Gives the whole numbers as many digits as `first` has, if that starts with a zero.
Words padded_like(std::string_view first, Words values) {
  const auto is_whole = [](std::string_view text) { return std::ranges::all_of(text, is_digit); };
  if (!first.starts_with('0') || !is_whole(first)) return values;
  for (std::string& value : values) {
    if (is_whole(value)) value = fmt::format("{:0>{}}", value, first.size());
  }
  return values;
}

Words sweep_values(const std::string& whole, const std::string& text, bool as_texts) {
  Words values = split(text, ',');
  if (const Words range = split(text, ':'); values.size() == 1 && range.size() > 1 && parse_number(range[0])) {
    if (range.size() != 3 || !parse_number(range[1]) || !parse_number(range[2])) {
      throw Mistake(fmt::format("--sweep {}: a range is three numbers, FROM:TO:STEP", whole));
    }
    values = range_values(whole, *parse_number(range[0]), *parse_number(range[1]), *parse_number(range[2]));
    return as_texts ? padded_like(range[0], std::move(values)) : values;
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

std::vector<Variant> variants_of(const Options& options, Loader& loader) {
  const GraphFile& graph = loader.load(options.graph);
  std::vector<Variant> variants(1);
  for (const std::string& text : options.settings) {
    const auto [name, value] = split_assignment(text, "--set");
    variants[0].settings.push_back(
        {name, loader.parse_value("--set " + name, value, kind_of_bare(graph, name, value))});
  }
  for (const std::string& text : options.sweeps) {
    const auto [name, list] = split_assignment(text, "--sweep");
    for (const Setting& earlier : variants[0].settings) {
      if (earlier.name == name)
        throw Mistake(fmt::format("{} is swept and also given another value; keep one", quote(name)));
    }
    const Words values = sweep_values(text, list, is_quoted_param(graph, name));
    if (variants.size() * values.size() > limits::sweep) throw too_many();
    std::vector<Yaml> parsed;
    for (const std::string& value : values) {
      parsed.push_back(loader.parse_value("--sweep " + name, value, kind_of_bare(graph, name, value)));
    }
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
