// Maps of painted art: what shows, and gaps in ink.
#include <map>

#include <fmt/format.h>

#include "nodes/geometry/core/union_find.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/map/read/locate.hpp"
#include "nodes/geometry/map/validate.hpp"
#include "nodes/values/map.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/image.hpp"
#include "tests/support/project.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::test {
namespace {

using geometry::Point;
using nodes::MapValue;

std::shared_ptr<const MapValue> valid_map(const std::string& node) {
  auto value = evaluate<MapValue>(node);
  REQUIRE(find_fault(value->map(), geometry::map::Effort::indexed).value_or("valid") == "valid");
  return value;
}

render::Color color_at(const MapValue& value, Point p) {
  const StylePtr style = value.paints().style(value.paints().labels[face_at(value.map(), p)]);
  return style ? style->fill.color : render::Color{};
}

/// A rectangle on squared paper.
struct Card {
  int x0, y0, x1, y1;
  render::Color fill;
  bool stroked;

  bool covers(int x, int y) const { return x0 <= x && x < x1 && y0 <= y && y < y1; }
  std::string node() const {
    return fmt::format("{{op: style, in: {{op: rect, at: [{}, {}], size: [{}, {}]}}, fill: '{}', stroke: {}}}", x0, y0,
                       x1 - x0, y1 - y0, fill.hex(), stroked ? "black" : "none");
  }
};

constexpr int side = 8;

std::vector<Card> deal(Random& random) {
  std::vector<Card> cards(2 + random.below(7));
  for (Card& card : cards) {
    const auto byte = [&] { return static_cast<std::uint8_t>(random.below(256)); };
    const int x = 1 + random.below(side - 2), y = 1 + random.below(side - 2);
    constexpr std::array<std::uint8_t, 4> alphas{255, 255, 128, 0};
    card = {x,
            y,
            x + 1 + random.below(side - 1 - x),
            y + 1 + random.below(side - 1 - y),
            {byte(), byte(), byte(), alphas[random.below(4)]},
            random.chance(0.5)};
  }
  return cards;
}

/// The cards whose fills show in a square, bottom first.
std::vector<std::size_t> showing(const std::vector<Card>& cards, int x, int y) {
  std::vector<std::size_t> stack;
  for (std::size_t i = 0; i < cards.size(); ++i) {
    if (!cards[i].covers(x, y) || cards[i].fill.alpha == 0) continue;
    if (cards[i].fill.alpha == 255) stack.clear();
    stack.push_back(i);
  }
  return stack;
}

bool stroke_shows(const std::vector<Card>& cards, int x, int y, int u, int v) {
  const auto hides = [&](std::size_t i, int a, int b) {
    return std::any_of(cards.begin() + static_cast<int>(i) + 1, cards.end(),
                       [&](const Card& card) { return card.fill.alpha == 255 && card.covers(a, b); });
  };
  for (std::size_t i = 0; i < cards.size(); ++i) {
    if (cards[i].stroked && cards[i].covers(x, y) != cards[i].covers(u, v) && !(hides(i, x, y) && hides(i, u, v)))
      return true;
  }
  return false;
}

TEST_CASE("the map of what shows has the faces, strokes and colours that painting square by square gives") {
  for (int seed = 0; seed < seeds(60); ++seed) {
    Random random(seed);
    const std::vector<Card> cards = deal(random);
    std::vector<std::string> nodes;
    nodes.reserve(cards.size());
    for (const Card& card : cards) nodes.push_back(card.node());
    const std::string node = fmt::format("{{op: insert, visible: true, in: [{}]}}", fmt::join(nodes, ", "));
    CAPTURE(node);
    const auto value = valid_map(node);

    geometry::UnionFind squares(side * side);
    int faces = side * side - 1, strokes = 0;
    for (int y = 0; y < side; ++y) {
      for (int x = 0; x < side; ++x) {
        for (const auto& [u, v] : {std::pair(x + 1, y), std::pair(x, y + 1)}) {
          if (u == side || v == side) continue;
          const bool is_stroked = stroke_shows(cards, x, y, u, v);
          strokes += is_stroked ? 1 : 0;
          if (!is_stroked && showing(cards, x, y) == showing(cards, u, v) && squares.unite(side * y + x, side * v + u))
            --faces;
        }
        double red = 0, alpha = 0;
        for (const std::size_t i : showing(cards, x, y)) {
          red = std::lerp(red, cards[i].fill.red, cards[i].fill.alpha / 255.0);
          alpha = std::lerp(alpha, 255, cards[i].fill.alpha / 255.0);
        }
        const render::Color found = color_at(*value, {x + 0.5, y + 0.5});
        CHECK_THAT(found.alpha, near(alpha, 1));
        CHECK_THAT(found.red * found.alpha / 255.0, near(red, 1.5));
      }
    }
    CHECK(number(value, "faces") == faces);
    geometry::Curves drawn = value->edges();
    std::erase_if(drawn,
                  [](const auto& shape) { return nodes::what_a_pen_draws(shape.style) != nodes::PenDraws::stroke; });
    CHECK_THAT(geometry::length(drawn), near(strokes, 1e-3));
  }
}

TEST_CASE("the map of what shows looks like its drawing") {
  Project project;
  project.write("a.svg", R"svg(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">
    <linearGradient id="g"><stop stop-color="red"/><stop offset="1" stop-color="blue" stop-opacity="0.3"/></linearGradient>
    <clipPath id="c"><circle cx="70" cy="70" r="20"/></clipPath>
    <path d="M0 0H90V90 M5 95H50" fill="gold"/><circle cx="40" cy="30" r="25" fill="url(#g)"/>
    <g opacity="0.5"><rect x="10" y="20" width="40" height="40" fill="lime"/>
      <g opacity="0.8"><rect x="30" y="40" width="40" height="40"/><rect x="20" y="50" width="30" height="40" fill="red"/></g></g>
    <path d="M50 50H100V100H50Z M60 60H75V75H60Z" fill="teal" fill-rule="evenodd" clip-path="url(#c)"/></svg>)svg");
  REQUIRE(
      project
          .render("nodes:\n  art: {op: svg, file: a.svg}\n"
                  "  a: {op: render, in: art, page: art, width: 200, file: a.png}\n"
                  "  b: {op: render, in: {op: insert, in: art, visible: true}, page: art, width: 200, file: b.png}\n")
          .status == 0);
  const Image drawing(project.read("a.png")), map(project.read("b.png"));
  int worst = 0, wrong = 0;
  for (int y = 0; y < 200; ++y) {
    for (int x = 0; x < 200; ++x) {
      const render::Color a = drawing.at(x, y), b = map.at(x, y);
      const int error = std::max({std::abs(a.red - b.red), std::abs(a.green - b.green), std::abs(a.blue - b.blue)});
      worst = std::max(worst, error);
      wrong += error > 4 ? 1 : 0;
    }
  }
  // Only where two slanted edges share a pixel.
  CHECK(wrong < 200);
  CHECK(worst < 80);
}

TEST_CASE("what shows can be drawn into a map, and among many copies") {
  const auto disc = [](double x, const char* color) {
    return fmt::format("{{op: style, in: {{op: circle, center: [{}, 0], radius: 10}}, fill: {}}}", x, color);
  };
  const auto both = valid_map("{op: insert, visible: true, in: " + disc(12, "blue") +
                              ", into: {op: insert, visible: true, in: " + disc(0, "red") + "}}");
  CHECK(number(both, "faces") == 2);
  CHECK(color_at(*both, {0, 0}).hex() == "#ff0000");
  CHECK(color_at(*both, {6, 0}).hex() == "#0000ff");
  const auto crowd = valid_map(
      "{op: insert, visible: true, in: [{op: repeat, for: {i: 300}, each: "
      "{op: style, in: {op: circle, center: [i * 1e-7, 0], radius: 10}, fill: red}}, " +
      disc(12, "blue") + "]}");
  CHECK(number(crowd, "faces") == 2);
  CHECK(color_at(*crowd, {0, 0}).hex() == "#ff0000");
}

TEST_CASE("necks close the doors of a house that are narrower, however it is turned") {
  constexpr int rooms = 3, outside = rooms * rooms;
  for (int seed = 0; seed < seeds(15); ++seed) {
    Random random(seed);
    // Walls 2 thick around squares of 20, each with a door in its middle.
    geometry::UnionFind open(outside + 1);
    std::string walls;
    const auto room = [&](int x, int y) {
      return std::min(x, y) < 0 || std::max(x, y) == rooms ? outside : rooms * y + x;
    };
    for (int across = 0; across <= rooms; ++across) {
      for (int along = 0; along < rooms; ++along) {
        for (const bool level : {false, true}) {
          const double door = std::array{0.0, 0.01, 1.0, 4.9, 5.0, 8.0}[random.below(6)], leaf = 11 - door / 2;
          if (door >= 5)
            level ? open.unite(room(along, across - 1), room(along, across))
                  : open.unite(room(across - 1, along), room(across, along));
          for (const double from : {20.0 * along - 1, 20 * along + 21 - leaf}) {
            walls += level ? fmt::format("M{} {}h{}v2h{}Z", from, 20 * across - 1, leaf, -leaf)
                           : fmt::format("M{} {}h2v{}h-2Z", 20 * across - 1, from, leaf);
          }
        }
      }
    }
    const double degrees = random.chance(0.5) ? 0 : random.uniform(0, 360);
    CAPTURE(seed);
    const auto value =
        valid_map(fmt::format("{{op: insert, visible: true, neck: 5, in: {{op: transform, rotate: {}, in: "
                              "{{op: style, fill: black, stroke: none, in: {{op: path, d: '{}'}}}}}}}}",
                              degrees, walls));
    const auto face_of = [&](int i) {
      const Point middle = i == outside ? Point{-9, -9} : Point{20.0 * (i % rooms) + 10, 20 * std::floor(i / 3.0) + 10};
      return face_at(value->map(), geometry::Affine::rotation(geometry::radians(degrees))(middle));
    };
    for (int a = 0; a <= outside; ++a) {
      for (int b = 0; b < a; ++b) CHECK((face_of(a) == face_of(b)) == (open.find(a) == open.find(b)));
    }
  }
}

TEST_CASE("a neck is crossed where it is narrowest, and thin faces and sharp corners stay whole") {
  const auto faces = [](const std::string& d) {
    return number(valid_map("{op: insert, neck: 4, in: {op: path, d: '" + d + "'}}"), "faces");
  };
  CHECK(faces("M0 0L100 5L0 10Z") == 1);
  CHECK(faces("M0 0H100V1H0Z") == 1);
  CHECK(faces("M0 0H20V9H60V11H20V20H0Z") == 1);
  CHECK(faces("M0 0A10 10 0 0 0 20 0H16A6 6 0 0 1 4 0Z") == 1);
  CHECK(faces("M0 0L20 9L40 0V20L20 11L0 20Z") == 2);
  CHECK(faces("M0 0H40V20H0Z M20 0V17") == 2);
  const auto ring = valid_map("{op: insert, neck: 3, in: {op: path, d: M0 0H49V4H4V96H96V4H51V0H100V100H0Z}}");
  CHECK_THAT(number(ring, "area"), near(9996, 4.01));  // anywhere along the gap
  // Three discs that nearly touch close a face between them.
  const auto discs = valid_map(
      "{op: insert, neck: 1, in: {op: repeat, for: {a: [0, 120, 240]}, each: {op: circle, center: polar(12, a), "
      "radius: 10}}}");
  CHECK_THAT(number(discs, "area"), near(2.5 * 100 * geometry::pi + 0.75 * std::sqrt(3) * 144, 0.2));
}

}  // namespace
}  // namespace planeflow::test
