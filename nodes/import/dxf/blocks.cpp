#include "nodes/import/dxf/blocks.hpp"

#include <fmt/core.h>

#include "nodes/import/dxf/limits.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io::dxf {
namespace {

constexpr int column_spacing = 44, row_spacing = 45;

/// Copies with no space between them are one.
std::size_t count_along(const Record& insert, int count_code, int spacing_code) {
  return insert.number(spacing_code) != 0 ? std::max(insert.integer(count_code), 1) : 1;
}

class Expansion {
 public:
  explicit Expansion(const Document& document) : document_(document) {}

  struct Size {
    double values = 0;
    std::size_t depth = 0;
  };

  Size of(std::span<const Entity> entities) {
    Size size;
    for (const Entity& entity : entities) {
      if (open_.empty() && is_in_paper_space(entity)) continue;
      double own = values_per_entity + static_cast<double>(entity.tags().size());
      for (const Record& vertex : entity.vertices) own += static_cast<double>(vertex.tags().size());
      if (const Block* block = entity.type() == "INSERT" ? document_.block(entity.name(2)) : nullptr) {
        const Size inner = of(*block, entity);
        own += static_cast<double>(block->header.tags().size());
        own = static_cast<double>(Insertion(entity).copies()) * (own + inner.values);
        size.depth = std::max(size.depth, inner.depth + 1);
      }
      size.values += own;
      if (size.depth > max_nesting) refuse_nesting(entity);
      if (size.values <= max_values) continue;
      entity.file().fail(entity.head(), fmt::format("with its blocks copied, the drawing passes the limit of {:g} "
                                                    "million values here",
                                                    max_values / 1e6));
    }
    return size;
  }

 private:
  Size of(const Block& block, const Record& insert) {
    if (const auto known = sizes_.find(&block); known != sizes_.end()) return known->second;
    if (auto again = std::ranges::find(open_, &block); again != open_.end()) {
      std::string chain;
      for (; again != open_.end(); ++again) chain += excerpt((*again)->header.name(2)) + " -> ";
      insert.file().fail(insert.head(), fmt::format("a block contains itself: {}{}", chain, excerpt(insert.name(2))));
    }
    if (open_.size() == max_nesting) refuse_nesting(insert);
    open_.push_back(&block);
    const Size size = of(block.entities);
    open_.pop_back();
    return sizes_[&block] = size;
  }

  [[noreturn]] static void refuse_nesting(const Record& at) {
    at.file().fail(at.head(), fmt::format("blocks are nested deeper than the limit of {}", max_nesting));
  }

  const Document& document_;
  std::map<const Block*, Size> sizes_;
  std::vector<const Block*> open_;
};

}  // namespace

Insertion::Insertion(const Record& insert)
    : insert_(insert), columns_(count_along(insert, 70, column_spacing)), rows_(count_along(insert, 71, row_spacing)) {}

Projection Insertion::view_of(std::size_t copy, const Block& block, const Projection& view) const {
  const std::size_t column = copy % columns_, row = copy / columns_;
  return view.facing(insert_.normal())
      .moved(insert_.point(10))
      .turned(insert_.number(50))
      .moved({static_cast<double>(column) * insert_.number(column_spacing),
              static_cast<double>(row) * insert_.number(row_spacing)})
      .scaled({insert_.number(41, 1), insert_.number(42, 1), insert_.number(43, 1)})
      .moved(-1 * block.header.point(10));
}

void check_expansion(const Document& document) { Expansion(document).of(document.entities()); }

}  // namespace planeflow::io::dxf
