// Enclosures against 100-bit arithmetic, and formula curves against closed forms.
#include <boost/multiprecision/cpp_bin_float.hpp>

#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/formulas.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/random.hpp"

namespace planeflow::test {
namespace {

using namespace geometry;
using namespace geometry::formula;
using Precise = boost::multiprecision::cpp_bin_float_quad;

Precise precisely(Operation operation, const Precise& a, const Precise& b, const Precise& c) {
  // clang-format off
  switch (operation) {
    case Operation::negate: return -a;
    case Operation::square: return a * a;
    case Operation::sqrt: return sqrt(a);
    case Operation::exp: return exp(a);
    case Operation::log: return log(a);
    case Operation::sin: return sin(a);
    case Operation::cos: return cos(a);
    case Operation::tan: return tan(a);
    case Operation::asin: return asin(a);
    case Operation::acos: return acos(a);
    case Operation::atan: return atan(a);
    case Operation::abs: return abs(a);
    case Operation::floor: return floor(a);
    case Operation::round: return round(a);
    case Operation::add: return a + b;
    case Operation::subtract: return a - b;
    case Operation::multiply: return a * b;
    case Operation::divide: return a / b;
    case Operation::power: return pow(a, b);
    case Operation::atan2: return atan2(a, b);
    case Operation::min: return a < b ? a : b;
    case Operation::max: return a < b ? b : a;
    case Operation::less: return a < b ? 1 : 0;
    case Operation::less_equal: return a <= b ? 1 : 0;
    case Operation::equal: return a == b ? 1 : 0;
    default: return a != 0 ? b : c;
  }
  // clang-format on
}

/// The program's y, or nothing if a step on the way is not a moderate number.
std::optional<Precise> precise_y(const Program& program, const Precise& t) {
  std::vector<Precise> results(program.instructions.size());
  for (std::size_t i = 0; i < results.size(); ++i) {
    const auto [operation, orders, at, constant] = program.instructions[i];
    results[i] = operation == Operation::constant ? Precise(constant)
                 : operation == Operation::variable
                     ? t
                     : precisely(operation, results[at[0]], results[at[1]], results[at[2]]);
    if (!(abs(results[i]) < 1e6)) return std::nullopt;
  }
  return results[program.y];
}

/// Three random operations, each on the one before and on multiples of t.
Program random_program(Random& random) {
  ProgramBuilder builder;
  const Term t{&builder, builder.variable()};
  const auto linear = [&] { return random.uniform(-1, 1) + random.uniform(-1, 1) * t; };
  Term last = linear();
  for (int step = 0; step < 3; ++step) {
    const int first = static_cast<int>(Operation::negate), count = static_cast<int>(Operation::select) - first + 1;
    const Instruction next{static_cast<Operation>(first + random.below(count))};
    if (next.operation == Operation::random || next.operation == Operation::seed || next.is_noise()) continue;
    const Term other = random.chance(0.3) ? t.number((random.below(13) - 6) / 2.0) : linear();
    if (next.operand_count() == 1) last = last(next.operation);
    if (next.operand_count() == 2) last = last(next.operation, other);
    if (next.operand_count() == 3) last = last(Operation::less, other).select(other, last);
    last = last + linear();
  }
  return builder.finish(t.result, last.result);
}

const FormulaPiece& only_piece(const Curves& curves) {
  REQUIRE(curves.at(0).paths.size() == 1);
  return std::get<FormulaPiece>(curves[0].paths[0].pieces.at(0));
}

}  // namespace

TEST_CASE("enclosures hold the precise values of random programs") {
  Random random(1);
  int checked = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    const Program program = random_program(random);
    const double low = random.uniform(-4, 4);
    const Interval t(low, low + std::pow(10.0, random.chance(0.3) ? -17 : random.uniform(-6, 1)));
    for (const double noise : {-1.0, random.uniform(-1, 1), 1.0}) {
      const std::optional<Precise> y = precise_y(program, t.low + (Precise(t.high) - t.low) * (Precise(noise) + 1) / 2);
      if (!y) continue;
      ++checked;
      for (const Arithmetic arithmetic : {Arithmetic::affine, Arithmetic::interval}) {
        const Enclosure found = enclose(program, t, arithmetic).y;
        const Precise rest = *y - Precise(found.form.slope) * noise;
        CAPTURE(trial, noise, arithmetic);
        REQUIRE((found.range.low <= *y && *y <= found.range.high));
        REQUIRE((found.form.offset.low <= rest && rest <= found.form.offset.high));
      }
    }
  }
  CHECK(checked > 6000);
}

TEST_CASE("derivatives agree with precise differences") {
  Random random(2);
  for (int trial = 0; trial < 1000; ++trial) {
    const Program program = random_program(random);
    const double t = random.uniform(-2, 2);
    if (enclose(program, {t - 1e-3, t + 1e-3}, Arithmetic::affine).regularity() > Regularity::smooth) continue;
    const Precise step = 1e-10;
    const auto before = precise_y(program, t - step), after = precise_y(program, t + step);
    if (!before || !after) continue;
    const auto slope = static_cast<double>((*after - *before) / (2 * step));
    CAPTURE(trial);
    REQUIRE_THAT(program.derivative()(t).y, near(slope, 1e-7 * (1 + std::abs(slope))));
  }
}

TEST_CASE("affine enclosures shrink with the square of the range") {
  const Curves curve = butterfly();
  const auto error = [&](double width) { return enclose(only_piece(curve).part(0.3, 0.3 + width)).chord_error(); };
  CHECK_THAT(error(1e-4) / error(1e-5), near(100, 5));
}

TEST_CASE("formulas have the lengths, areas and bounds of their closed forms") {
  const Curves heart = cardioid();
  CHECK(heart[0].paths[0].closed);
  CHECK(only_piece(heart).start() == only_piece(heart).end());
  CHECK_THAT(length(heart), near(8, 1e-6));
  CHECK_THAT(area(heart), near(1.5 * pi, 1e-6));
  CHECK_THAT(bounds(heart).max.y, near(0.75 * std::sqrt(3), 1e-11));
  CHECK_THAT(bounds(transformed(heart, Affine::rotation(pi / 2))).max.y, near(0.25, 1e-11));

  CHECK_THAT(bounds(spike()).max.y, near(1, 1e-9));
  CHECK_THAT(length(spike()), near(3, 1e-4));
  CHECK_THAT(length(graph_of([](Term t) { return sqrt(1 - t * t); }, -1, 1)), near(pi, 1e-6));
  const Curves lobe = polar([](Term t) { return sqrt(cos(2 * t)); }, 0.75 * pi, 1.25 * pi);
  CHECK_THAT(signed_area(lobe[0].paths.at(0)), near(0.5, 1e-6));
  CHECK_THAT(bounds(graph_of([](Term t) { return pow(sin(t), 2) + pow(cos(t), 2); }, 0, 6)).height(), near(0, 1e-12));
}

TEST_CASE("chords and cubics stay within the tolerance") {
  const Curves curve = transformed(butterfly(), {2, 0.5, -1, 1, 7, 7});
  const FormulaPiece piece = only_piece(curve).part(0.9, 0.1);
  Path cubics;
  for (const Bezier& cubic : to_cubics(piece, 1e-3)) cubics.pieces.emplace_back(cubic);
  CHECK(cubics.pieces.size() < 150);
  CHECK(start(cubics.pieces.front()) == piece.start());
  CHECK(end(cubics.pieces.back()) == piece.end());
  const std::vector<Point> chords = flatten(Path{{piece}}, 1e-3), along_cubics = flatten(cubics, 1e-4);
  for (int i = 0; i <= 500; ++i) {
    REQUIRE(distance_to_polyline(piece.at(i / 500.0), chords) <= 1e-3);
    REQUIRE(distance_to_polyline(piece.at(i / 500.0), along_cubics) <= 1.1e-3);
  }
}

TEST_CASE("a jump splits a formula, and a corner does not") {
  const Curves stairs = graph_of([](Term t) { return floor(0.5 * floor(t)); }, 6, 0);
  REQUIRE(stairs[0].paths.size() == 3);
  CHECK_THAT(length(stairs), near(6, 1e-9));
  CHECK(start(stairs[0].paths[0].pieces[0]).y == 2);

  const Curves zigzag = graph_of([](Term t) { return abs(t - 2 * floor(0.5 * t) - 1); }, 0, 5);
  CHECK(to_cubics(only_piece(zigzag), 1e-6).size() == 5);
  CHECK_THAT(length(zigzag), near(5 * std::sqrt(2), 1e-9));
  CHECK(enclose(only_piece(zigzag).part(0.4 - 1e-9, 0.4 + 1e-9)).chord_error() < 1e-7);

  const auto pulse = [](Term t) { return abs(t - 0.3)(Operation::less, t.number(1e-9)); };
  CHECK(graph_of(pulse, 0, 1)[0].paths.size() == 3);
  const auto grazing = [](Term t) { return floor(sin(t)); };
  CHECK_THAT(length(graph_of(grazing, 1, 2)), near(1, 1e-6));
  const auto sinc = [](Term t) { return t(Operation::equal, t.number(0)).select(t.number(1), sin(t) / t); };
  CHECK_THAT(only_piece(graph_of(sinc, -1, 2)).bounds().max.y, near(1, 1e-7));
}

TEST_CASE("a formula that is not finite is an error that names t") {
  CHECK_THROWS_WITH(graph_of([](Term t) { return 1 / (t - 0.3); }, 0, 1), mentions("t = 0.3;"));
  CHECK_THROWS_WITH(graph_of([](Term t) { return t(Operation::tan); }, 0, 2), mentions("t = 1.5707963"));
  CHECK_THROWS_WITH(graph_of([](Term t) { return abs(t * t - 2)(Operation::log); }, 0, 2), mentions("t = 1.4142135"));
  CHECK_THROWS_WITH(graph_of([](Term t) { return sin(t) / t; }, -1, 2), mentions("t = 0;"));
  CHECK_THROWS_WITH(graph_of([](Term t) { return sqrt(abs(t - 0.3) - 1e-9); }, 0, 1), mentions("t = 0.3"));
  CHECK_THROWS_WITH(graph_of([](Term t) { return floor(1e9 * t); }, 0, 1), mentions("jumps too often"));
}

}  // namespace planeflow::test
