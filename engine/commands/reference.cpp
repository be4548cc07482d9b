// The node reference, from the declarations.
#include "engine/commands/reference.hpp"

#include <algorithm>
#include <iterator>

#include <fmt/core.h>

#include "engine/graph/arguments.hpp"
#include "engine/graph/forms.hpp"
#include "engine/graph/op_advice.hpp"

namespace planeflow::engine {
namespace {

using Kind = Key::Kind;

struct KeyText {
  std::string name, takes, usual, help;
};

struct OpText {
  std::string op, family, help, result;
  std::vector<KeyText> keys;

  std::string summary() const { return help.substr(0, std::min(help.find(". "), help.size() - 1) + 1); }
};

Words in_backticks(Words words) {
  for (std::string& word : words) word = fmt::format("`{}`", word);
  return words;
}

Words names_of(const std::vector<const ValueType*>& types) {
  Words names;
  for (const ValueType* type : types) names.emplace_back(type->name);
  return names;
}

std::string what_it_takes(const Key::Rules& key) {
  const auto counted = [&](const std::string& noun) {
    const std::string count = describe_count(key, noun);
    return count.empty() ? noun + " or list" : count;
  };
  const auto with = [](const std::string& text, const std::string& detail) {
    return detail.empty() ? text : text + ", " + detail;
  };
  // clang-format off
  switch (key.kind) {
    case Kind::number:
      return with(with("number", describe_range(key)), key.units.empty() ? "" : "bare or in " + list_of(key.units, "or"));
    case Kind::integer: return with("whole number", describe_range(key));
    case Kind::flag: return "`true` or `false`";
    case Kind::choice: return list_of(in_backticks(key.words), "or");
    case Kind::text: return "text";
    case Kind::point: return with("`[x, y]`", describe_range(key));
    case Kind::numbers: return with(counted("number"), describe_range(key));
    case Kind::texts: return counted("text");
    case Kind::expression:
      return "expression in " + (key.point_variable.empty() ? list_of(in_backticks(key.variables), "and") : "the point `" + key.point_variable + "`");
    case Kind::per_element: return "expression in `it`" + (key.variables.empty() ? "" : ", " + list_of(in_backticks(key.variables), "and"));
    case Kind::named_per_element: return "`{name: expression in it, ...}`";
    case Kind::input: return with(list_of(names_of(key.types), "or"), describe_count(key, "point"));
    case Kind::layers: return "list of any values";
    case Kind::named_layers: return "`{name: any values, ...}`";
    case Kind::file: return "file";
    case Kind::outputs: return "file or list";
  }
  // clang-format on
  return "";
}

KeyText text_of(const Key::Rules& key) {
  KeyText text{key.name, what_it_takes(key), key.required ? "required" : "", key.help};
  if (key.kind != Kind::choice && !key.words.empty()) text.takes += ", or " + list_of(in_backticks(key.words), "or");
  if (key.default_text) text.usual = "`" + *key.default_text + "`";
  if (key.default_number) {
    text.usual = key.kind != Kind::flag     ? format_number(*key.default_number)
                 : *key.default_number != 0 ? "`true`"
                                            : "`false`";
  }
  if (key.default_number && key.kind == Kind::point) text.usual = fmt::format("`[{0}, {0}]`", text.usual);
  return text;
}

OpText text_of(const Form& form) {
  OpText text{std::string(form.op), "Structure and output", std::string(form.help), std::string(form.result), {}};
  for (const FormKey& key : form.keys) {
    const std::string usual = key.required() ? "required" : key.words.empty() ? "" : "`" + key.words[0] + "`";
    text.keys.push_back({std::string(key.name), std::string(key.takes), usual, std::string(key.help)});
  }
  return text;
}

/// Grouped by family, in the order in which families and ops were registered.
std::vector<OpText> all_ops(const Registry& registry) {
  std::vector<OpText> ops;
  for (const NodeType& type : registry.types()) {
    const std::string result = type.result                 ? std::string(type.result->name)
                               : !type.result_like.empty() ? "the type of `" + type.result_like + "`"
                               : type.choose_result        ? list_of(names_of(type.results), "or")
                                                           : "files";
    ops.push_back({type.op, type.family.empty() ? "Other nodes" : type.family, type.help, result, {}});
    for (const Key& key : type.keys) ops.back().keys.push_back(text_of(key.rules()));
  }
  for (const Form* form : forms_beside(registry)) ops.push_back(text_of(*form));
  std::vector<OpText> grouped;
  while (!ops.empty()) {
    const auto in_family = [family = ops[0].family](const OpText& op) { return op.family == family; };
    std::copy_if(ops.begin(), ops.end(), std::back_inserter(grouped), in_family);
    std::erase_if(ops, in_family);
  }
  return grouped;
}

/// Lines of at most `width`, all but the first indented; the first is taken to start at `indent` too.
std::string wrap(std::string_view text, std::size_t indent, std::size_t width = 100) {
  std::string lines;
  for (std::size_t column = indent; !text.empty();) {
    const std::string_view word = text.substr(0, text.find(' '));
    text.remove_prefix(std::min(word.size() + 1, text.size()));
    const bool fits = column + 1 + word.size() <= width;
    if (!lines.empty()) lines += fits ? " " : "\n" + std::string(indent, ' ');
    column = (fits ? column + 1 : indent) + word.size();
    lines += word;
  }
  return lines + "\n";
}

std::string table_cell(std::string_view text) {
  std::string cell;
  for (const char c : text) cell.append(c == '|' ? "\\" : "").push_back(c);
  return cell;
}

}  // namespace

std::string list_ops(const Registry& registry) {
  const std::vector<OpText> ops = all_ops(registry);
  std::size_t width = 0;
  for (const OpText& op : ops) width = std::max(width, op.op.size());
  std::string text, family;
  for (const OpText& op : ops) {
    if (op.family != family) text += (family.empty() ? "" : "\n") + op.family + "\n";
    family = op.family;
    text += fmt::format("  {:<{}}  {}", op.op, width, wrap(op.summary(), width + 4));
  }
  return text + "\n`planeflow ops OP` shows an op's keys.\n";
}

std::string describe_op(const Registry& registry, const std::string& name) {
  for (const OpText& op : all_ops(registry)) {
    if (op.op != name) continue;
    std::size_t width = 0;
    for (const KeyText& key : op.keys) width = std::max(width, key.name.size());
    std::string text = fmt::format("{} -> {}\n\n{}\n", op.op, op.result, wrap(op.help, 0));
    for (const KeyText& key : op.keys) {
      const std::string usual = key.usual.empty()         ? "optional"
                                : key.usual == "required" ? key.usual
                                                          : "default " + key.usual;
      text += fmt::format("  {:<{}}  {}", key.name, width,
                          wrap(fmt::format("{} ({}; {})", key.help, key.takes, usual), width + 4));
    }
    return text;
  }
  throw Mistake(unknown_op(name, registry));
}

std::string markdown_reference(const Registry& registry) {
  const std::vector<OpText> ops = all_ops(registry);
  std::string contents = "| family | ops |\n| --- | --- |", body, family;
  for (const OpText& op : ops) {
    if (op.family != family) {
      contents += fmt::format("{}\n| {} | ", family.empty() ? "" : " |", op.family);
      body += fmt::format("\n## {}\n", op.family);
    }
    contents += fmt::format("{0}[{1}](#{1})", op.family == family ? ", " : "", op.op);
    family = op.family;
    body +=
        fmt::format("\n### {}\n\n{}\nResult: {}.\n\n| key | takes | default | meaning |\n| --- | --- | --- | --- |\n",
                    op.op, wrap(op.help, 0, 120), op.result);
    for (const KeyText& key : op.keys) {
      body += fmt::format("| `{}` | {} | {} | {} |\n", key.name, key.takes, key.usual, table_cell(key.help));
    }
  }
  return "# Nodes\n\n<!-- Made from the declarations: planeflow ops --markdown > docs/nodes.md -->\n\n"
         "Every op and its keys. [Graphs](graphs.md) says how numbers, texts, points and inputs are written.\n"
         "`planeflow ops OP` shows the same in a terminal.\n\n" +
         contents + " |\n" + body;
}

}  // namespace planeflow::engine
