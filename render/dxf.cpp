// A scene's outlines as DXF entities: true circles, arcs and ellipses, polylines with bulges, and splines.
#include <iterator>
#include <numbers>
#include <span>

#include "render/dxf_file.hpp"
#include "render/layer_names.hpp"
#include "render/output.hpp"
#include "render/seams.hpp"
#include "render/steps.hpp"

namespace planeflow::render {
namespace {

using std::numbers::pi;

/// AutoCAD refuses an ellipse whose minor axis is a smaller share of its major axis.
constexpr double least_axis_ratio = 1e-6;

/// A spline's count of knots has 16 bits, with a sign.
constexpr std::size_t most_spline_cubics = (32767 - 5) / 3;

/// What can be joined with its like into one entity.
enum class Run : std::uint8_t { polyline, spline, ellipse };

double positive_angle(double angle) { return angle - 2 * pi * std::floor(angle / (2 * pi)); }

/// Of an arc on its principal axes.
bool is_flat(const Arc& arc) { return norm(arc.v) <= least_axis_ratio * norm(arc.u); }

class DxfWriter {
 public:
  DxfWriter(const Page& page, std::vector<std::string> layers)
      : page_(page),
        to_sheet_(Matrix{1, 0, 0, -1, 0, page.size.height.in(Unit::mm)} * page.to_page(Unit::mm)),
        file_(page.size_in(Unit::mm), std::move(layers)) {}

  void begin_layer() { ++layer_; }

  /// Beside strokes, a mosaic is their colouring: its borders would be cut a second time.
  void write_items(const Items& items) {
    bool stroked = false;
    for_each_leaf(items, [&](const Item& item) {
      const auto* figure = std::get_if<Figure>(&item);
      if (figure) write_figure(*figure);
      stroked = stroked || (figure && figure->stroke);
    });
    if (stroked) return;
    for_each_leaf(items, [&](const Item& item) {
      if (const auto* mosaic = std::get_if<Mosaic>(&item)) {
        for (const Figure& border : borders_once(*mosaic, page_)) write_figure(border);
      }
    });
  }

  std::string finish() && { return std::move(file_).finish(); }

 private:
  using Steps = std::span<const Step>;

  void write_figure(const Figure& figure) {
    color_ = figure.stroke ? figure.stroke->paint.color : figure.fill.color;
    const bool shows_dots = figure.stroke && figure.stroke->cap != Cap::butt;
    for_each_subpath(without_flat_arcs(figure.path), [&](Steps subpath) {
      if (shows_dots && is_dot(subpath)) {
        file_.entity("POINT", "AcDbPoint", layer_, color_);
        file_.point(10, to_sheet_(subpath.front().to));
      }
      std::vector<Step> drawn;
      std::ranges::copy_if(subpath, std::back_inserter(drawn),
                           [](const Step& step) { return step.hull().longer_side() > 0; });
      write_subpath(drawn);
    });
  }

  /// Segments stand for them. A whole flat ellipse is followed once, not there and back.
  Path without_flat_arcs(const Path& path) const {
    const Matrix from_sheet = to_sheet_.inverse();
    Path result;
    for_each_subpath(path, [&](Steps subpath) {
      for (const Step& step : subpath) {
        const Arc arc = step.verb == Verb::arc ? arc_of(step) : Arc();
        if (step.verb != Verb::arc || !is_flat(arc)) {
          result.append(step);
        } else if (arc.is_whole() && std::ranges::count(subpath, false, &Step::is_void) == 1) {
          result.move_to(from_sheet(arc.center - arc.u));
          result.line_to(from_sheet(arc.center + arc.u));
          return;
        } else {
          for (const Vec corner : turning_points(arc)) result.line_to(from_sheet(corner));
          result.line_to(step.to);
        }
      }
    });
    return result;
  }

  void write_subpath(Steps steps) {
    while (!steps.empty()) {
      const Run run = run_of(steps.front());
      const std::size_t most = run == Run::ellipse ? 1 : run == Run::spline ? most_spline_cubics : steps.size();
      std::size_t count = 1;
      while (count < std::min(most, steps.size()) && run_of(steps[count]) == run) ++count;
      if (run == Run::spline) {
        write_spline(steps.first(count));
      } else if (count > 1) {
        write_polyline(steps.first(count));
      } else if (steps.front().verb == Verb::arc) {
        write_arc(arc_of(steps.front()));
      } else {
        file_.entity("LINE", "AcDbLine", layer_, color_);
        file_.point(10, to_sheet_(steps.front().from));
        file_.point(11, to_sheet_(steps.front().to));
      }
      steps = steps.subspan(count);
    }
  }

  Arc arc_of(const Step& step) const { return step.arc().transformed(to_sheet_).on_principal_axes(); }

  Run run_of(const Step& step) const {
    if (step.verb == Verb::cubic) return Run::spline;
    return step.verb == Verb::arc && !arc_of(step).frame().keeps_circles() ? Run::ellipse : Run::polyline;
  }

  /// DXF's arcs all turn positively.
  void write_arc(const Arc& arc) {
    const double start = std::min(arc.angle, arc.angle + arc.sweep), sweep = std::abs(arc.sweep);
    if (!arc.frame().keeps_circles()) {
      file_.entity("ELLIPSE", "AcDbEllipse", layer_, color_);
      file_.point(10, arc.center);
      file_.point(11, arc.u);
      file_.real(40, norm(arc.v) / norm(arc.u));
      file_.real(41, arc.is_whole() ? 0 : positive_angle(start));
      file_.real(42, arc.is_whole() ? 2 * pi : positive_angle(start + sweep));
      return;
    }
    file_.entity(arc.is_whole() ? "CIRCLE" : "ARC", "AcDbCircle", layer_, color_);
    file_.point(10, arc.center);
    file_.real(40, norm(arc.u));
    if (arc.is_whole()) return;
    const double from = start + std::atan2(arc.u.y, arc.u.x);
    file_.text(100, "AcDbArc");
    file_.real(50, positive_angle(from) * 180 / pi);
    file_.real(51, positive_angle(from + sweep) * 180 / pi);
  }

  /// A corner's bulge, the tangent of a quarter of the sweep, makes the stretch after it a circular arc.
  void write_polyline(Steps steps) {
    struct Corner {
      Vec at;
      double bulge = 0;
    };
    std::vector<Corner> corners;
    for (const Step& step : steps) {
      const Arc arc = step.verb == Verb::arc ? arc_of(step) : Arc();
      const bool halved = std::abs(arc.sweep) > 1.5 * pi;  // the bulge of a whole turn is infinite
      const double bulge = std::tan(arc.sweep / (halved ? 8 : 4));
      corners.push_back({to_sheet_(step.from), bulge});
      if (halved) corners.push_back({arc.at_angle(arc.angle + arc.sweep / 2), bulge});
    }
    const bool closed = steps.front().from == steps.back().to;
    if (!closed) corners.push_back({to_sheet_(steps.back().to)});
    file_.entity("LWPOLYLINE", "AcDbPolyline", layer_, color_);
    file_.integer(90, corners.size());
    file_.integer(70, closed ? 1 : 0);
    for (const auto& [at, bulge] : corners) {
      file_.point(10, at);
      if (bulge != 0) file_.real(42, bulge);
    }
  }

  /// A chain of cubics is a B-spline whose inner knots are triple.
  void write_spline(Steps steps) {
    constexpr std::size_t planar = 8;
    const std::size_t count = steps.size();
    file_.entity("SPLINE", "AcDbSpline", layer_, color_);
    file_.integer(70, planar);
    file_.integer(71, 3);
    file_.integer(72, 3 * count + 5);
    file_.integer(73, 3 * count + 1);
    file_.integer(74, 0);
    for (std::size_t i = 0; i < 3 * count + 5; ++i)
      file_.integer(40, std::min(count, (std::max<std::size_t>(i, 1) - 1) / 3));
    const auto control_point = [&](Vec p) {
      file_.point(10, to_sheet_(p));
      file_.real(30, 0);
    };
    control_point(steps.front().from);
    for (const Step& step : steps) {
      for (const Vec p : {step.data[0], step.data[1], step.to}) control_point(p);
    }
  }

  const Page& page_;
  Matrix to_sheet_;  // millimetres, with y upwards from the page's lower edge
  DxfFile file_;
  std::size_t layer_ = 0;
  Color color_;
};

}  // namespace

std::string to_dxf(const Scene& scene, const Page& page) {
  DxfWriter writer(page, dxf_layer_names(scene));
  for (std::size_t i = 0; i < scene.layers.size(); ++i) {
    if (!scene.continues(i)) writer.begin_layer();
    writer.write_items(scene.layers[i]);
  }
  return std::move(writer).finish();
}

}  // namespace planeflow::render
