// What each tolerance is spent on. Every constant is a multiple of the tolerance that the caller gave.
#pragma once

/// A point of an offset is off by at most the sum of the first group, which is 1.
namespace planeflow::geometry::distances::offset_budget {

/// The map that unites the shapes of a region.
inline constexpr double unite = 1.0 / 4;
/// Cubics in place of other curves, and corners in place of turns too tight to see.
inline constexpr double source = 1.0 / 8;
/// Cubics through the samples of an offset.
inline constexpr double fit = 1.0 / 3;
/// The widest gap that is closed by moving a piece's end, where the offset would leave and come back.
inline constexpr double seam = 1.0 / 6;
/// Circular arcs in place of those cubics, to find crossings; the cubics' ends are moved there.
inline constexpr double bows = 1.0 / 16;
/// Parts shorter than this are left out of the result.
inline constexpr double crumb = 1.0 / 16;

/// Offsets that face each other across less than this are joined. It shares `crumb`: either moves one vertex.
inline constexpr double slit = crumb;
/// A hole that is nowhere this wide may be nothing but the errors of the two fits around it, and is closed.
inline constexpr double sliver = 2 * fit;
/// A corner whose join would be shorter than this gets none.
inline constexpr double smooth_join = seam / 2;
/// Pieces this far apart make no sliver or slit between them.
inline constexpr double clearance = 1;
/// What lies this deep under the true offset is surely under the fitted one.
inline constexpr double burial = 1;
/// How much is kept of the way in to an inner corner: enough to end where it is surely buried.
inline constexpr double spoke = 2 * burial;

}  // namespace planeflow::geometry::distances::offset_budget

/// The parts of a region that are too thin for the map that unites it. These are multiples of that map's tolerance.
namespace planeflow::geometry::distances::hair_budget {

/// The map moves no curve further, so what is further from its outline was lost.
inline constexpr double moved = 1.5;
/// Cubics in place of formulas.
inline constexpr double source = 1.0 / 64;
/// How finely the ends of a hair are found.
inline constexpr double resolution = 1.0 / 2;
/// The least length by which a hair runs back along the outline, so that their offsets overlap.
inline constexpr double overlap = 4 * moved;

}  // namespace planeflow::geometry::distances::hair_budget

/// Bisectors and medial axes. The two distances of a point may differ by 2: by `sampling`, and by twice each of the
/// next three.
namespace planeflow::geometry::distances::ridge_budget {

/// How much further the nearest site may be than the curve.
inline constexpr double sampling = 1.0 / 4;
/// The map that unites the shapes of a region.
inline constexpr double unite = 1.0 / 4;
/// One cubic in place of a row of Voronoi edges. It is more than they zigzag between parallel walls.
inline constexpr double stride = 0.15;
/// Cubics through the ends of those.
inline constexpr double fit = 0.4;

/// Cubics in place of other curves. Around the centre of a circular arc, an error in the curve moves a ridge some
/// sixty times as far.
inline constexpr double source = 1.0 / 256;
/// No gap between sites need be shorter: half of it is the error of sampling, seen from any distance.
inline constexpr double finest_gap = 2 * sampling;
/// How far the curve may bow between two sites.
inline constexpr double gap_bow = sampling / 2;
/// A disc counts as empty if the curves cut no deeper into it. It must be well over `source`.
inline constexpr double graze = 8 * source;
/// The step inward by which outlines that touch keep sites of their own.
inline constexpr double inset = 1.0 / 64;
/// The step back that hides a curve behind one that it touches. A bisector spends it in place of `unite`.
inline constexpr double retreat = unite;
/// Points of a ridge that are nearer than this are one.
inline constexpr double resolution = 1.0 / 4;
/// A corner of a ridge that moves the next vertex by less is left to the fit.
inline constexpr double kink = 1.0 / 16;
/// Walls nearer to each other than this have too few sites between them to show a ridge.
inline constexpr double thin = 2;
/// A bisector is traced this far beyond its box, so that it is fitted up to the sides.
inline constexpr double overshoot = 4;
/// What runs this near to a side of the box is in the box.
inline constexpr double side = 1.0 / 64;
/// Curves this near to each other coincide.
inline constexpr double coincidence = 1.0 / 100;

}  // namespace planeflow::geometry::distances::ridge_budget

/// Measurements and fields have no tolerance to spend. These are shares of the drawing's size.
namespace planeflow::geometry::distances::measure_budget {

/// Cubics in place of other curves. They converge so fast that it costs next to nothing.
inline constexpr double source = 1e-9;
/// The same in a field, which keeps only floats.
inline constexpr double field_source = 1e-7;

}  // namespace planeflow::geometry::distances::measure_budget
