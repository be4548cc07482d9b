// SVG in the drawing's own coordinates, with arcs as arcs and a layer for each of the scene's.
#include <array>
#include <map>
#include <numbers>
#include <span>

#include <fmt/core.h>

#include "render/decimal.hpp"
#include "render/dots.hpp"
#include "render/layer_names.hpp"
#include "render/output.hpp"
#include "render/painter.hpp"
#include "render/png_file.hpp"
#include "render/seams.hpp"
#include "render/split.hpp"
#include "render/steps.hpp"
#include "render/window.hpp"

namespace planeflow::render {
namespace {

using std::numbers::pi;

/// Coordinates are written to this fraction of the view: beyond any plotter, and as far as viewers' floats go.
constexpr double resolution = 1e-7;

/// libxml2, and so most viewers, refuse an attribute of 10 MB. One that comes near is written in parts of this size.
constexpr std::size_t longest_attribute = 8'000'000, part_bytes = 2'000'000;

/// A square dot is given this share of its width as a length, so that viewers which round to 1/256 pixel draw it if
/// it is a pixel wide; but at most this share of the page's pixel.
constexpr double dot_share_of_width = 1.0 / 256, dot_share_of_pixel = 1.0 / 8;

/// How many steps of a path make a part, if all of it takes `bytes`.
std::size_t steps_in_part(const Path& path, std::size_t bytes) { return count_steps(path) * part_bytes / bytes; }

/// libxml2 also refuses to hold 10 MB of what it has read, and lets go of that only between elements, if it is near
/// the end of a block. Blanks that are longer than its blocks make sure of that.
std::string with_rests_for_libxml2(std::string svg) {
  constexpr std::size_t between_rests = 1'000'000, blanks = 8192;
  if (svg.size() <= longest_attribute) return svg;
  std::string result;
  for (std::size_t from = 0, to = 0; from < svg.size(); from = to) {
    to = std::min(svg.find('<', from + between_rests), svg.size());
    result.append(from > 0 ? blanks : 0, ' ').append(svg, from, to - from);
  }
  return result;
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - at);
    std::uint32_t group = 0;
    for (std::size_t i = 0; i < count; ++i) group |= static_cast<unsigned char>(bytes[at + i]) << (16 - 8 * i);
    for (std::size_t i = 0; i < 4; ++i) text += i <= count ? digits[(group >> (18 - 6 * i)) & 63] : '=';
  }
  return text;
}

std::string matrix_text(const Matrix& m) {
  return fmt::format("matrix({} {} {} {} {} {})", m.a, m.b, m.c, m.d, m.e, m.f);
}

std::string color_attributes(std::string_view name, std::string_view opacity_name, Color color) {
  std::string text = fmt::format(R"( {}="{}")", name, color.hex().substr(0, 7));
  if (color.alpha < 255) text += fmt::format(R"( {}="{:.3g}")", opacity_name, color.alpha / 255.0);
  return text;
}

/// A linear gradient needs no matrix. One that is far from round overflows the fixed-point numbers of many viewers.
Gradient without_extreme_stretch(Gradient gradient) {
  constexpr double most_stretch = 100;
  const Matrix m = gradient.matrix;
  if (gradient.kind != Gradient::Kind::linear || !std::isnormal(m.determinant())) return gradient;
  const Matrix back = m.inverse();
  const Vec axis = gradient.to - gradient.from;
  if (m.stretch() * back.stretch() <= most_stretch || axis == Vec{}) return gradient;
  // How the offset grows along x and y of the drawing.
  const Vec rise = 1 / dot(axis, axis) * Vec{dot(axis, {back.a, back.b}), dot(axis, {back.c, back.d})};
  gradient.from = m(gradient.from);
  gradient.to = gradient.from + 1 / dot(rise, rise) * rise;
  gradient.matrix = {};
  return gradient;
}

class SvgWriter {
 public:
  explicit SvgWriter(const Page& page)
      : page_(page), window_(page.view, page.pixel()), decimal_(resolution * page.view.longer_side()) {}

  std::string write(const Scene& scene) && {
    for (std::size_t i = 0, number = 1; i < scene.layers.size(); ++number) {
      body_ += fmt::format(R"(<g id="layer{}" inkscape:groupmode="layer" inkscape:label="{}"{}>)", number,
                           svg_layer_name(scene, i), page_.y_up ? " transform=\"scale(1 -1)\"" : "");
      body_ += '\n';
      do {
        write_items(scene.layers[i]);
      } while (scene.continues(++i));
      body_ += "</g>\n";
    }
    body_.insert(0, opening()).append("</svg>\n");
    return with_rests_for_libxml2(std::move(body_));
  }

 private:
  std::string opening() const {
    const auto length = [](Length l) {
      return fmt::format("{:.9g}{}", l.value, l.unit == Unit::px ? "" : name_of(l.unit));
    };
    const Rect& view = page_.view;
    const Vec corner{view.min.x, page_.y_up ? -view.max.y : view.min.y};
    std::string text =
        fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" )"
                    R"(xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" )"
                    R"(width="{}" height="{}" viewBox="{} {} {} {}"{}>)"
                    "\n",
                    length(page_.size.width), length(page_.size.height), decimal_(corner.x), decimal_(corner.y),
                    decimal_(view.size().x), decimal_(view.size().y),
                    page_.to_page(Unit::px).keeps_circles() ? "" : R"( preserveAspectRatio="none")");
    if (!definitions_.empty()) text += "<defs>\n" + definitions_ + "</defs>\n";
    if (page_.background.alpha > 0) {
      text += fmt::format("<rect id=\"background\"{}{}/>\n", box_attributes({corner, corner + view.size()}),
                          color_attributes("fill", "fill-opacity", page_.background));
    }
    return text;
  }

  void write_items(const Items& items) {
    for (const Item& item : items) {
      if (const auto* figure = std::get_if<Figure>(&item)) {
        if (window_.holds(*figure)) {
          write_figure(*figure);
        } else {
          for (const Figure& near : window_.confined(*figure)) write_figure(near);
        }
      } else if (const auto* mosaic = std::get_if<Mosaic>(&item)) {
        write_items(without_seams(*mosaic, page_));
      } else if (const auto* raster = std::get_if<Raster>(&item)) {
        write_raster(*raster, 0, raster->height);
      } else {
        write_group(std::get<Group>(item));
      }
    }
  }

  void write_group(const Group& group) {
    open_group(group);
    write_items(group.items);
    body_ += "</g>\n";
  }

  void open_group(const Group& group) {
    std::string attributes;
    if (group.opacity < 1) attributes += fmt::format(R"( opacity="{:.4g}")", group.opacity);
    if (group.clip) {
      const auto [entry, is_new] = clips_.try_emplace(group.clip);
      if (is_new) entry->second = define_clip({group.clip.get(), 1});
      attributes += entry->second;
    }
    body_ += "<g" + attributes + ">\n";
  }

  void write_figure(const Figure& figure) {
    if (!has_square_caps(figure) || !figure.stroke->visible()) return write_in_parts(figure);
    const double width = figure.stroke->width * figure.stroke->pen.stretch();
    write_in_parts(
        with_dots_lengthened(figure, std::min(dot_share_of_width * width, dot_share_of_pixel * page_.pixel())));
  }

  void write_in_parts(const Figure& figure) {
    const std::size_t start = body_.size();
    write_path(figure);
    const std::size_t bytes = body_.size() - start;
    if (bytes <= longest_attribute) return;
    body_.resize(start);
    for (const Group& parts : split_figure(figure, steps_in_part(figure.path, bytes), page_.view, page_.pixel())) {
      open_group(parts);
      for (const Item& part : parts.items) write_path(std::get<Figure>(part));
      body_ += "</g>\n";
    }
  }

  /// A pen that is not round needs a transform, so the path is then written in the pen's space.
  void write_path(const Figure& figure) {
    const bool stroked = figure.stroke && figure.stroke->visible();
    if (figure.path.empty() || !(stroked || figure.fill.visible())) return;
    const Matrix pen = stroked ? figure.stroke->pen : Matrix(), to_pen = pen.inverse();
    body_ += "<path" + paint_attributes("fill", figure.fill, to_pen);
    if (figure.fill.visible() && figure.rule == FillRule::evenodd) body_ += R"( fill-rule="evenodd")";
    if (stroked) body_ += stroke_attributes(*figure.stroke, to_pen);
    if (pen != Matrix()) body_ += fmt::format(R"( transform="{}")", matrix_text(pen));
    append_data(body_, figure.path, to_pen);
    body_ += "/>\n";
  }

  /// Rows from `first` up to `end`. Where they are halved, the upper half reaches under the lower to hide the seam.
  void write_raster(const Raster& raster, int first, int end) {
    if (raster.pixels.empty()) return;
    const std::string png = write_png({raster.width, end - first}, [&](int top, std::span<std::uint32_t> pixels) {
      const auto rest = std::span(raster.pixels).subspan(static_cast<std::size_t>(first + top) * raster.width);
      std::transform(rest.data(), rest.data() + std::min(rest.size(), pixels.size()), pixels.begin(), premultiplied);
    });
    const std::string data = base64(png);
    if (data.size() > longest_attribute) {
      const int middle = (first + end) / 2, overlap = (end - first) / 16;
      const auto is_opaque = [](Color color) { return color.alpha == 255; };
      write_raster(raster, first, std::ranges::all_of(raster.pixels, is_opaque) ? middle + overlap : middle);
      return write_raster(raster, middle, end);
    }
    Rect box = raster.box;
    box.min.y = std::lerp(raster.box.min.y, raster.box.max.y, 1.0 * first / raster.height);
    box.max.y = std::lerp(raster.box.min.y, raster.box.max.y, 1.0 * end / raster.height);
    body_ += fmt::format("<image{} preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,{}\"/>\n",
                         box_attributes(box), data);
  }

  std::string box_attributes(const Rect& box) const {
    return fmt::format(R"( x="{}" y="{}" width="{}" height="{}")", decimal_(box.min.x), decimal_(box.min.y),
                       decimal_(box.size().x), decimal_(box.size().y));
  }

  std::string stroke_attributes(const Stroke& stroke, const Matrix& to_pen) {
    constexpr std::array caps{"", R"( stroke-linecap="round")", R"( stroke-linecap="square")"};
    constexpr std::array joins{"", R"( stroke-linejoin="round")", R"( stroke-linejoin="bevel")"};
    std::string text = paint_attributes("stroke", stroke.paint, to_pen);
    text += fmt::format(R"( stroke-width="{:.7g}"{}{})", stroke.width, caps[static_cast<std::size_t>(stroke.cap)],
                        joins[static_cast<std::size_t>(stroke.join)]);
    if (stroke.miter_limit != 4) text += fmt::format(R"( stroke-miterlimit="{:.7g}")", stroke.miter_limit);
    if (stroke.dash_period() == 0) return text;
    text += R"( stroke-dasharray=")";
    for (const double length : stroke.dashes) text += fmt::format("{:.9g} ", length);
    text.back() = '"';
    if (stroke.dash_offset != 0) text += fmt::format(R"( stroke-dashoffset="{:.9g}")", stroke.dash_offset);
    return text;
  }

  std::string paint_attributes(const std::string& name, const Paint& paint, const Matrix& to_pen) {
    if (!paint.visible()) return fmt::format(R"( {}="none")", name);
    if (!paint.gradient) return color_attributes(name, name + "-opacity", paint.color);
    const Gradient g = without_extreme_stretch(*paint.gradient);
    constexpr std::array spreads{"pad", "reflect", "repeat"};
    const bool linear = g.kind == Gradient::Kind::linear;
    std::string text = linear ? fmt::format(R"(x1="{}" y1="{}" x2="{}" y2="{}")", g.from.x, g.from.y, g.to.x, g.to.y)
                              : fmt::format(R"(fx="{}" fy="{}" fr="{}" cx="{}" cy="{}" r="{}")", g.from.x, g.from.y,
                                            g.from_radius, g.to.x, g.to.y, g.to_radius);
    text += fmt::format(R"( gradientUnits="userSpaceOnUse" spreadMethod="{}" gradientTransform="{}">)",
                        spreads[static_cast<std::size_t>(g.spread)], matrix_text(to_pen * g.matrix));
    for (const auto& [offset, color] : g.stops) {
      text += fmt::format(R"(<stop offset="{}"{}/>)", offset, color_attributes("stop-color", "stop-opacity", color));
    }
    return fmt::format(R"x( {}="url(#{})")x", name, define(linear ? "linearGradient" : "radialGradient", " " + text));
  }

  /// Returns the attribute that applies all these clips.
  std::string define_clip(std::span<const Clip> clips) {
    if (clips.empty()) return "";
    std::string text = define_clip(clips.subspan(1)) + ">";
    for (const Clip::Part& part : clips.front().parts) {
      const std::string opening =
          "<path" + define_clip(part.clips) + (part.rule == FillRule::evenodd ? R"( clip-rule="evenodd")" : "");
      const auto element = [&](const Path& path) {
        std::string written = opening;
        append_data(written, path, {});
        return written + "/>";
      };
      const Path path = window_.holds(part.path) ? part.path : window_.confined(part.path);
      if (const std::string whole = element(path); whole.size() <= longest_attribute) {
        text += whole;
      } else {
        for (const Path& tile : split_region(path, steps_in_part(path, whole.size()), page_.view, page_.pixel()))
          text += element(tile);
      }
    }
    return fmt::format(R"x( clip-path="url(#{})")x", define("clipPath", text));
  }

  /// `rest` is all that follows an element's id, up to its closing tag. Returns the id; equal elements share one.
  std::string define(std::string_view element, const std::string& rest) {
    const auto [entry, is_new] = ids_.try_emplace(rest, fmt::format("{}{}", element, ids_.size() + 1));
    if (is_new) definitions_ += fmt::format("<{0} id=\"{1}\"{2}</{0}>\n", element, entry->second, rest);
    return entry->second;
  }

  void append_data(std::string& out, const Path& path, const Matrix& matrix) const {
    out += R"( d=")";
    path.for_each([&](const Step& step) {
      const Vec to = matrix(step.to);
      switch (step.verb) {
        case Verb::move:
          return append_command(out, 'M', {to.x, to.y});
        case Verb::line:
          return append_command(out, 'L', {to.x, to.y});
        case Verb::arc:
          return append_arc(out, step.arc().transformed(matrix).on_principal_axes(), to);
        case Verb::close:
          return append_command(out, 'Z', {});
        case Verb::cubic:
          const Vec a = matrix(step.data[0]), b = matrix(step.data[1]);
          append_command(out, 'C', {a.x, a.y, b.x, b.y, to.x, to.y});
      }
    });
    out += '"';
  }

  /// In quarters at most: a reader finds the centre from the ends, which for half a turn magnifies their rounding.
  void append_arc(std::string& out, const Arc& arc, Vec to) const {
    // A reader takes an arc with a radius of 0 for its chord.
    if (norm(arc.v) <= resolution * page_.view.longer_side()) {
      for (const Vec corner : turning_points(arc)) append_command(out, 'L', {corner.x, corner.y});
      return append_command(out, 'L', {to.x, to.y});
    }
    const int parts = std::max(1, static_cast<int>(std::ceil(std::abs(arc.sweep) / (pi / 2) - 1e-9)));
    for (int i = 1; i <= parts; ++i) {
      const Vec end = i == parts ? to : arc.at_angle(arc.angle + arc.sweep * i / parts);
      append_command(out, 'A', {norm(arc.u), norm(arc.v)});
      out += fmt::format(" {:.9g} 0 {} ", arc.frame().keeps_circles() ? 0 : std::atan2(arc.u.y, arc.u.x) * 180 / pi,
                         arc.sweep > 0 ? 1 : 0);
      out += decimal_(end.x) + ' ' + decimal_(end.y);
    }
  }

  void append_command(std::string& out, char letter, std::initializer_list<double> numbers) const {
    out += letter;
    for (const double& number : numbers) {
      if (&number != numbers.begin()) out += ' ';
      decimal_.append(out, number);
    }
  }

  const Page& page_;
  Window window_;
  Decimal decimal_;
  std::string definitions_, body_;
  std::map<std::string, std::string> ids_;
  std::map<std::shared_ptr<const Clip>, std::string> clips_;
};

}  // namespace

std::string to_svg(const Scene& scene, const Page& page) { return SvgWriter(page).write(scene); }

}  // namespace planeflow::render
