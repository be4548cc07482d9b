// The rows below a table's header.
#pragma once

#include "nodes/import/csv/rows.hpp"
#include "nodes/import/csv/sheet.hpp"

namespace planeflow::io::csv {

/// Where a table stands in its file.
struct Layout {
  Rows rows;   ///< Just before the first row of data.
  Row header;  ///< Without cells if there is none.
  std::size_t width = 0;
};

/// Steps through the rows of data, leaving out comments and repeats of the header.
class Body {
 public:
  Body(Sheet& sheet, const Layout& layout);

  /// False at the end. Throws a geometry::Error at a quote that is never closed.
  bool next();
  const Row& row() const { return rows_.row(); }
  /// The first row that is surely no comment, as a sample of the rest. Without cells if there is none.
  const Row& model() const { return model_; }

  /// Throws a geometry::Error that says that the row has more cells than the table has columns.
  [[noreturn]] void refuse_width() const;

 private:
  bool is_comment(const Row& row);

  Sheet& sheet_;
  const Layout& layout_;
  Rows rows_;
  Row model_;
};

/// Whether the row is labelled as the sum or mean of those above.
bool is_summary(const Row& row);

}  // namespace planeflow::io::csv
