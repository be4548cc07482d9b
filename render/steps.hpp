// Halving, measuring and grouping the steps of a path.
#pragma once

#include <span>

#include "render/path.hpp"

namespace planeflow::render {

std::array<Cubic, 2> halves(const Cubic& curve);

/// Of its image under `metric`; right to about 1e-8.
double length(const Cubic& curve, const Matrix& metric);
double length(const Step& step, const Matrix& metric);

/// The ends of the major axis that an arc passes, in order. With its own ends they are the corners of a flat arc.
/// It must be on its principal axes.
std::vector<Vec> turning_points(const Arc& arc);

/// Calls visit(steps) for each subpath, whose first step is its move.
template <class Visit>
void for_each_subpath(const Path& path, Visit&& visit) {
  std::vector<Step> steps;
  path.for_each([&](const Step& step) {
    if (step.verb == Verb::move && !steps.empty()) {
      visit(std::span<const Step>(steps));
      steps.clear();
    }
    steps.push_back(step);
  });
  if (!steps.empty()) visit(std::span<const Step>(steps));
}

Rect hull(std::span<const Step> steps);

/// Whether a subpath is stroked, but gets no further than `within`: only caps can show it.
bool is_dot(std::span<const Step> subpath, double within = 0);

/// As Path::append(), but a `close` stays one.
void copy_steps(std::span<const Step> steps, Path& to);

}  // namespace planeflow::render
