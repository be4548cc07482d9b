// What one cell holds: numbers as spreadsheets print them around the world, codes, and marks for what is missing.
#pragma once

#include <optional>
#include <string_view>

namespace planeflow::io::csv {

/// The number in a cell whose decimal mark is '.' or ','. The other of the two, spaces or apostrophes may group the
/// digits before it in threes, and the minus may be Unicode's.
std::optional<double> parse_cell(std::string_view cell, char decimal_mark);
/// With either decimal mark.
bool is_number(std::string_view cell);
/// Digits with a leading zero, such as 01.
bool is_code(std::string_view cell);

/// Such as #N/A or #DIV/0!.
bool is_spreadsheet_error(std::string_view cell);
/// Empty, or what programs and people write for a number that they lack.
bool is_missing(std::string_view cell);
bool is_hex_color(std::string_view cell);
/// What no heading would be: a number, a date, an amount or a colour.
bool is_value(std::string_view cell);

}  // namespace planeflow::io::csv
