// Turns the properties of a shape into its Style.
#pragma once

#include <optional>
#include <span>
#include <unordered_map>

#include "nodes/import/svg/budget.hpp"
#include "nodes/import/svg/stylist.hpp"
#include "nodes/values/style.hpp"

namespace planeflow::io::svg {

using GroupPtr = std::shared_ptr<const StyleGroup>;

/// Where an element is drawn.
struct Placement {
  geometry::Affine matrix;  ///< From its user space to the drawing's.
  geometry::Point viewport;
  GroupPtr group;

  friend bool operator==(const Placement&, const Placement&) = default;
};

/// Takes the unit square to the box.
inline geometry::Affine unit_square_to(const geometry::Box& box) {
  return {box.width(), 0, 0, box.height(), box.min.x, box.min.y};
}

class Painter {
 public:
  /// `pixel` is the size of the page's pixel in the drawing's units.
  Painter(Stylist& stylist, Budget& budget, double pixel) : stylist_(stylist), budget_(budget), pixel_(pixel) {}

  /// Whether the style has anything to do with the shape's own outline.
  static bool depends_on_outline(const Properties& properties) {
    return !properties.fill.server.empty() || !properties.stroke.server.empty() || properties.dashes;
  }

  /// Equal styles come out as one object. `paths` are in user space, and so is `bounds`, the box that gradients span.
  StylePtr style(const Element& element, const Properties& properties, const Placement& placement,
                 std::span<const geometry::Path> paths, const geometry::Box& bounds);

 private:
  /// A gradient with all that it takes over through `href`.
  struct Definition {
    std::unordered_map<Name, std::string_view> attributes;
    const std::vector<render::Gradient::Stop>* stops = nullptr;
  };

  render::Paint paint(const Element& element, const PaintValue& value, const Properties& properties,
                      const Placement& placement, const geometry::Box& bounds);
  /// Nothing if it cannot apply to a shape with these bounds.
  std::optional<render::Paint> gradient(const Element& server, geometry::Point viewport, const geometry::Box& bounds);
  const Definition& definition(const Element& server);
  const std::vector<render::Gradient::Stop>& stops(const Element& server);
  render::Stroke stroke(const Element& element, const Properties& properties, const Placement& placement,
                        std::span<const geometry::Path> paths);
  StylePtr shared(Style&& style);

  Stylist& stylist_;
  Budget& budget_;
  double pixel_;
  std::unordered_map<const Element*, Definition> definitions_;
  std::unordered_map<const Element*, std::vector<render::Gradient::Stop>> stops_;
  std::unordered_multimap<std::size_t, StylePtr> styles_;  // by hash
};

}  // namespace planeflow::io::svg
