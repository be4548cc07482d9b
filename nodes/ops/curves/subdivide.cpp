// The node `subdivide`.
#include <algorithm>

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/keys.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Piece;

/// Pieces that it may add: what is drawn in two or three seconds.
constexpr std::size_t max_new_pieces = 1 << 21;

/// Where `subdivide` cuts a piece, and into what.
class Cutter {
 public:
  explicit Cutter(const Arguments& node) : tolerance_(node.optional_number("tolerance")) {
    if (node.has("depth")) depth_ = node.integer("depth");
    if (!node.has("t")) return;
    given_.assign(node.numbers("t").begin(), node.numbers("t").end());
    given_.insert(given_.end(), {0, 1});
    std::sort(given_.begin(), given_.end());
    given_.erase(std::unique(given_.begin(), given_.end()), given_.end());
  }

  /// Known without making the parts, so that too many are refused at once.
  double count(const Piece& piece) const {
    if (std::holds_alternative<geometry::Line>(piece)) return 1;
    if (const auto depth = depth_for(piece)) return std::ldexp(1, *depth);
    return static_cast<double>(cuts(piece).size() - 1);
  }

  void append_parts(const Piece& piece, std::vector<Piece>& out) const {
    if (std::holds_alternative<geometry::Line>(piece)) return out.push_back(piece);
    const std::vector<double> t = cuts(piece);
    for (std::size_t i = 0; i + 1 < t.size(); ++i) {
      if (tolerance_) {
        out.emplace_back(geometry::Bezier{point_at(piece, t[i]), point_at(piece, t[i + 1])});
      } else {
        out.push_back(part(piece, t[i], t[i + 1]));
      }
    }
  }

 private:
  std::optional<int> depth_for(const Piece& piece) const {
    const auto* curve = std::get_if<geometry::Bezier>(&piece);
    return curve && tolerance_ ? wang_depth(*curve, *tolerance_) : depth_;
  }

  std::vector<double> cuts(const Piece& piece) const {
    const auto depth = depth_for(piece);
    if (!depth) return tolerance_ ? flatten(piece, *tolerance_) : given_;
    std::vector<double> t((std::size_t{1} << *depth) + 1);
    for (std::size_t i = 0; i < t.size(); ++i) t[i] = std::ldexp(static_cast<double>(i), -*depth);
    return t;
  }

  std::optional<double> tolerance_;
  std::optional<int> depth_;
  std::vector<double> given_;
};

bool are_too_many(const geometry::Curves& curves, const Cutter& cutter) {
  double count = 0;
  try {
    for (const geometry::Shape& shape : curves) {
      for (const geometry::Path& path : shape.paths) {
        for (const Piece& piece : path.pieces) {
          count += cutter.count(piece) - 1;
          if (count > max_new_pieces) return true;
        }
      }
    }
  } catch (const geometry::Error&) {  // one piece alone is past geometry's own limit
    return true;
  }
  return false;
}

ValuePtr run_subdivide(Context& node) {
  const Cutter cutter(node);
  geometry::Curves curves = get_curves(node);
  if (are_too_many(curves, cutter)) {
    const auto [key, advice] = node.has("depth") ? std::pair("depth", "each level doubles them")
                               : node.has("t")   ? std::pair("t", "give fewer parameters")
                                                 : std::pair("tolerance", "use a larger one");
    node.fail(key,
              fmt::format("this `{}` would add more than the limit of {} pieces; {}", key, max_new_pieces, advice));
  }
  for (geometry::Shape& shape : curves) {
    for (geometry::Path& path : shape.paths) {
      std::vector<Piece> parts;
      for (const Piece& piece : path.pieces) cutter.append_parts(piece, parts);
      path.pieces = std::move(parts);
    }
  }
  return make_curves(std::move(curves));
}

}  // namespace

void add_subdivide_node(Registry& registry) {
  registry.add(
      {.op = "subdivide",
       .family = family::curves,
       .help = "Cuts every piece into chords or into exact parts. Give one of `tolerance`, `depth` and `t`. Lines and "
               "rays stay whole.",
       .result = &CurvesValue::kind,
       .keys = {curves_key("in", "The curves."),
                Key::number("tolerance", "Chords this near to the curve: 2^k for a Bézier, with k by Wang's bound.")
                    .above(0)
                    .optional(),
                Key::integer("depth", "2^depth exact parts of each piece.").at_least(0).at_most(24).optional(),
                Key::numbers("t", "Exact parts, split at these parameters.").at_least(0).at_most(1).optional()},
       .check = [](const Arguments& node) { node.require_one_of({"tolerance", "depth", "t"}); },
       .run = run_subdivide});
}

}  // namespace planeflow::nodes
