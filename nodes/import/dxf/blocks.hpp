// Where an INSERT puts its block, and whether the blocks of a file can be expanded at all.
#pragma once

#include "nodes/import/dxf/document.hpp"

namespace planeflow::io::dxf {

inline bool is_in_paper_space(const Record& entity) { return entity.integer(67) == 1; }

/// An INSERT: a grid of copies, most often one by one.
class Insertion {
 public:
  explicit Insertion(const Record& insert);

  std::size_t copies() const { return columns_ * rows_; }
  /// That of the block's own coordinates in one copy, given that of the INSERT's.
  Projection view_of(std::size_t copy, const Block& block, const Projection& view) const;

 private:
  const Record& insert_;
  std::size_t columns_, rows_;
};

/// Throws a geometry::Error if a block that model space uses contains itself, or if the copies pass a limit. Takes time
/// in the size of the file, however many those are.
void check_expansion(const Document& document);

}  // namespace planeflow::io::dxf
