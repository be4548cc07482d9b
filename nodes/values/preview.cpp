#include "nodes/values/preview.hpp"

#include <set>

#include <fmt/core.h>

#include "nodes/values/drawing.hpp"
#include "nodes/values/numerals.hpp"

namespace planeflow::nodes {
namespace {

using render::Color;
using render::Figure;
using render::Rect;
using render::Vec;

// In pixels.
constexpr double longer_side = 1000;
constexpr double least_side = 240;
constexpr double padding = 40;
constexpr double figure_height = 10;
constexpr double tick_length = 5;
constexpr double least_tick_spacing = 60;
constexpr double ring_radius = 5;

/// With more labels than this, those that do not fit their place would hide the drawing, and are left out.
constexpr std::size_t most_labels_beside = 300;

constexpr Color grid_color{226, 232, 240, 255};
constexpr Color zero_color{170, 181, 197, 255};
constexpr Color axis_color{71, 85, 105, 255};
constexpr Color label_color{20, 80, 220, 255};
constexpr Color end_color{230, 30, 40, 255};

struct Tick {
  double at;
  std::string text;
};

std::vector<Tick> ticks_between(double low, double high, double step) {
  const int last_place = static_cast<int>(std::floor(std::log10(step) + 1e-9));
  const int first_place = static_cast<int>(std::floor(std::log10(std::max({std::abs(low), std::abs(high), step}))));
  const bool plain = last_place >= -6 && first_place < 10;
  const double first = std::ceil(low / step);
  std::vector<Tick> ticks;
  for (int i = 0; (first + i) * step <= high; ++i) {
    const double at = (first + i) * step + 0.0;  // not -0
    ticks.push_back({at, plain ? fmt::format("{:.{}f}", at, std::max(0, -last_place))
                               : fmt::format("{:.{}g}", at, first_place - last_place + 1)});
  }
  return ticks;
}

double widest_label(const std::vector<Tick>& ticks) {
  double widest = 0;
  for (const Tick& tick : ticks) widest = std::max(widest, numeral_width(tick.text) * figure_height);
  return widest;
}

/// The least of 1, 2 or 5 times a power of ten that is not under `least`.
double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

/// The part of the plane that is shown, and the coordinates along its sides of least x and y.
class Plot {
 public:
  Plot(const geometry::Box& bounds, bool y_up) : y_up_(y_up) {
    const geometry::Box box = bounds.empty() ? geometry::Box{{0, 0}, {1, 1}} : bounds;
    const double resolvable = 1e-9 * norm(box.center());
    pixel_ = std::max(box.size() > 0 ? box.size() : 1, resolvable) / (longer_side - 2 * padding);
    const auto half = [&](double extent) { return std::max(least_side, std::ceil(extent / pixel_) + 2 * padding) / 2; };
    const Vec reach = pixel_ * Vec{half(box.width()), half(box.height())};
    area_ = {to_vec(box.center()) - reach, to_vec(box.center()) + reach};

    double step = round_step(least_tick_spacing * pixel_);
    step = round_step(std::max(least_tick_spacing, 1.5 * widest_label(ticks_between(area_.min.x, area_.max.x, step))) *
                      pixel_);
    columns_ = ticks_between(area_.min.x, area_.max.x, step);
    rows_ = ticks_between(area_.min.y, area_.max.y, step);
  }

  render::Page page() const {
    const Vec before{std::ceil(widest_label(rows_)) + 4 * tick_length, figure_height + 4 * tick_length};
    const Vec after{std::ceil(widest_label(columns_) / 2) + tick_length, 3 * tick_length};
    const Rect view{area_.min - pixel_ * before, area_.max + pixel_ * after};
    return render::Page::lay_out(
        {.view = view, .width = render::Length{std::round(view.size().x / pixel_)}, .y_up = y_up_});
  }

  render::Items grid() const {
    render::Path lines, zeros;
    for (const Tick& x : columns_) add_line(x.at == 0 ? zeros : lines, {x.at, area_.min.y}, {x.at, area_.max.y});
    for (const Tick& y : rows_) add_line(y.at == 0 ? zeros : lines, {area_.min.x, y.at}, {area_.max.x, y.at});
    return {stroked(lines, grid_color, 1), stroked(zeros, zero_color, 1)};
  }

  render::Items contents(const Drawable& value) const {
    const Canvas canvas{.view = to_box(area_), .pixel = pixel_, .preview = true};
    auto frame = std::make_shared<const render::Clip>(render::Clip{{{.path = render::Path::rectangle(area_)}}});
    render::Items items;
    items.emplace_back(render::Group{.items = value.draw(canvas), .clip = std::move(frame)});
    return items;
  }

  render::Items marks(const Marks& marks) const {
    render::Items items = rings_around(marks.free_ends, pixel_);
    const render::Path numbers = labels(marks.labels);
    items.emplace_back(stroked(numbers, render::white, 4.5));
    items.emplace_back(stroked(numbers, label_color, 1.4));
    return items;
  }

  render::Items axes() const {
    render::Path path = render::Path::rectangle(area_);
    const double tick = tick_length * pixel_, height = figure_height * pixel_;
    for (const auto& [x, text] : columns_) {
      add_line(path, {x, area_.min.y}, {x, area_.min.y - tick});
      append_numeral(path, text, {x, area_.min.y - 2 * tick - height / 2}, height, y_up_);
    }
    for (const auto& [y, text] : rows_) {
      add_line(path, {area_.min.x, y}, {area_.min.x - tick, y});
      append_numeral(path, text, {area_.min.x - 2 * tick - numeral_width(text) * height / 2, y}, height, y_up_);
    }
    return {stroked(path, axis_color, 1.2)};
  }

 private:
  static void add_line(render::Path& path, Vec from, Vec to) {
    path.move_to(from);
    path.line_to(to);
  }

  Figure stroked(render::Path path, Color color, double pixels) const {
    const render::Stroke pen{color, pixels * pixel_, render::Cap::round, render::Join::round};
    return {.path = std::move(path), .stroke = std::make_shared<const render::Stroke>(pen)};
  }

  /// A number stands on its point if there is room, else beside a dot there. None overlaps another.
  render::Path labels(std::vector<Marks::Label> labels) const {
    std::sort(labels.begin(), labels.end(),
              [](const auto& a, const auto& b) { return a.room != b.room ? a.room > b.room : a.number < b.number; });
    const double height = figure_height * pixel_;
    render::Path path;
    std::set<std::pair<int, int>> taken;
    for (const Marks::Label& label : labels) {
      const std::string text = std::to_string(label.number);
      const Vec half{numeral_width(text) * height / 2, height / 2};
      const bool fits = label.room >= std::max(half.x, half.y);
      if (!fits && labels.size() > most_labels_beside) continue;
      const Vec centre = to_vec(label.at) + (fits ? Vec() : Vec{half.x + height / 2, -height});
      if (!claim(taken, {centre - half, centre + half})) continue;
      append_numeral(path, text, centre, height, y_up_);
      if (!fits) path.append(render::Path::circle(to_vec(label.at), pixel_));
    }
    return path;
  }

  /// Takes the cells of a coarse grid under a rectangle, unless one of them is taken already.
  bool claim(std::set<std::pair<int, int>>& taken, const Rect& rect) const {
    const double cell = figure_height * pixel_ / 2;
    const Vec low = 1 / cell * (rect.min - area_.min), high = 1 / cell * (rect.max - area_.min);
    std::vector<std::pair<int, int>> cells;
    for (int y = static_cast<int>(low.y); y <= high.y; ++y) {
      for (int x = static_cast<int>(low.x); x <= high.x; ++x) cells.emplace_back(x, y);
    }
    if (std::any_of(cells.begin(), cells.end(), [&](const auto& each) { return taken.contains(each); })) return false;
    taken.insert(cells.begin(), cells.end());
    return true;
  }

  bool y_up_;
  Rect area_;
  double pixel_;
  std::vector<Tick> columns_, rows_;
};

}  // namespace

render::Items rings_around(std::span<const geometry::Point> ends, double pixel) {
  const auto pen = std::make_shared<const render::Stroke>(render::Stroke{end_color, 1.5 * pixel});
  render::Items items;
  for (const geometry::Point end : ends)
    items.emplace_back(Figure{.path = render::Path::circle(to_vec(end), ring_radius * pixel), .stroke = pen});
  return items;
}

Preview preview(std::span<const Drawable* const> layers, const std::optional<geometry::Box>& view, bool y_up) {
  geometry::Box bounds;
  for (const Drawable* layer : layers) bounds.add(layer->bounds());
  const Plot plot(view.value_or(bounds), y_up);
  render::Items contents;
  Marks marks;
  for (const Drawable* layer : layers) {
    std::ranges::move(plot.contents(*layer), std::back_inserter(contents));
    const Marks own = layer->marks();
    std::ranges::copy_if(own.labels, std::back_inserter(marks.labels),
                         [&](const Marks::Label& label) { return !view || view->contains(label.at); });
    std::ranges::copy_if(own.free_ends, std::back_inserter(marks.free_ends),
                         [&](geometry::Point end) { return !view || view->contains(end); });
  }
  Preview result{.page = plot.page()};
  result.scene.layers.push_back(plot.grid());
  result.scene.layers.push_back(std::move(contents));
  result.scene.layers.push_back(plot.marks(marks));
  result.scene.layers.push_back(plot.axes());
  return result;
}

}  // namespace planeflow::nodes
