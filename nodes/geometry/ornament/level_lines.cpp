#include "nodes/geometry/ornament/level_lines.hpp"

namespace planeflow::geometry::ornament {

void link_around(std::span<const LevelCrossing> crossings, bool is_middle_high, std::vector<LevelLink>& out) {
  const std::size_t count = crossings.size();
  for (std::size_t i = 0; i < count; ++i) {
    if (crossings[i].enters) out.push_back({crossings[i], crossings[(is_middle_high ? i + 1 : i + count - 1) % count]});
  }
}

std::vector<LevelChain> chains_of(std::vector<LevelLink> links) {
  const auto start_of = [](const LevelLink& link) { return link.from.side; };
  std::ranges::sort(links, {}, start_of);
  const std::size_t none = links.size();
  std::vector<std::size_t> next(links.size(), none);
  std::vector<bool> is_led_to(links.size()), is_taken(links.size());
  for (std::size_t i = 0; i < links.size(); ++i) {
    const auto found = std::ranges::lower_bound(links, links[i].to.side, {}, start_of);
    if (found != links.end() && found->from.side == links[i].to.side) is_led_to[next[i] = found - links.begin()] = true;
  }
  std::vector<LevelChain> chains;
  for (const bool closed : {false, true}) {
    for (std::size_t first = 0; first < links.size(); ++first) {
      if (is_taken[first] || is_led_to[first] != closed) continue;
      LevelChain& chain = chains.emplace_back(LevelChain{{}, closed});
      for (std::size_t i = first; i != none && !is_taken[i]; i = next[i]) {
        is_taken[i] = true;
        chain.links.push_back(links[i]);
      }
    }
  }
  return chains;
}

void append_simplified(std::span<const LevelLink> links, double tolerance, std::vector<Piece>& out) {
  for (std::vector<std::span<const LevelLink>> left{links}; !left.empty();) {
    const std::span<const LevelLink> run = left.back();
    left.pop_back();
    const Point from = run.front().from.at, to = run.back().to.at;
    const auto stray = [&](const LevelLink& link) { return distance_to_segment(link.to.at, from, to); };
    const auto worst = std::ranges::max_element(run, {}, stray);
    if (stray(*worst) <= tolerance || worst + 1 == run.end()) {
      if (from != to) out.emplace_back(Bezier{from, to});
    } else {
      left.emplace_back(worst + 1, run.end());
      left.emplace_back(run.begin(), worst + 1);
    }
  }
}

}  // namespace planeflow::geometry::ornament
