// Numbers as spreadsheets print them around the world.
#pragma once

#include <optional>
#include <string_view>

namespace planeflow::io::csv {

/// The number in a cell whose decimal mark is '.' or ','. The other of the two, spaces or apostrophes may group the
/// digits before it in threes, and the minus may be Unicode's.
std::optional<double> parse_cell(std::string_view cell, char decimal_mark);

}  // namespace planeflow::io::csv
