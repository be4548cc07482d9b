// Finds a table's header among titles and comments, or that it has none.
#pragma once

#include "nodes/import/csv/body.hpp"

namespace planeflow::io::csv {

/// Warns where the header is a guess.
Layout find_layout(Sheet& sheet, char separator);

}  // namespace planeflow::io::csv
