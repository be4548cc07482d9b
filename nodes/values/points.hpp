// The value `points`: places, with what their node found out about each.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "nodes/values/drawable.hpp"

namespace planeflow::nodes {

/// One field of every point, as `inspect --full` shows it.
struct Fact {
  enum class Form : std::uint8_t {
    number,      ///< null if not finite
    index,       ///< a whole number; null if negative
    flag,        ///< true unless 0
    word,        ///< an index into `words`
    pair,        ///< two numbers a point
    index_pair,  ///< two indices a point
  };

  std::string name;
  Form form = Form::number;
  std::vector<double> values;  ///< One or two a point.
  std::vector<std::string> words;
};

class PointsValue final : public Drawable {
 public:
  static const engine::ValueType kind;

  /// `styles` is empty, or has one for each point.
  explicit PointsValue(std::vector<geometry::Point> points, std::vector<Fact> facts = {},
                       std::vector<StylePtr> styles = {});

  const std::vector<geometry::Point>& points() const { return points_; }
  const std::vector<Fact>& facts() const { return facts_; }
  StylePtr style(std::size_t point) const { return styles_.empty() ? nullptr : styles_[point]; }

  void write(engine::Writer& out) const override;
  void describe(engine::Json& json, bool full) const override;
  geometry::Box bounds() const override;
  /// As dots five strokes across.
  render::Items draw(const Canvas& canvas) const override;
  Marks marks() const override;
  engine::ValuePtr restyled(const StyleChange& change) const override;
  /// Without the facts, which were about other places.
  engine::ValuePtr transformed(const geometry::Affine& matrix) const override;

 private:
  std::vector<geometry::Point> points_;
  std::vector<Fact> facts_;
  std::vector<StylePtr> styles_;
};

engine::ValuePtr make_points(std::vector<geometry::Point> points, std::vector<Fact> facts = {});

}  // namespace planeflow::nodes
