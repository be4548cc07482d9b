#include "nodes/import/path_data.hpp"

#include <utility>

#include <fmt/core.h>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io {
namespace {

using geometry::Affine;
using geometry::Arc;
using geometry::Bezier;
using geometry::Point;

constexpr double epsilon = std::numeric_limits<double>::epsilon();

/// The number with at most nine decimals that is within `error` of `value`, else `value`.
double nearby_decimal(double value, double error) {
  constexpr double steps = 1e9, largest = 1e6;  // their product is below 2^53, so whole steps are exact
  if (std::abs(value) >= largest) return value;
  const double decimal = std::rint(value * steps) / steps + 0.0;
  return std::abs(decimal - value) <= error ? decimal : value;
}

constexpr bool is_command(char letter) {
  return letter == 'm' || letter == 'l' || letter == 'h' || letter == 'v' || letter == 'c' || letter == 's' ||
         letter == 'q' || letter == 't' || letter == 'a' || letter == 'z';
}

struct ArcShape {
  Point radii;
  double degrees = 0;
  bool large = false;
  bool positive = false;
};

/// The arc between two distinct points. Radii that are too small grow until they reach; if one is 0, a segment.
geometry::Piece arc_between(Point from, Point to, const ArcShape& shape) {
  Point radii{std::abs(shape.radii.x), std::abs(shape.radii.y)};
  const Affine turn =
      radii.x == radii.y ? Affine{} : Affine::rotation(geometry::radians(std::fmod(shape.degrees, 360)));
  const Point along = turn.inverse().linear(0.5 * (from - to));
  // In the frame where the ellipse is the unit circle, `half` leads from the chord's middle to `from`.
  Point half{along.x / radii.x, along.y / radii.y};
  double squared = dot(half, half);
  if (!std::isnormal(squared)) return Bezier{from, to};

  // A half turn is meant as one: the square root below would magnify the ends' rounding to 1e-8.
  const double rounding = 4 * epsilon * (norm(from) + norm(to) + norm(radii));
  const double slack = rounding / std::min(radii.x, radii.y);
  if (squared > 1 - slack) {
    if (squared > 1 + slack) radii = std::sqrt(squared) * radii;
    half = normalized(half);
    squared = 1;
  }
  const Point offset =
      (shape.large == shape.positive ? 1 : -1) * std::sqrt((1 - squared) / squared) * perpendicular(half);
  const Point u = turn.linear({radii.x, 0}), v = turn.linear({0, radii.y});
  const Point center = 0.5 * (from + to) + offset.x * u + offset.y * v;
  if (!is_finite(center)) return Bezier{from, to};

  const double small_sweep = 2 * std::atan2(std::sqrt(squared), std::sqrt(1 - squared));
  const double sweep = (shape.positive ? 1 : -1) * (shape.large ? 2 * geometry::pi - small_sweep : small_sweep);
  const double angle = std::atan2(half.y - offset.y, half.x - offset.x);
  return Arc{{nearby_decimal(center.x, rounding), nearby_decimal(center.y, rounding)}, u, v, angle, sweep, from, to};
}

/// Each thread keeps the room of one subpath from one parser to the next, up to this many pieces.
constexpr std::size_t most_kept = 512;
thread_local std::vector<geometry::Piece> spare_room;

class PathParser {
 public:
  explicit PathParser(std::string_view data) : scanner_(data), subpath_{std::move(spare_room)} {}

  PathData parse() && {
    scanner_.skip_space();
    if (!scanner_.done() && to_lower(scanner_.peek()) != 'm') fail("the data must start with M or m");
    while (!scanner_.done() && !result_.fault) {
      read_command();
      if (!result_.fault) read_arguments();
    }
    end_subpath();
    if (subpath_.pieces.capacity() <= most_kept) spare_room = std::move(subpath_.pieces);
    return std::move(result_);
  }

 private:
  /// Without a letter, the last command goes on.
  void read_command() {
    previous_ = to_lower(command_);
    const char next = scanner_.peek();
    if (is_letter(next) && is_command(to_lower(next))) {
      scanner_.accept(command_ = next);
      scanner_.skip_space();
    } else if (is_letter(next) || previous_ == 'z') {
      fail("a command (one of M L H V C S Q T A Z) is needed");
    } else if (previous_ == 'm') {
      command_ = command_ == 'm' ? 'l' : 'L';
    }
  }

  void read_arguments() {
    // The elements of a braced list are evaluated in order.
    switch (to_lower(command_)) {
      case 'm':
        return move_to(point());
      case 'l':
        return add(Bezier{at_, point()});
      case 'h':
        return add(Bezier{at_, {coordinate(at_.x), at_.y}});
      case 'v':
        return add(Bezier{at_, {at_.x, coordinate(at_.y)}});
      case 'c':
        return add(Bezier{at_, point(), point(), point()});
      case 's':
        return add(Bezier{at_, mirrored_control('c', 's'), point(), point()});
      case 'q':
        return add(Bezier{at_, point(), point()});
      case 't':
        return add(Bezier{at_, mirrored_control('q', 't'), point()});
      case 'a':
        return read_arc();
      default:
        return close();
    }
  }

  void read_arc() {
    const ArcShape shape{{number(), number()}, number(), flag(), flag()};
    const Point to = point();
    if (result_.fault || to == at_) return;
    append(arc_between(at_, to, shape));
    at_ = to;
  }

  double number() {
    const auto value = scanner_.number();
    if (!value) fail(fmt::format("'{}' needs a number", command_));
    scanner_.skip_separator();
    return value.value_or(0);
  }

  bool flag() {
    const bool set = scanner_.accept('1');
    if (!set && !scanner_.accept('0')) fail(fmt::format("'{}' needs a flag, 0 or 1", command_));
    scanner_.skip_separator();
    return set;
  }

  double coordinate(double current) { return finite(command_ >= 'a' ? decimal_sum(current, number()) : number()); }

  double finite(double value) {
    if (!std::isfinite(value)) fail("smaller numbers are needed");
    return value;
  }

  Point point() { return {coordinate(at_.x), coordinate(at_.y)}; }

  Point mirrored_control(char plain, char smooth) {
    if (previous_ != plain && previous_ != smooth) return at_;
    return {finite(decimal_sum(2 * at_.x, -control_.x)), finite(decimal_sum(2 * at_.y, -control_.y))};
  }

  void move_to(Point to) {
    at_ = start_ = to;
    end_subpath();
  }

  /// Pieces are large, so a subpath gets no more room than it needs.
  void end_subpath() {
    std::vector<geometry::Piece>& pieces = subpath_.pieces;
    if (pieces.empty()) return;
    result_.paths.push_back({{std::move_iterator(pieces.begin()), std::move_iterator(pieces.end())},
                             std::exchange(subpath_.closed, false)});
    pieces.clear();
  }

  void add(Bezier&& curve) {
    if (result_.fault) return;
    control_ = curve.points()[curve.degree() - 1];
    at_ = curve.end();
    append(std::move(curve));
  }

  void append(geometry::Piece&& piece) {
    if (++pieces_ > geometry::max_pieces) geometry::check_count(pieces_, "pieces", "simplify the path");
    subpath_.pieces.push_back(std::move(piece));
  }

  void close() {
    if (previous_ == 'z') return;
    if (subpath_.pieces.empty()) add(Bezier{at_, at_});
    subpath_.close();
    move_to(start_);
  }

  /// Only the first fault counts.
  void fail(std::string_view need) {
    if (result_.fault) return;
    const std::string found =
        scanner_.done() ? "the data ends" : fmt::format("it reads '{}'", excerpt(scanner_.rest()));
    result_.fault = {scanner_.offset(), fmt::format("at character {}, {}, but {}", scanner_.offset() + 1, need, found)};
  }

  Scanner scanner_;
  PathData result_;
  char command_ = 0;
  char previous_ = 0;  // in lower case
  Point at_, start_, control_;
  geometry::Path subpath_;  // the one that is being added to
  double pieces_ = 0;
};

/// Long data, such as a map's, in parts that each start with an `M`, and so can be read on their own.
std::vector<std::string_view> independent_parts(std::string_view data) {
  constexpr std::size_t least_length = 1 << 15;
  // "h1z" makes two pieces. Data that may hold too many is read in one go, which refuses it early.
  if (2 * data.size() > 3 * geometry::max_pieces) return {data};
  std::vector<std::string_view> parts;
  for (; !data.empty(); data.remove_prefix(parts.back().size()))
    parts.push_back(data.substr(0, data.find('M', least_length)));
  return parts;
}

}  // namespace

double decimal_sum(double a, double b) { return nearby_decimal(a + b, epsilon * (std::abs(a) + std::abs(b))); }

PathData parse_path_data(std::string_view data) {
  constexpr std::size_t long_data = 1 << 17;
  if (data.size() < long_data) return PathParser(data).parse();
  const std::vector<std::string_view> parts = independent_parts(data);
  std::vector<PathData> read(parts.size());
  geometry::parallel_for(parts.size(), 1, [&](std::size_t i) { read[i] = PathParser(parts[i]).parse(); });
  // A fault is told by its place in the whole.
  if (std::ranges::any_of(read, [](const PathData& part) { return part.fault.has_value(); }))
    return PathParser(data).parse();
  PathData all;
  for (PathData& part : read) std::ranges::move(part.paths, std::back_inserter(all.paths));
  return all;
}

}  // namespace planeflow::io
