#include "nodes/ops/elements/matching.hpp"

#include <map>

#include <fmt/core.h>

#include "engine/support/words.hpp"
#include "nodes/values/table.hpp"

namespace planeflow::nodes {
namespace {

using engine::Datum;
using engine::quote;

std::string written(const Datum& key) {
  if (const auto* text = std::get_if<std::string>(&key)) return quote(*text);
  if (const auto* point = std::get_if<engine::Pair>(&key)) return fmt::format("({:g}, {:g})", (*point)[0], (*point)[1]);
  const auto* number = std::get_if<double>(&key);
  return number ? engine::format_number(*number) : "no value";
}

std::optional<double> number_in(const Datum& key) {
  const auto* text = std::get_if<std::string>(&key);
  return text ? engine::parse_number(*text) : std::nullopt;
}

/// Finds rows by a column. One file often has as a text what another has as a number, so a number also matches the
/// texts that spell it; but two texts match only if they are the same.
class RowIndex {
 public:
  struct Found {
    std::size_t row = AttributeTable::no_row;
    bool has_double = false;
  };

  explicit RowIndex(const AttributeColumn& column) {
    for (std::size_t row = 0; row < column.size(); ++row) {
      Datum key = column[row];
      if (const auto number = number_in(key)) add(spelt_, *number, row);
      if (key != Datum()) add(rows_, std::move(key), row);
    }
  }

  Found operator[](const Datum& key) const {
    if (const auto same = rows_.find(key); same != rows_.end()) return same->second;
    const std::optional<double> number = number_in(key);
    const Rows& others = number ? rows_ : spelt_;
    const auto found = others.find(number ? Datum(*number) : key);
    return found == others.end() ? Found() : found->second;
  }

 private:
  using Rows = std::map<Datum, Found>;

  static void add(Rows& rows, Datum key, std::size_t row) {
    const auto [entry, is_new] = rows.try_emplace(std::move(key), Found{row});
    entry->second.has_double = !is_new;
  }

  Rows rows_, spelt_;
};

/// The first few of the keys that something is wrong with.
class Culprits {
 public:
  void add(const Datum& key) {
    constexpr std::size_t most_shown = 3;
    ++count_;
    if (is_cut_ || std::ranges::count(shown_, written(key)) > 0) return;
    is_cut_ = shown_.size() == most_shown;
    shown_.push_back(is_cut_ ? "more" : written(key));
  }

  std::size_t count() const { return count_; }
  std::string listed() const { return engine::list_of(shown_, "and"); }

 private:
  engine::Words shown_;
  std::size_t count_ = 0;
  bool is_cut_ = false;
};

}  // namespace

AttributeTable matching_rows(Context& node, const engine::Elements& elements) {
  const AttributeTable& table = node.input<TableValue>("from").table();
  const std::string &name = node.texts("match").front(), &heading = node.texts("match").back();
  const AttributeColumn* column = table.find(heading);
  if (!column) {
    node.fail("match",
              "the table has no column " + quote(heading) + engine::suggest(heading, table.names(), "columns"));
  }
  const RowIndex index(*column);
  std::vector<std::size_t> rows(elements.size());
  Culprits unmatched, doubled;
  bool any_has_key = false;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    std::optional<Datum> own = elements.attribute(i, name);
    if (!own && name == "index") own = static_cast<double>(i);
    any_has_key |= own.has_value();
    const Datum key = std::move(own).value_or(Datum());
    const RowIndex::Found found = index[key];
    rows[i] = found.row;
    if (found.row == AttributeTable::no_row) unmatched.add(key);
    if (found.has_double) doubled.add(key);
  }

  if (!any_has_key && !rows.empty()) {
    node.fail("match", "no element of `in` has the attribute " + quote(name) +
                           engine::suggest(name, elements.attribute_names(0), "attributes"));
  }
  if (unmatched.count() > 0) {
    node.warn("match",
              fmt::format("the table has no row for {} of the {}: those with {} as their {}", unmatched.count(),
                          engine::count_of(rows.size(), "element"), unmatched.listed(), quote(name)));
  }
  if (doubled.count() > 0) {
    node.warn("from", fmt::format("the table has several rows with {} as their {}; the first is taken",
                                  doubled.listed(), quote(heading)));
  }
  AttributeTable matched = table.chosen(rows);
  std::erase_if(matched.columns, [&](const AttributeColumn& each) { return each.name == name; });
  return matched;
}

}  // namespace planeflow::nodes
