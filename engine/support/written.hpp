// Amounts, dates and names as people write them in tables.
#pragma once

#include <optional>
#include <string_view>

namespace planeflow::engine {

/// The one number in `$1,200.50`, `1.200,50 €`, `48%` or `12 kg`; negative in `(45)`. A lone comma before three digits
/// groups them, and any other lone mark is the decimal one.
std::optional<double> amount_in(std::string_view text);

/// Of `2025-06-01`, which a time may follow, `2025/6/1`, `2025-06` or `1.6.2025`.
std::optional<double> days_since_1970(std::string_view text);

/// Below, at or above 0. Runs of digits count as numbers, and the case of a to z only breaks ties.
int compare_naturally(std::string_view a, std::string_view b);

}  // namespace planeflow::engine
