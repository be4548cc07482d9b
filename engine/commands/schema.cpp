// A JSON Schema of graph files, from the declarations.
#include <cmath>
#include <limits>

#include "engine/commands/reference.hpp"
#include "engine/graph/forms.hpp"
#include "engine/language/builtins.hpp"

namespace planeflow::engine {
namespace {

using Kind = Key::Kind;

Json typed(std::string_view type) { return Json::object().set("type", type); }
Json reference(const std::string& name) { return Json::object().set("$ref", "#/definitions/" + name); }
Json any_of(std::initializer_list<Json> choices) { return Json::object().set("anyOf", Json::array(choices)); }
Json mapping_of(Json value) {
  return typed("object").set("additionalProperties", any_of({std::move(value), typed("null")}));
}

/// To a YAML parser, `{radius: max(a, b)}` has a second key, without a value.
Json closed(Json properties, Json required) {
  return typed("object")
      .set("properties", std::move(properties))
      .set("required", std::move(required))
      .set("additionalProperties", typed("null"));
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

Json words_schema(const Words& words) {
  Json all = Json::array();
  for (const std::string& word : words) all.push(word);
  return Json::object().set("enum", std::move(all));
}

/// Any other text may be a param or an expression. The words are there for editors to offer.
Json choice_schema(const Words& words) { return any_of({words_schema(words), typed("string")}); }

/// To a YAML parser, `[hypot(3, 4), 0]` has three items. So a list is counted only if none has a parenthesis.
Json counted_list(const Json& item, std::size_t least, std::size_t most) {
  const Json parenthesis = typed("string").set("pattern", "[(]");
  return any_of({list_of(item, least, most), typed("array").set("contains", parenthesis)});
}

Json value_schema(const Key::Rules& key) {
  // clang-format off
  switch (key.kind) {
    case Kind::number: case Kind::integer: return number_schema(key);
    case Kind::expression: return key.gives_point ? reference("param") : number_schema(key);
    case Kind::flag: case Kind::text: case Kind::file: return reference("scalar");
    case Kind::choice: return choice_schema(key.words);
    case Kind::point: return any_of({counted_list(number_schema(key), 2, 2), typed("string")});
    case Kind::numbers:
      return any_of({counted_list(number_schema(key), key.min_count, key.max_count), key.min_count > 1 ? typed("string") : number_schema(key)});
    case Kind::texts: case Kind::outputs:
      return any_of({counted_list(reference("scalar"), key.min_count, key.max_count), reference("scalar")});
    case Kind::per_element: return reference("scalar");
    case Kind::named_per_element: return mapping_of(reference("param"));
    case Kind::named_layers: return mapping_of(reference("input"));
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
  Json schema =
      described(has_words ? any_of({words_schema(key.words), value_schema(key)}) : value_schema(key), key.help);
  if (key.default_text) schema.set("default", *key.default_text);
  if (key.default_number && key.kind != Kind::point)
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

Json form_key_schema(const FormKey& key) {
  using enum FormKey::Role;
  const Json scalar = reference("scalar");
  const Json range = closed(Json::object().set("from", scalar).set("to", scalar).set("count", scalar),
                            Json::array({"from", "to", "count"}));
  // clang-format off
  switch (key.role) {
    case text: case condition: case name: return reference("scalar");
    case choice: return choice_schema(key.words);
    case loops: return mapping_of(any_of({scalar, reference("list"), range, reference("node")})).set("minProperties", 1);
    case values: return mapping_of(reference("param"));
    case inputs: return mapping_of(reference("input"));
    case input: case body: case branch: break;
  }
  // clang-format on
  return reference("input");
}

Json form_schema(const Form& form) {
  Json properties = Json::object().set("op", described(true, form.help)), required = Json::array();
  for (const FormKey& key : form.keys) {
    properties.set(key.name, described(form_key_schema(key), key.help));
    if (key.required()) required.push(key.name);
  }
  return closed(std::move(properties), std::move(required));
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
  for (const Form* form : forms_beside(registry)) add(std::string(form->op), form_schema(*form));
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
      .set("list", typed("array").set("items", reference("param")))
      .set("param", any_of({scalar, reference("list"), mapping_of(reference("param"))}))
      .set("input", any_of({scalar, reference("node"), typed("array").set("items", reference("input"))}))
      .set("node", node_schema(registry));

  const Json names = Json::object().set("pattern", "^[A-Za-z_][A-Za-z0-9_]*$|[(),]");
  Json properties = Json::object();
  properties.set("planeflow", described(Json::object().set("const", 1), "The version of the format."))
      .set("params",
           described(mapping_of(reference("param")).set("propertyNames", names), "Defaults, changed with --set."))
      .set("tolerance", described(number_schema(Key::number("", "").at_least(0).rules()),
                                  "The default tolerance of the nodes that approximate."))
      .set("units", described(words_schema(length_units()), "What one drawing unit is."))
      .set("y_up", described(scalar, "Whether y points up in the pictures."))
      .set("functions", described(mapping_of(scalar), "One `name(a, b): expression` for each function."))
      .set("nodes", described(mapping_of(reference("node")), "The nodes by name, in any order."));

  return closed(std::move(properties), Json::array({"nodes"}))
      .set("$schema", "http://json-schema.org/draft-07/schema#")
      .set("title", "planeflow graph")
      .set("definitions", std::move(definitions));
}

}  // namespace planeflow::engine
