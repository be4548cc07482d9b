#include "render/plain_curves.hpp"

#include <map>
#include <numbers>
#include <tuple>

#include <fmt/core.h>

#include "render/biarc.hpp"
#include "render/page.hpp"

namespace planeflow::render {
namespace {

/// In the whole scene; about 500 MB of DXF.
constexpr double most_plain_steps = 10e6;

/// Of the tolerance: between an ellipse and the cubics that are fitted in its place.
constexpr double ellipse_share = 1.0 / 8;

class Replacer {
 public:
  Replacer(PlainCurves kind, double tolerance) : kind_(kind), tolerance_(tolerance) {}

  void replace(Items& items) {
    for (Item& item : items) {
      if (auto* figure = std::get_if<Figure>(&item)) {
        replace(*figure);
      } else if (auto* mosaic = std::get_if<Mosaic>(&item)) {
        for (Figure& tile : mosaic->tiles) replace(tile);
      } else if (auto* group = std::get_if<Group>(&item)) {
        replace(group->items);
        if (!group->clip) continue;
        std::shared_ptr<const Clip>& clip = clips_[group->clip];
        if (!clip) clip = std::make_shared<const Clip>(replaced(*group->clip));
        group->clip = clip;
      }
    }
  }

 private:
  void replace(Figure& figure) {
    figure.path = replaced(figure.path);
    // In SVG a pen that is not round is a transform of the path, under which arcs would be ellipses again.
    if (!figure.stroke || figure.stroke->pen.keeps_circles()) return;
    Stroke round = *figure.stroke;
    const double scale = std::sqrt(std::abs(round.pen.determinant()));
    round.pen = {};
    const Paint paint = round.paint;
    round = round.transformed({scale, 0, 0, scale});
    round.paint = paint;
    figure.stroke = std::make_shared<const Stroke>(std::move(round));
  }

  Clip replaced(Clip clip) {
    for (Clip::Part& part : clip.parts) {
      part.path = replaced(part.path);
      for (Clip& inner : part.clips) inner = replaced(std::move(inner));
    }
    return clip;
  }

  Path replaced(const Path& path) {
    Path plain;
    path.for_each([&](const Step& step) {
      if (step.verb == Verb::close) return plain.close();
      const bool is_circular = step.verb == Verb::arc && step.arc().frame().keeps_circles();
      const bool is_curve = step.verb == Verb::arc || step.verb == Verb::cubic;
      if (!is_curve || (is_circular && kind_ == PlainCurves::arcs)) return plain.append(step);
      for (const Bend& bend : bends_of(step))
        bend.sweep == 0 ? plain.line_to(bend.to) : plain.arc_to(bend.arc(), bend.to);
    });
    return plain;
  }

  /// Found in one direction whichever way the step runs, so that the two sides of a border agree.
  const std::vector<Bend>& bends_of(const Step& step) {
    const bool backwards = std::tie(step.to.x, step.to.y) < std::tie(step.from.x, step.from.y);
    const Vec from = backwards ? step.to : step.from, to = backwards ? step.from : step.to;
    bends_.clear();
    if (step.verb == Verb::cubic) {
      add({from, step.data[backwards ? 1 : 0], step.data[backwards ? 0 : 1], to}, tolerance_);
    } else {
      const Arc arc = step.arc();
      add(backwards ? Arc{arc.center, arc.u, arc.v, arc.angle + arc.sweep, -arc.sweep} : arc, from, to);
    }
    if (bends_.empty()) bends_.push_back({from, to});
    if (!backwards) return bends_;
    std::ranges::reverse(bends_);
    for (Bend& bend : bends_) bend = {bend.to, bend.from, -bend.sweep};
    return bends_;
  }

  // A chord over a step h is off by at most h^2 / 8 times the second derivative.

  void add(const Cubic& c, double tolerance) {
    if (kind_ == PlainCurves::arcs) {
      const std::size_t before = bends_.size();
      append_biarcs(c, tolerance, bends_);
      return spend(static_cast<double>(bends_.size() - before));
    }
    const double bend = 6 * std::max(norm(c[0] - 2 * c[1] + c[2]), norm(c[1] - 2 * c[2] + c[3]));
    add_chords(c[0], c[3], std::sqrt(bend / (8 * tolerance)), [&](double t) { return point_at(c, t); });
  }

  void add(const Arc& arc, Vec from, Vec to) {
    if (kind_ == PlainCurves::arcs) {
      for (const Cubic& cubic : arc.to_cubics(from, to, ellipse_share * tolerance_))
        add(cubic, (1 - ellipse_share) * tolerance_);
      return;
    }
    // Whole steps to each quarter turn put corners on the extremes of an upright circle, which so keeps its size.
    const double sweep = std::abs(arc.sweep), quarters = std::max(1.0, std::round(sweep / (std::numbers::pi / 2)));
    const double needed = sweep * std::sqrt(arc.frame().stretch() / (8 * tolerance_));
    add_chords(from, to, quarters * std::ceil(needed / quarters),
               [&](double t) { return arc.at_angle(arc.angle + t * arc.sweep); });
  }

  void add_chords(Vec from, Vec to, double wanted, const auto& at) {
    spend(wanted);
    const int count = std::max(1, static_cast<int>(std::ceil(wanted)));
    for (int i = 1; i <= count; ++i) {
      bends_.push_back({from, i == count ? to : at(1.0 * i / count)});
      from = bends_.back().to;
    }
  }

  void spend(double steps) {
    spent_ += steps;
    if (spent_ <= most_plain_steps) return;
    throw Error(fmt::format("this takes more than the limit of {:g} million pieces; use a larger `tolerance`",
                            most_plain_steps / 1e6));
  }

  PlainCurves kind_;
  double tolerance_, spent_ = 0;
  std::vector<Bend> bends_;
  std::map<std::shared_ptr<const Clip>, std::shared_ptr<const Clip>> clips_;
};

}  // namespace

void keep_to(PlainCurves kind, double tolerance, Scene& scene) {
  Replacer replacer(kind, tolerance);
  for (Items& layer : scene.layers) replacer.replace(layer);
}

}  // namespace planeflow::render
