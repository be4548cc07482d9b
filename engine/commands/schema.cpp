// A JSON Schema of graph files, from the declarations.
#include <cmath>
#include <limits>

#include "engine/commands/reference.hpp"

namespace planeflow::engine {
namespace {

using Kind = Key::Kind;

Json typed(std::string_view type) { return Json::object().set("type", type); }
Json reference(const std::string& name) { return Json::object().set("$ref", "#/definitions/" + name); }
Json any_of(std::initializer_list<Json> choices) { return Json::object().set("anyOf", Json::array(choices)); }
Json mapping_of(Json value) { return typed("object").set("additionalProperties", std::move(value)); }

Json closed(Json properties, Json required) {
  return typed("object")
      .set("properties", std::move(properties))
      .set("required", std::move(required))
      .set("additionalProperties", false);
}

Json list_of(Json item, std::size_t least, std::size_t most) {
  Json list = typed("array").set("items", std::move(item));
  if (least > 0) list.set("minItems", least);
  if (most < std::numeric_limits<std::size_t>::max()) list.set("maxItems", most);
  return list;
}

/// A text may be an expression or a param, so every key allows one.
Json number_schema(const Key::Rules& key) {
  Json number = Json::object().set("type", Json::array({key.kind == Kind::integer ? "integer" : "number", "string"}));
  if (std::isfinite(key.low)) number.set(key.low_excluded ? "exclusiveMinimum" : "minimum", key.low);
  if (std::isfinite(key.high)) number.set("maximum", key.high);
  return number;
}

Json words_schema(const Key::Rules& key) {
  Json words = Json::array();
  for (const std::string& word : key.words) words.push(word);
  return Json::object().set("enum", std::move(words));
}

Json value_schema(const Key::Rules& key) {
  // clang-format off
  switch (key.kind) {
    case Kind::number: case Kind::integer: case Kind::expression: return number_schema(key);
    case Kind::flag: case Kind::text: case Kind::file: return reference("scalar");
    case Kind::choice: return any_of({words_schema(key), typed("string").set("pattern", "[$]")});
    case Kind::point: return any_of({list_of(number_schema(key), 2, 2), typed("string")});
    case Kind::numbers:
      return any_of({list_of(number_schema(key), key.min_count, key.max_count), key.min_count > 1 ? typed("string") : number_schema(key)});
    case Kind::texts: case Kind::outputs:
      return any_of({list_of(reference("scalar"), key.min_count, key.max_count), reference("scalar")});
    case Kind::per_element: return reference("scalar");
    case Kind::named_per_element: return mapping_of(reference("param"));
    case Kind::input: case Kind::layers: return reference("input");
  }
  // clang-format on
  return true;
}

/// Draft 7 ignores whatever stands beside a $ref, hence the allOf.
Json described(Json schema, std::string_view help) {
  return Json::object().set("description", help).set("allOf", Json::array({std::move(schema)}));
}

Json key_schema(const Key::Rules& key) {
  const bool has_words = key.kind != Kind::choice && !key.words.empty();
  Json schema = described(has_words ? any_of({words_schema(key), value_schema(key)}) : value_schema(key), key.help);
  if (key.default_text) schema.set("default", *key.default_text);
  if (key.default_number)
    schema.set("default", key.kind == Kind::flag ? Json(*key.default_number != 0) : Json(*key.default_number));
  return schema;
}

Json op_schema(const NodeType& type) {
  Json properties = Json::object().set("op", described(true, type.help)), required = Json::array();
  for (const Key& key : type.keys) {
    properties.set(key.rules().name, key_schema(key.rules()));
    if (key.rules().required) required.push(key.rules().name);
  }
  return closed(std::move(properties), std::move(required));
}

Json repeat_schema() {
  const Json scalar = reference("scalar");
  const Json range = closed(Json::object().set("from", scalar).set("to", scalar).set("count", scalar),
                            Json::array({"from", "to", "count"}));
  const Json loops = mapping_of(any_of({reference("param"), range})).set("minProperties", 1);
  return closed(Json::object().set("op", true).set("for", loops).set("each", reference("input")),
                Json::array({"for", "each"}));
}

Json part_schema() {
  Json properties = Json::object().set("op", true).set("file", typed("string")).set("take", reference("scalar"));
  properties.set("params", mapping_of(reference("param"))).set("inputs", mapping_of(reference("input")));
  return closed(std::move(properties), Json::array({"file", "take"}));
}

Json node_schema(const Registry& registry) {
  Json ops = Json::array(), cases = Json::array();
  const auto add = [&](const std::string& op, Json schema) {
    ops.push(op);
    Json is_op = Json::object().set("properties", Json::object().set("op", Json::object().set("const", op)));
    is_op.set("required", Json::array({"op"}));
    cases.push(Json::object().set("if", std::move(is_op)).set("then", std::move(schema)));
  };
  for (const NodeType& type : registry.types()) add(type.op, op_schema(type));
  add("repeat", repeat_schema());
  add("graph", part_schema());
  return typed("object")
      .set("required", Json::array({"op"}))
      .set("properties", Json::object().set("op", Json::object().set("enum", std::move(ops))))
      .set("allOf", std::move(cases));
}

}  // namespace

Json graph_schema(const Registry& registry) {
  const Json scalar = reference("scalar");
  Json definitions = Json::object();
  definitions.set("scalar", Json::object().set("type", Json::array({"number", "string", "boolean"})))
      .set("param", any_of({scalar, typed("array").set("items", reference("param"))}))
      .set("input", any_of({scalar, reference("node"), typed("array").set("items", reference("input"))}))
      .set("node", node_schema(registry));

  const Json names = Json::object().set("pattern", "^[A-Za-z_][A-Za-z0-9_]*$");
  Json properties = Json::object();
  properties.set("planeflow", described(Json::object().set("const", 1), "The version of the format."))
      .set("params",
           described(mapping_of(reference("param")).set("propertyNames", names), "Defaults, changed with --set."))
      .set("tolerance",
           described(number_schema(Key::number("", "").at_least(0).rules()), "The default of every node's tolerance."))
      .set("nodes", described(mapping_of(reference("node")), "The nodes by name, in any order."));

  return closed(std::move(properties), Json::array({"nodes"}))
      .set("$schema", "http://json-schema.org/draft-07/schema#")
      .set("title", "planeflow graph")
      .set("definitions", std::move(definitions));
}

}  // namespace planeflow::engine
