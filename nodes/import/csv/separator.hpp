// Finds what separates a table's cells.
#pragma once

#include <string_view>

namespace planeflow::io::csv {

/// As Rows takes it: "\n" if the table has one column.
char find_separator(std::string_view text);

}  // namespace planeflow::io::csv
