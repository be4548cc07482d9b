#include "render/dots.hpp"

#include "render/steps.hpp"

namespace planeflow::render {
namespace {

/// Each dash of no length takes some from the gap after it.
std::shared_ptr<const Stroke> with_dashes_lengthened(const std::shared_ptr<const Stroke>& stroke, double least) {
  if (stroke->dash_period() == 0 || std::ranges::count(stroke->dashes, 0.0) == 0) return stroke;
  auto result = std::make_shared<Stroke>(*stroke);
  std::vector<double>& dashes = result->dashes;
  if (dashes.size() % 2 == 1) dashes.insert(dashes.end(), stroke->dashes.begin(), stroke->dashes.end());
  for (std::size_t i = 0; i < dashes.size(); i += 2) {
    if (dashes[i] > 0) continue;
    dashes[i] = std::min(least / stroke->pen.stretch(), dashes[i + 1] / 2);
    dashes[i + 1] -= dashes[i];
  }
  return result;
}

}  // namespace

Figure with_dots_lengthened(const Figure& figure, double least) {
  Figure result{{}, figure.fill, figure.rule, with_dashes_lengthened(figure.stroke, least)};
  for_each_subpath(figure.path, [&](std::span<const Step> subpath) {
    if (!is_dot(subpath, least / 2)) return copy_steps(subpath, result.path);
    const Vec at = subpath.front().to, chord = subpath.back().to - at;
    const Vec along = norm(chord) > 0 ? chord : figure.stroke->pen({1, 0});
    const Vec half = least / 2 / norm(along) * along;
    result.path.move_to(at - half);
    result.path.line_to(at + half);
  });
  return result;
}

}  // namespace planeflow::render
