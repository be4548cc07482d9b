#include "render/seams.hpp"

#include <bit>
#include <map>
#include <tuple>

namespace planeflow::render {
namespace {

/// XML parsers refuse attributes of some megabytes, and viewers slow down on long paths.
constexpr std::size_t tiles_per_path = 2000;

/// In CSS pixels. It must cover every pixel that a border touches, also when the page is shown at half its size.
constexpr double underlay_width = 3;

constexpr std::size_t none = static_cast<std::size_t>(-1);

/// A step of a tile's outline.
struct Border {
  Step step;
  std::size_t tile;
  std::size_t twin = none;  ///< The same step, backwards, of a neighbour.
};

std::pair<double, double> ordered(Vec p) { return {p.x, p.y}; }

Vec midpoint(const Step& step) {
  if (step.verb == Verb::cubic) return point_at(step.cubic(), 0.5);
  if (step.verb == Verb::arc) return step.arc().at_angle(step.arc().angle + step.arc().sweep / 2);
  return 0.5 * (step.from + step.to);
}

/// Steps are twins if their ends are the same points, swapped, and their middles agree within `tolerance`.
void find_twins(std::vector<Border>& borders, double tolerance) {
  struct Entry {
    std::pair<double, double> low, high;
    double bulge;  // tells apart the steps between two points
    std::size_t border;
  };
  std::vector<Entry> entries;
  entries.reserve(borders.size());
  for (const Border& border : borders) {
    const Vec from = border.step.from, to = border.step.to;
    const bool forward = ordered(from) < ordered(to);
    const Vec low = forward ? from : to, high = forward ? to : from, away = midpoint(border.step) - low;
    entries.push_back(
        {ordered(low), ordered(high), low == high ? norm(away) : cross(high - low, away), entries.size()});
  }
  std::sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) {
    return std::tie(a.low, a.high, a.bulge, a.border) < std::tie(b.low, b.high, b.bulge, b.border);
  });
  for (std::size_t i = 1; i < entries.size(); ++i) {
    Border &a = borders[entries[i - 1].border], &b = borders[entries[i].border];
    if (a.twin != none || a.step.from != b.step.to || a.step.to != b.step.from) continue;
    if (norm(midpoint(a.step) - midpoint(b.step)) > tolerance) continue;
    a.twin = entries[i].border;
    b.twin = entries[i - 1].border;
  }
}

/// In the order of the tiles and their steps.
std::vector<Border> borders_of(const Mosaic& mosaic, const Page& page, bool opaque_only) {
  std::vector<Border> borders;
  for (std::size_t tile = 0; tile < mosaic.tiles.size(); ++tile) {
    if (opaque_only && !mosaic.tiles[tile].fill.opaque()) continue;
    mosaic.tiles[tile].path.for_each([&](const Step& step) {
      if (!step.is_void()) borders.push_back({step, tile});
    });
  }
  find_twins(borders, page.pixel() / 8);
  return borders;
}

/// Adds steps to a path, and begins a subpath only where one does not follow on from the last.
class Pen {
 public:
  void draw(const Step& step) {
    if (path.empty() || step.from != at_) path.move_to(step.from);
    path.append(step);
    at_ = step.to;
  }

  Path path;

 private:
  Vec at_;
};

/// The outline of all tiles together: the borders that have no twin, chained into loops.
Path outer_outline(const std::vector<Border>& borders) {
  std::multimap<std::pair<double, double>, const Step*> leaving;
  for (const Border& border : borders) {
    if (border.twin == none) leaving.emplace(ordered(border.step.from), &border.step);
  }
  Pen pen;
  while (!leaving.empty()) {
    for (auto next = leaving.begin(); next != leaving.end();) {
      const Step& step = *next->second;
      pen.draw(step);
      leaving.erase(next);
      next = leaving.find(ordered(step.to));
    }
  }
  return std::move(pen.path);
}

/// Joins tiles of one paint into `fills`, and returns each tile's index there.
std::vector<std::size_t> merge_tiles(const Mosaic& mosaic, std::vector<Figure>& fills) {
  struct Batch {
    std::size_t fill = none, tiles = 0;
  };
  std::map<std::tuple<std::uint32_t, const Gradient*, FillRule>, Batch> batches;
  std::vector<std::size_t> fill_of;
  for (const Figure& tile : mosaic.tiles) {
    Batch& batch = batches[{std::bit_cast<std::uint32_t>(tile.fill.color), tile.fill.gradient.get(), tile.rule}];
    if (batch.tiles++ % tiles_per_path == 0) {
      batch.fill = fills.size();
      fills.push_back({{}, tile.fill, tile.rule, nullptr});
    }
    fills[batch.fill].path.append(tile.path);
    fill_of.push_back(batch.fill);
  }
  return fill_of;
}

}  // namespace

Items without_seams(const Mosaic& mosaic, const Page& page) {
  std::vector<Figure> fills;
  const std::vector<std::size_t> fill_of = merge_tiles(mosaic, fills);
  const std::vector<Border> borders = fills.size() > 1 ? borders_of(mosaic, page, true) : std::vector<Border>();
  std::vector<Pen> seams(fills.size());
  for (const Border& border : borders) {
    const std::size_t fill = fill_of[border.tile];
    if (border.twin != none && fill < fill_of[borders[border.twin].tile]) seams[fill].draw(border.step);
  }

  Group underlay;
  const double width = std::min(underlay_width / page.to_page(Unit::px).stretch(), page.view.longer_side() / 50);
  for (std::size_t i = 0; i < fills.size(); ++i) {
    if (seams[i].path.empty()) continue;
    auto stroke = std::make_shared<const Stroke>(Stroke{.paint = fills[i].fill, .width = width, .join = Join::bevel});
    underlay.items.emplace_back(Figure{.path = std::move(seams[i].path), .stroke = std::move(stroke)});
  }
  Items items;
  if (!underlay.items.empty()) {
    underlay.clip = std::make_shared<const Clip>(Clip{{{.path = outer_outline(borders)}}});
    items.emplace_back(std::move(underlay));
  }
  for (Figure& fill : fills) items.emplace_back(std::move(fill));
  return items;
}

std::vector<Figure> borders_once(const Mosaic& mosaic, const Page& page) {
  std::vector<Pen> pens(mosaic.tiles.size());
  const std::vector<Border> borders = borders_of(mosaic, page, false);
  for (std::size_t i = 0; i < borders.size(); ++i) {
    if (i < borders[i].twin) pens[borders[i].tile].draw(borders[i].step);
  }
  std::vector<Figure> figures;
  for (std::size_t i = 0; i < pens.size(); ++i) {
    if (!pens[i].path.empty()) figures.push_back({.path = std::move(pens[i].path), .fill = mosaic.tiles[i].fill});
  }
  return figures;
}

}  // namespace planeflow::render
