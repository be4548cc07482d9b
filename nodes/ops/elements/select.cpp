// Nodes that work out an expression for each element: select and attribute.
#include <numeric>

#include <fmt/core.h>

#include "engine/support/written.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/ops/elements/matching.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/values/collection.hpp"
#include "nodes/values/map.hpp"
#include "nodes/values/table.hpp"

namespace planeflow::nodes {
namespace {

using engine::Datum;
using engine::Elements;
using Form = AttributeColumn::Form;
using Indices = std::vector<std::size_t>;

/// Some fields take long, so a few elements are still spread over the threads.
std::size_t elements_per_task(std::size_t count) { return std::clamp<std::size_t>(count / 256, 1, 1024); }

Indices all_indices(const Elements& elements) {
  Indices indices(elements.size());
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

/// False if the column cannot hold this result.
bool store_compactly(const Datum& result, AttributeColumn& column, std::size_t row) {
  if (const auto* number = std::get_if<double>(&result); number && column.form == Form::number) {
    column.values[row] = *number;
    return true;
  }
  const auto* point = std::get_if<engine::Pair>(&result);
  if (!point || column.form != Form::pair || !std::isfinite((*point)[0] + (*point)[1])) return false;
  std::ranges::copy(*point, &column.values[2 * row]);
  return true;
}

/// Evaluates each element once. If all give numbers or all points, which is the common case, the column is compact and
/// takes a fifth of the memory.
AttributeColumn column_of(const engine::ElementExpression& expression, const Elements& elements,
                          const Indices& indices) {
  if (indices.empty()) return {};
  const std::size_t count = indices.size(), chunk = elements_per_task(count);
  const Datum first = expression(&elements, indices.front());
  const auto result_in = [&](std::size_t row) { return row == 0 ? first : expression(&elements, indices[row]); };
  AttributeColumn any;
  if (std::holds_alternative<std::string>(first)) {
    any.cells.resize(count);
    geometry::parallel_for(count, chunk, [&](std::size_t row) { any.cells[row] = result_in(row); });
    return any;
  }

  const bool has_points = std::holds_alternative<engine::Pair>(first);
  AttributeColumn compact{.form = has_points ? Form::pair : Form::number,
                          .values = std::vector<double>(has_points ? 2 * count : count)};
  using Misfit = std::pair<std::size_t, Datum>;
  std::vector<Misfit> misfits =
      geometry::parallel_collect<Misfit>(count, chunk, [&](std::size_t row, std::vector<Misfit>& out) {
        if (Datum result = result_in(row); !store_compactly(result, compact, row))
          out.emplace_back(row, std::move(result));
      });
  if (misfits.empty()) return compact;
  any.cells.reserve(count);
  for (std::size_t row = 0; row < count; ++row) any.cells.push_back(compact[row]);
  for (auto& [row, result] : misfits) any.cells[row] = std::move(result);
  return any;
}

Indices where(const Arguments& node, const Elements& elements) {
  const engine::ElementExpression& condition = node.element_expression("where");
  return geometry::parallel_collect<std::size_t>(
      elements.size(), elements_per_task(elements.size()), [&](std::size_t i, Indices& out) {
        const double truth = condition.number(&elements, i);
        if (std::isnan(truth)) {
          node.fail(
              "where",
              fmt::format("for element {}: this is not a number; look for 0 / 0, or the root of a negative number", i));
        }
        if (truth != 0) out.push_back(i);
      });
}

/// The places of the `limit` least of `count` keys, in order.
Indices least_places(std::size_t count, std::size_t limit, const auto& compare) {
  const auto is_before = [&](std::size_t a, std::size_t b) {
    const std::partial_ordering order = compare(a, b);
    return order == 0 ? a < b : order < 0;
  };
  Indices places(count);
  std::iota(places.begin(), places.end(), 0);
  std::ranges::nth_element(places, places.begin() + static_cast<std::ptrdiff_t>(limit), is_before);
  places.resize(limit);
  std::ranges::sort(places, is_before);
  return places;
}

Indices first_sorted(const Arguments& node, const Elements& elements, const Indices& indices, std::size_t limit) {
  const AttributeColumn keys = column_of(node.element_expression("sort"), elements, indices);
  const auto as_numbers = [&](std::size_t a, std::size_t b) { return keys.values[a] <=> keys.values[b]; };
  const auto as_data = [&](std::size_t a, std::size_t b) -> std::partial_ordering {
    if (keys.form != Form::any) return keys[a] <=> keys[b];
    const auto *first = std::get_if<std::string>(&keys.cells[a]), *second = std::get_if<std::string>(&keys.cells[b]);
    if (first && second) return engine::compare_naturally(*first, *second) <=> 0;
    return keys.cells[a] <=> keys.cells[b];
  };
  Indices order = keys.form == Form::number ? least_places(indices.size(), limit, as_numbers)
                                            : least_places(indices.size(), limit, as_data);
  for (std::size_t& place : order) place = indices[place];
  return order;
}

ValuePtr run_select(Context& node) {
  const auto elements = collection_of(node.value("in"));
  Indices indices = node.has("where") ? where(node, *elements) : all_indices(*elements);
  const std::size_t limit =
      node.has("limit") ? std::min<std::size_t>(indices.size(), node.integer("limit")) : indices.size();
  if (node.has("sort")) indices = first_sorted(node, *elements, indices, limit);
  indices.resize(limit);
  return elements->chosen(indices);
}

/// Elements as they will be with the attributes that `attribute` has worked out so far.
class Extended final : public Elements {
 public:
  Extended(const Elements& base, const AttributeTable& more) : Elements(base.type()), base_(base), more_(more) {}

  std::size_t size() const override { return base_.size(); }
  ValuePtr value(std::size_t index) const override { return base_.value(index); }
  Datum field(std::size_t index, const engine::Field& field) const override { return base_.field(index, field); }

  std::optional<Datum> attribute(std::size_t index, std::string_view name) const override {
    std::optional<Datum> added = more_.cell(index, name);
    if (added && *added != Datum()) return added;
    std::optional<Datum> old = base_.attribute(index, name);
    return old ? old : added;
  }

  std::vector<std::string> attribute_names(std::size_t index) const override {
    std::vector<std::string> names = base_.attribute_names(index);
    std::erase_if(names, [&](const std::string& name) { return more_.find(name) != nullptr; });
    for (const AttributeColumn& column : more_.columns) names.push_back(column.name);
    return names;
  }

 private:
  const Elements& base_;
  const AttributeTable& more_;
};

ValuePtr run_attribute(Context& node) {
  const auto elements = collection_of(node.value("in"));
  AttributeTable more = node.has("from") ? matching_rows(node, *elements) : AttributeTable{elements->size()};
  const Indices all = all_indices(*elements);
  const auto names = node.texts("set");
  for (std::size_t i = 0; i < names.size(); ++i) {
    AttributeTable one{more.rows};
    one.columns.push_back(column_of(node.element_expressions("set")[i], Extended(*elements, more), all));
    one.columns.back().name = names[i];
    more.overlay(std::move(one));
  }
  return elements->with_attributes(std::move(more));
}

void check_attribute(const Arguments& node) {
  if (!node.has("set") && !node.has("from")) node.fail({}, "say what to add: give `set`, or `from` and `match`");
  if (node.has("from") && !node.has("match")) node.fail("from", "give `match`: the column that says whose row it is");
  if (node.has("match") && !node.has("from")) node.fail("match", "give `from`: the table to look in");
}

}  // namespace

void add_select_nodes(Registry& registry) {
  const Key in = Key::input("in", "Shapes, points, the faces of a map, or rows.",
                            {&CurvesValue::kind, &PointsValue::kind, &MapValue::kind, &TableValue::kind});
  registry.add({.op = "select",
                .family = family::elements,
                .help = "Some of the elements, perhaps in another order, with a new `index`. Of a map it gives faces "
                        "as curves, each in its colour.",
                .choose_result = [](const Arguments& node) { return node.input_type("in")->element_type; },
                .results = {&CurvesValue::kind, &PointsValue::kind, &TableValue::kind},
                .keys = {in, Key::per_element("where", "Only those for which this is true.").optional(),
                         Key::per_element("sort",
                                          "In rising order of this number or text; `-it.area` puts the largest first. "
                                          "Ties keep their order. In texts, `a9` comes before `A10`.")
                             .optional(),
                         Key::integer("limit", "Only the first so many.").at_least(0).optional()},
                .run = run_select});
  registry.add({.op = "attribute",
                .family = family::elements,
                .help = "The same value, with more attributes on its elements. Those of the same name are replaced.",
                .result_like = "in",
                .keys = {in,
                         Key::named_per_element(
                             "set", "Numbers, points or texts. Each may read those before it, and those of `from`.")
                             .optional(),
                         Key::input("from", "A table. Each element gets the row whose `match` equals its own.",
                                    {&TableValue::kind})
                             .optional(),
                         Key::texts("match",
                                    "The name of an attribute and of a column; or `[attribute, column]`. A number also "
                                    "matches a text that spells it.")
                             .count(1, 2)
                             .optional()},
                .check = check_attribute,
                .run = run_attribute,
                .adds_attributes = true});
}

}  // namespace planeflow::nodes
