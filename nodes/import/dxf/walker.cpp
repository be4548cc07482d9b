// Goes through model space and its blocks, and gives each entity its layer and its colour.
#include <tuple>

#include <fmt/core.h>

#include "nodes/import/dxf.hpp"
#include "nodes/import/dxf/blocks.hpp"
#include "nodes/import/dxf/colors.hpp"
#include "nodes/import/dxf/entities.hpp"
#include "nodes/import/dxf/limits.hpp"
#include "nodes/import/dxf/spline.hpp"
#include "nodes/import/scanner.hpp"
#include "nodes/values/style.hpp"

namespace planeflow::io {
namespace dxf {
namespace {

/// What an INSERT hands down to the entities of its block.
struct Inherited {
  Projection view;
  std::string layer = "0";  ///< For those on layer 0.
  render::Color color = render::black;
  bool is_hidden = false;
};

class Walker {
 public:
  Walker(TagFile& file, const Document& document) : file_(file), document_(document) {}

  DxfDrawing draw() && {
    for (const Entity& entity : document_.entities()) {
      if (!is_in_paper_space(entity)) {
        add(entity, {});
      } else if (entity.type() != "VIEWPORT") {
        file_.warn(entity.head(), "what is in paper space is skipped");
      }
    }
    if (curves_.empty()) file_.warn(file_.tags().back(), "model space has nothing that can be drawn");
    Table table{curves_.size(), {{"layer", std::move(layers_)}}};
    return {std::move(curves_), std::move(table), document_.millimetres(), file_.warnings()};
  }

 private:
  void add(const Entity& entity, Inherited own) {
    if (entity.type() == "ATTDEF") return;      // only the pattern for a block's ATTRIB
    constexpr std::size_t longest_name = 1024;  // CAD programs allow 255 characters, and each shape gets a copy
    if (std::string name = entity.name(8, "0"); name != "0") own.layer = std::move(name);
    if (own.layer.size() > longest_name) file_.fail(entity.head(), "the name of this entity's layer is too long");
    const Record* layer = document_.layer(own.layer);
    own.color = color_of(entity, layer ? color_of(*layer, render::black, render::black) : render::black, own.color);
    const bool is_frozen = layer && (layer->integer(70) & 1) != 0, is_off = layer && layer->integer(62) < 0;
    own.is_hidden = own.is_hidden || is_frozen || entity.integer(60) == 1;
    if (layer) own.layer = layer->name(2, own.layer);
    if (entity.type() == "INSERT") return insert(entity, own);
    own.is_hidden = own.is_hidden || is_off;  // a block on such a layer still shows what it has on others
    if (std::optional<Figure> figure = read(entity, own.view)) add_shape(entity, std::move(*figure), std::move(own));
  }

  void insert(const Entity& entity, const Inherited& own) {
    constexpr int external_bit = 4;
    const Block* block = document_.block(entity.name(2));
    if (!block || (block->header.integer(70) & external_bit) != 0) {
      return file_.warn(entity.head(), fmt::format("the block '{}' is {}, and is skipped", excerpt(entity.name(2)),
                                                   block ? "another file" : "not defined"));
    }
    const Insertion insertion(entity);
    Inherited copy = own;
    for (std::size_t i = 0; i < insertion.copies(); ++i) {
      copy.view = insertion.view_of(i, *block, own.view);
      for (const Entity& inner : block->entities) add(inner, copy);
    }
  }

  std::optional<Figure> read(const Entity& entity, const Projection& view) {
    const std::string_view type = entity.type();
    std::optional<Figure> figure;
    try {
      figure = figure_of(entity, view);
    } catch (const BrokenSpline& error) {
      file_.warn(entity.head(), fmt::format("a {} is skipped: {}", type, error.what()));
      return std::nullopt;
    }
    if (figure) return figure;
    const bool is_text = type == "TEXT" || type == "MTEXT" || type == "ATTRIB";
    file_.warn(entity.head(), type == "POLYLINE"
                                  ? "a mesh is skipped"
                                  : fmt::format("{} is skipped{}", excerpt(file_.name(entity.head())),
                                                is_text ? "; explode it to curves, or set it with `text`" : ""));
    return std::nullopt;
  }

  void add_shape(const Entity& entity, Figure figure, Inherited own) {
    std::erase_if(figure.paths, [](const geometry::Path& path) { return path.pieces.empty(); });
    if (figure.paths.empty()) return file_.warn(entity.head(), fmt::format("an empty {} is skipped", entity.type()));
    for (const geometry::Path& path : figure.paths) {
      pieces_ += path.pieces.size();
      for (const geometry::Piece& piece : path.pieces) {
        if (!(norm(start(piece)) + norm(end(piece)) + bounds(piece).size() <= max_coordinate))
          file_.fail(entity.head(), fmt::format("this entity reaches beyond the limit of {:g}", max_coordinate));
      }
    }
    if (pieces_ > max_pieces)
      file_.fail(entity.head(), fmt::format("the drawing passes the limit of {} pieces here", max_pieces));
    if (own.is_hidden) {
      file_.warn(entity.head(), fmt::format("what is off, frozen or invisible on the layer '{}' comes with no paint",
                                            excerpt(own.layer)));
    }
    const auto rule = figure.paths.size() > 1 ? geometry::FillRule::evenodd : geometry::FillRule::nonzero;
    curves_.push_back(
        {std::move(figure.paths), rule, style_for(figure.look, own.is_hidden ? render::Color{} : own.color)});
    layers_.push_back(Cell::of_text(std::move(own.layer)));
  }

  const StylePtr& style_for(Look look, render::Color color) {
    StylePtr& style = styles_[{look, color.red, color.green, color.blue, color.alpha}];
    if (!style) {
      const render::Stroke stroke{.paint = color, .cap = look == Look::dot ? render::Cap::round : render::Cap::butt};
      style = look == Look::filled ? filled_style(color) : std::make_shared<const Style>(Style{.stroke = stroke});
    }
    return style;
  }

  TagFile& file_;
  const Document& document_;
  geometry::Curves curves_;
  std::vector<Cell> layers_;
  std::size_t pieces_ = 0;
  std::map<std::tuple<Look, int, int, int, int>, StylePtr> styles_;
};

}  // namespace
}  // namespace dxf

DxfDrawing read_dxf(std::string_view bytes, const std::string& name) {
  dxf::TagFile file(bytes, name);
  const dxf::Document document(file);
  check_expansion(document);
  return dxf::Walker(file, document).draw();
}

}  // namespace planeflow::io
