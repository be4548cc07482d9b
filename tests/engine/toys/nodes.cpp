// Nodes that compute with lists of numbers.
#include "tests/engine/toys/nodes.hpp"

#include <numeric>

#include <fmt/format.h>

#include "engine/bytes.hpp"
#include "engine/json.hpp"

namespace planeflow::test {
namespace {

using namespace engine;

ValuePtr make(std::vector<double> items) { return std::make_shared<Numbers>(std::move(items)); }
Key numbers_in() { return Key::input("in", "Numbers.", {&Numbers::kind}); }

std::string printed(const ValuePtr& value) {
  Json json = Json::object().set("type", value->type().name);
  value->describe(json, true);
  return json.dump() + "\n";
}

const std::vector<double>& items_of(const Value& value) { return static_cast<const Numbers&>(value).items; }

Datum total(const Value& value) { return std::accumulate(items_of(value).begin(), items_of(value).end(), 0.0); }

template <std::size_t axis>
Datum coordinate(const Value& value) {
  if (items_of(value).size() != 2) throw std::runtime_error("only two numbers are a point");
  return items_of(value)[axis];
}

/// Each number by itself, with the attribute `sign`, which is null for 0.
class EachNumber final : public Elements {
 public:
  explicit EachNumber(ValuePtr all) : Elements(Numbers::kind), all_(std::move(all)) {}

  std::size_t size() const override { return items_of(*all_).size(); }
  ValuePtr value(std::size_t index) const override { return make({items_of(*all_)[index]}); }
  std::vector<std::string> attribute_names(std::size_t /*index*/) const override { return {"sign"}; }
  std::optional<Datum> attribute(std::size_t index, std::string_view name) const override {
    if (name != "sign") return {};
    const double item = items_of(*all_)[index];
    return item == 0 ? Datum() : Datum(item > 0 ? "plus" : "minus");
  }

 private:
  ValuePtr all_;
};

void add_arithmetic(Registry& registry) {
  registry.add({.op = "list",
                .family = "Sources",
                .help = "Some numbers. As they are given.",
                .result = &Numbers::kind,
                .keys = {Key::numbers("of", "The numbers.")},
                .run = [](Context& node) { return make({node.numbers("of").begin(), node.numbers("of").end()}); },
                .adds_attributes = true});
  registry.add({.op = "each",
                .help = "Works out a number for each.",
                .result = &Numbers::kind,
                .keys = {numbers_in(), Key::per_element("to", "The new number.")},
                .run = [](Context& node) {
                  const EachNumber all(node.value("in"));
                  std::vector<double> items(all.size());
                  for (std::size_t i = 0; i < items.size(); ++i)
                    items[i] = node.element_expression("to").number(&all, i);
                  return make(std::move(items));
                }});
  registry.add({.op = "scale",
                .help = "Multiplies.",
                .result = &Numbers::kind,
                .keys = {numbers_in(), Key::number("factor", "The factor.").above(0).by_default(2)},
                .run = [](Context& node) {
                  std::vector<double> items = node.input<Numbers>().items;
                  for (double& item : items) item *= node.number("factor");
                  return make(std::move(items));
                }});
  registry.add({.op = "sum",
                .help = "Adds up; warns of a sum of 13, and fails at 666.",
                .result = &Numbers::kind,
                .keys = {numbers_in()},
                .run = [](Context& node) {
                  const std::vector<double>& items = node.input<Numbers>().items;
                  const double sum = std::accumulate(items.begin(), items.end(), 0.0);
                  if (sum == 13) node.warn("in", "unlucky");
                  if (sum == 666) throw std::runtime_error("beastly");
                  return make({sum});
                }});
  registry.add({.op = "same",
                .help = "Passes on.",
                .result_like = "in",
                .keys = {Key::input("in", "Any.", {&Numbers::kind, &Table::kind})},
                .run = [](Context& node) { return node.value("in"); }});
  registry.add({.op = "tolerance",
                .help = "The tolerance in force.",
                .result = &Numbers::kind,
                .keys = {Key::number("tolerance", "Its own.").optional()},
                .run = [](Context& node) { return make({node.tolerance().value_or(-1)}); }});
  registry.add({.op = "table",
                .help = "A table of so many rows for each number.",
                .result = &Table::kind,
                .keys = {numbers_in(), Key::integer("rows", "How many.").at_least(0).at_most(1e5).by_default(200)},
                .run = [](Context& node) -> ValuePtr {
                  std::vector<double> rows;
                  for (const double item : node.input<Numbers>().items)
                    rows.insert(rows.end(), node.integer("rows"), item);
                  return std::make_shared<Table>(std::make_shared<Numbers>(std::move(rows)), 0);
                }});
  registry.add({.op = "tag",
                .help = "Adds to a table's tag.",
                .result = &Table::kind,
                .keys = {Key::input("in", "A table.", {&Table::kind}), Key::number("by", "How much.")},
                .run = [](Context& node) -> ValuePtr {
                  const auto& table = node.input<Table>();
                  return std::make_shared<Table>(table.rows, table.tag + node.number("by"));
                }});
}

void add_files(Registry& registry) {
  registry.add({.op = "read",
                .family = "Sources",
                .help = "The first byte of a file.",
                .result = &Numbers::kind,
                .keys = {Key::file("file", "The file.")},
                .run = [](Context& node) { return make({static_cast<double>(node.file("file").bytes.at(0))}); }});
  registry.add({.op = "write",
                .help = "Writes a line for each layer.",
                .keys = {Key::layers("in", "The values."), Key::outputs("file", "The files.")},
                .run = [](Context& node) {
                  std::string text;
                  for (const ValuePtr& layer : node.layers("in")) text += printed(layer);
                  for (std::size_t i = 0; i < node.texts("file").size(); ++i) node.output(i, text);
                  return ValuePtr();
                }});
  registry.set_preview([](const ValuePtr& value, const std::string& file) { return file + " " + printed(value); });
}

/// Has every kind of key, and warns with what it was given.
void add_echo(Registry& registry) {
  const auto no_digits = [](std::string_view text) {
    if (const std::size_t at = text.find_first_of("0123456789"); at != text.npos)
      throw TextError("no digits, please", at);
    if (text == "ink") throw std::runtime_error("no such colour");
  };
  registry.add(
      {.op = "echo",
       .help = "Says what it was given.",
       .result = &Numbers::kind,
       .keys = {Key::text("text", "").optional(), Key::texts("colors", "").check(no_digits).optional(),
                Key::choice("mode", "", {"round", "miter"}).optional(), Key::flag("closed", ""),
                Key::point("center", "").optional(), Key::numbers("box", "").count(4).or_words({"none"}).optional(),
                Key::number("width", "").above(0).units({"mm", "in"}).optional(),
                Key::expression("by", "", {"area", "x"}).or_words({"random"}).optional(),
                Key::input("at", "", {&Numbers::kind}).count(0, 3).optional()},
       .check =
           [](const Arguments& node) {
             if (node.has("mode")) node.require_one_of({"center", "box"});
           },
       .run =
           [](Context& node) {
             std::string said = node.flag("closed") ? "closed" : "";
             for (const char* key : {"text", "colors", "mode"})
               said += fmt::format("{}", fmt::join(node.texts(key), "|"));
             for (const char* key : {"center", "box", "width"})
               said += fmt::format("{}", fmt::join(node.numbers(key), "|"));
             said.append(node.unit("width")).append(node.word("box")).append(node.word("by"));
             if (node.has("by") && node.word("by").empty())
               said += fmt::format("{}", node.expression("by")(Pair{10, 3}));
             if (node.has("at")) said += fmt::format("{}", fmt::join(node.input<Numbers>("at").items, "|"));
             node.warn("<" + said + ">");
             return make({});
           }});
}

}  // namespace

const ValueType Numbers::kind{.name = "numbers",
                              .read =
                                  [](Reader& in) {
                                    ++numbers_read;
                                    return make(in.array<double>());
                                  },
                              .join =
                                  [](std::span<const ValuePtr> values) {
                                    std::vector<double> all;
                                    for (const ValuePtr& value : values) {
                                      const std::vector<double>& items = static_cast<const Numbers&>(*value).items;
                                      all.insert(all.end(), items.begin(), items.end());
                                    }
                                    return make(std::move(all));
                                  },
                              .from_pairs =
                                  [](std::span<const Pair> points) {
                                    std::vector<double> all;
                                    for (const Pair& point : points) all.insert(all.end(), point.begin(), point.end());
                                    return make(std::move(all));
                                  },
                              .fields = {{"count"},
                                         {"total", Field::Kind::number, total},
                                         {"x", Field::Kind::number, coordinate<0>},
                                         {"y", Field::Kind::number, coordinate<1>}},
                              .element_type = &Numbers::kind,
                              .elements = [](const ValuePtr& value) -> std::shared_ptr<const Elements> {
                                return std::make_shared<EachNumber>(value);
                              },
                              .weight = [](const Value& value) { return items_of(value).size(); }};

void Numbers::write(Writer& out) const {
  ++numbers_written;
  out.array(items);
}

void Numbers::describe(Json& json, bool full) const {
  Json list = Json::array();
  for (const double item : items) list.push(item);
  json.set("count", items.size());
  if (full) json.set("items", std::move(list));
}

const ValueType Table::kind{
    .name = "table",
    .read = [](Reader& in) -> ValuePtr {
      auto shared = in.part<Numbers>(Numbers::kind);
      return std::make_shared<Table>(std::move(shared), in.get<double>());
    },
    .conversions = {{&Numbers::kind, [](const Value& value) {
                       const auto& table = static_cast<const Table&>(value);
                       return make({table.tag, table.rows->items.empty() ? 0 : table.rows->items.back()});
                     }}}};

void Table::write(Writer& out) const {
  out.part(rows);
  out.put(tag);
}

void Table::describe(Json& json, bool) const {
  json.set("tag", tag).set("sum", std::accumulate(rows->items.begin(), rows->items.end(), 0.0));
}

Registry toy_nodes() {
  Registry registry;
  add_arithmetic(registry);
  add_files(registry);
  add_echo(registry);
  return registry;
}

}  // namespace planeflow::test
