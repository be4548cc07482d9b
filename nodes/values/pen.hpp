// What a pen or a beam draws of a shape: its stroke, else the true outline of its fill; nothing if it cannot be seen.
#pragma once

#include "nodes/values/style.hpp"

namespace planeflow::nodes {

enum class PenDraws : std::uint8_t { nothing, stroke, outline };

PenDraws what_a_pen_draws(const StylePtr& style);

/// Whether it has a stroke that would show at full opacity.
bool has_stroke(const Style& style);
/// To the drawing from the space in which a stroke's lengths hold.
geometry::Affine pen_matrix(const render::Stroke& stroke);

/// Of the shape and all the groups around it.
double total_opacity(const Style& style);

/// The fill as it shows, with that opacity.
render::Paint visible_fill(const StylePtr& style);

/// Takes the fill away, and strokes in its paint if there was no other stroke. All else in the style stays.
StylePtr as_stroke(const StylePtr& style);
/// The same for each shape. What was shared stays shared.
geometry::Curves as_strokes(geometry::Curves curves);

/// For each shape, the paths that a pen follows, cut to its clips; perhaps none. A stroke is as open as it was, and has
/// no fill. An outline keeps its fill, and has no part that this buries. Outlines are found to 1e-5 of their own size,
/// or to `tolerance` if that is finer. Arrowheads are outlines among a stroke's paths; `default_width` sizes them where
/// the stroke has no width, and is otherwise as if the curves filled the view.
geometry::Curves pen_lines(const geometry::Curves& curves, double tolerance = geometry::infinity,
                           std::optional<double> default_width = {});

/// Leaves a shape the paths that enclose something: its closed ones, and its open ones too if it is filled.
void keep_enclosing_paths(geometry::Shape& shape);

/// For each shape, the region in which it hides those below from a pen: that of its enclosing paths.
/// A shape with no opacity hides nothing.
geometry::Curves pen_covers(const geometry::Curves& curves);

}  // namespace planeflow::nodes
