// Reading a node's keys, and the registry of node types.
#include "engine/node.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/graph/task.hpp"
#include "engine/language/object.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {
namespace {

const Key::Rules* find_key(const NodeType& type, std::string_view name) {
  for (const Key& key : type.keys) {
    if (key.rules().name == name) return &key.rules();
  }
  return nullptr;
}

/// An empty argument if the key is absent.
const Argument& find_argument(const Task& task, std::string_view key) {
  static const Argument absent;
  if (const Argument* argument = task.find(key)) return *argument;
  if (find_key(*task.type, key)) return absent;
  throw std::logic_error(fmt::format("'{}' reads the key '{}', which it does not declare", task.type->op, key));
}

/// While a graph is planned, a node's check stops at the first key that waits for a result.
const Argument& argument_of(const Task& task, std::string_view key) {
  const Argument& argument = find_argument(task, key);
  if (argument.undecided) throw Undecided();
  return argument;
}

void require(bool present, std::string_view key, std::string_view what) {
  if (!present) throw KeyError(key, fmt::format("'{}' needs {} here", key, what));
}

/// What is wrong with a declaration; empty if nothing.
std::string contradiction(const NodeType& type) {
  if (!type.run) return "it has no run function";
  if ((type.result != nullptr) + !type.result_like.empty() + (type.choose_result != nullptr) > 1) {
    return "it declares its result in two ways";
  }
  if (const Key::Rules* like = find_key(type, type.result_like);
      !type.result_like.empty() && (!like || like->kind != Key::Kind::input || !like->required)) {
    return "result_like must name a required input";
  }
  int outputs = 0;
  for (const Key& key : type.keys) {
    const Key::Rules& rules = key.rules();
    if (rules.name == "op" || find_key(type, rules.name) != &rules) return "the key '" + rules.name + "' is taken";
    if (rules.kind == Key::Kind::input && rules.types.empty()) return "the input '" + rules.name + "' accepts no type";
    outputs += rules.kind == Key::Kind::outputs;
  }
  return outputs > 1 ? "it has more than one key of outputs" : "";
}

}  // namespace

bool Arguments::has(std::string_view key) const { return find_argument(task_, key).key != nullptr; }
int Arguments::integer(std::string_view key) const { return static_cast<int>(number(key)); }
bool Arguments::flag(std::string_view key) const { return number(key) != 0; }
std::span<const double> Arguments::numbers(std::string_view key) const { return argument_of(task_, key).numbers; }
std::span<const std::string> Arguments::texts(std::string_view key) const { return argument_of(task_, key).texts; }
std::string_view Arguments::word(std::string_view key) const { return argument_of(task_, key).word; }
std::string_view Arguments::unit(std::string_view key) const { return argument_of(task_, key).unit; }
const ValueType* Arguments::input_type(std::string_view key) const { return argument_of(task_, key).type; }

std::optional<double> Arguments::optional_number(std::string_view key) const {
  const std::span<const double> all = numbers(key);
  return all.empty() ? std::nullopt : std::optional(all[0]);
}

double Arguments::number(std::string_view key) const {
  const std::span<const double> all = numbers(key);
  require(!all.empty(), key, "a number");
  return all[0];
}

const std::string& Arguments::text(std::string_view key) const {
  const std::span<const std::string> all = texts(key);
  require(!all.empty(), key, "a text");
  return all[0];
}

Pair Arguments::point(std::string_view key) const {
  const std::span<const double> all = numbers(key);
  require(all.size() == 2, key, "a point");
  return {all[0], all[1]};
}

const Expression& Arguments::expression(std::string_view key) const {
  require(!expressions(key).empty(), key, "an expression");
  return expressions(key)[0];
}

std::span<const Expression> Arguments::expressions(std::string_view key) const {
  return argument_of(task_, key).expressions;
}

std::span<const ElementExpression> Arguments::element_expressions(std::string_view key) const {
  return argument_of(task_, key).element_expressions;
}

const ElementExpression& Arguments::element_expression(std::string_view key) const {
  const std::span<const ElementExpression> all = element_expressions(key);
  require(!all.empty(), key, "an expression");
  return all[0];
}

bool Arguments::y_up() const { return task_.settings.y_up; }
std::string_view Arguments::units() const { return task_.settings.units; }

void Arguments::fail(std::string_view key, const std::string& message) const { throw KeyError(key, message); }

void Arguments::require_one_of(std::initializer_list<std::string_view> keys) const {
  Words all, given;
  std::string_view last;
  for (const std::string_view key : keys) {
    all.push_back(quote(key));
    if (has(key)) given.push_back(quote(last = key));
  }
  if (given.empty()) fail({}, fmt::format("'{}' needs one of {}", task_.type->op, list_of(all, "or")));
  if (given.size() > 1) fail(last, fmt::format("{} exclude each other; keep one", list_of(given, "and")));
}

void Registry::add(NodeType type) {
  const bool taken = find(type.op) && std::ranges::count(default_ops_, type.op) == 0;
  if (const std::string fault = taken ? "the name is taken" : contradiction(type); !fault.empty()) {
    throw std::logic_error(fmt::format("cannot register the op '{}': {}", type.op, fault));
  }
  if (std::erase(default_ops_, type.op) > 0) {
    *std::ranges::find(types_, type.op, &NodeType::op) = std::move(type);
  } else {
    types_.push_back(std::move(type));
  }
}

void Registry::add_defaults(Registry library) {
  for (NodeType& type : library.types_) {
    if (find(type.op)) continue;
    default_ops_.push_back(type.op);
    types_.push_back(std::move(type));
  }
  if (!previewer_) set_previewer(std::move(library.previewer_));
  if (!painter_) painter_ = std::move(library.painter_);
}

void Registry::set_preview(Preview preview) {
  if (!preview) return set_previewer({});
  set_previewer([draw = std::move(preview)](const ValuePtr& value, const PreviewRequest& request) {
    return draw(value, request.file);
  });
}

void Registry::set_previewer(Previewer previewer) {
  previewer_ = std::move(previewer);
  preview_ = nullptr;
  if (previewer_)
    preview_ = [draw = previewer_](const ValuePtr& value, const std::string& file) { return draw(value, {file}); };
}

const NodeType* Registry::find(std::string_view op) const {
  const auto found = std::find_if(types_.begin(), types_.end(), [&](const NodeType& type) { return type.op == op; });
  return found == types_.end() ? nullptr : &*found;
}

std::vector<NamedLayer> Context::named_layers(std::string_view key) const {
  std::vector<NamedLayer> named;
  std::span<const ValuePtr> rest = layers(key);
  for (const std::string& name : texts(key)) {
    const auto count = static_cast<std::size_t>(numbers(key)[named.size()]);
    named.push_back({name, rest.first(count)});
    rest = rest.subspan(count);
  }
  return named;
}

std::optional<double> Context::tolerance() {
  const Argument* own = task_.find("tolerance");
  return own && !own->numbers.empty() ? own->numbers[0] : graph_tolerance();
}

}  // namespace planeflow::engine
