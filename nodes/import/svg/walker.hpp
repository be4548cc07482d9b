// Walks the element tree and draws it.
#pragma once

#include <unordered_map>
#include <vector>

#include "nodes/import/svg/labels.hpp"
#include "nodes/import/svg/painter.hpp"
#include "nodes/import/svg/path_reader.hpp"
#include "nodes/import/svg/selection.hpp"
#include "nodes/import/text/typesetter.hpp"

namespace planeflow::io::svg {

class Walker {
 public:
  /// `pixel` is the size of the page's pixel in the drawing's units.
  Walker(Stylist& stylist, Budget& budget, const Selection& selection, Typesetter& typesetter, double pixel);

  /// In the root's user space, where percentages are of `viewport`.
  geometry::Curves draw_document(geometry::Point viewport);
  /// Of each shape of the document, once it is drawn.
  const std::vector<Origin>& origins() const { return origins_; }

 private:
  enum class Purpose : std::uint8_t { painting, clipping, measuring };

  /// What an element hands down to those inside it.
  struct Context : Placement {
    const Properties* properties = nullptr;
    geometry::Curves* out = nullptr;
    Purpose purpose = Purpose::painting;
    const Element* use = nullptr;  ///< The innermost `use` on the way here.
    bool selected = false;
    int depth = 0;
    Origin origin;
    /// Of the shapes in it that say nothing of their own looks; null until one has been drawn.
    mutable StylePtr plain_style;

    Measures measures() const { return {viewport, properties->text.size}; }
  };

  /// The last group that a clip path made. Plots clip thousands of neighbours alike.
  struct ClipUse {
    Placement placement;
    GroupPtr group;
  };

  void draw(const Element& element, const Context& parent);
  bool is_drawable(const Element& element, const Context& parent);
  void draw_styled(const Element& element, std::span<const Declaration> declarations, const Context& parent,
                   bool selected);
  void draw_content(const Element& element, const Context& context);
  void draw_children(const Element& element, const Context& context);
  void draw_first_choice(const Element& element, const Context& context);
  void draw_use(const Element& element, Context context);
  void draw_viewport(const Element& element, Context context);
  void draw_text(const Element& element, const Context& context);
  void add_shape(const Element& element, std::vector<geometry::Path>&& paths, const Properties& properties,
                 const Context& context, const geometry::Box& bounds);
  void add(const Element& element, geometry::Shape&& shape, const Context& context);

  geometry::Affine own_transform(const Element& element, const Context& context);
  geometry::Box object_bounds(const Element& element, const Context& context);
  void apply_clip(std::string_view reference, const Element& element, Context& context);
  void warn_of_effects(const Element& element, const Properties& properties);

  const Document& document_;
  Stylist& stylist_;
  Budget& budget_;
  const Selection& selection_;
  Typesetter& typesetter_;
  Painter painter_;
  PathReader path_reader_{document_};
  std::vector<const Element*> open_clips_;
  std::unordered_map<const Element*, ClipUse> clip_uses_;
  std::vector<Origin> origins_;
  std::size_t pieces_ = 0;
};

}  // namespace planeflow::io::svg
