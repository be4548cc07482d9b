#include "engine/graph/uses.hpp"

#include <algorithm>

#include "engine/graph/forms.hpp"
#include "engine/node.hpp"
#include "engine/support/scoped_value.hpp"

namespace planeflow::engine {
namespace {

using Role = FormKey::Role;

class UseFinder {
 public:
  UseFinder(const GraphFile& file, const Registry& registry, Mentions mentions)
      : file_(file), registry_(registry), mentions_(mentions) {}

  Uses of(Yaml node) && {
    in_input(node, false);
    for (std::vector<NodeIndex>* nodes : {&uses_.sure, &uses_.in_branches}) {
      std::ranges::sort(*nodes);
      nodes->erase(std::unique(nodes->begin(), nodes->end()), nodes->end());
    }
    return std::move(uses_);
  }

 private:
  bool add(std::string_view name) {
    const std::optional<NodeIndex> used = file_.find(name);
    if (!used || std::ranges::count(hidden_, name) > 0) return false;
    (in_branch_ ? uses_.in_branches : uses_.sure).push_back(*used);
    return true;
  }

  void in_input(Yaml value, bool takes_points) {
    if (takes_points && is_pair_of_numbers(value)) return;
    if (value.is_scalar() && !add(value.text())) in_expression(value);
    for (std::size_t i = 0; value.is_list() && i < value.size(); ++i) in_input(value.item(i), takes_points);
    const std::optional<Yaml> op = value.find("op");
    if (!op) return;
    if (const NodeType* type = registry_.find(op->text())) {
      in_op(*type, value);
    } else if (const Form* form = find_form(op->text())) {
      in_form(*form, value);
    }
  }

  void in_op(const NodeType& type, Yaml node) {
    using Kind = Key::Kind;
    for (const Key& key : type.keys) {
      const Kind kind = key.rules().kind;
      const std::optional<Yaml> value =
          is_input(key.rules()) || mentions_ == Mentions::counted ? node.find(key.rules().name) : std::nullopt;
      if (!value) continue;
      if (kind == Kind::named_layers) {
        for (std::size_t i = 0; value->is_mapping() && i < value->size(); ++i) in_input(value->value(i), false);
      } else if (is_input(key.rules())) {
        in_input(*value, point_type_of(key.rules()) != nullptr);
      } else {
        in_expression(*value, kind == Kind::text || kind == Kind::texts || kind == Kind::file || kind == Kind::outputs);
      }
    }
  }

  void in_form(const Form& form, Yaml node) {
    const std::size_t outer = hidden_.size();
    std::vector<std::string_view> for_body;
    for (const FormKey& key : form.keys) {
      const std::optional<Yaml> value = node.find(key.name);
      if (!value) continue;
      if (key.role == Role::name) for_body.push_back(value->text());
      if (key.role == Role::body) hidden_.insert(hidden_.end(), for_body.begin(), for_body.end());
      uses_.has_branch = uses_.has_branch || key.role == Role::branch;
      const ScopedValue branch(in_branch_, in_branch_ || key.role == Role::branch);
      in_form_key(key.role, *value);
    }
    hidden_.resize(outer);
  }

  void in_form_key(Role role, Yaml value) {
    if (role == Role::input || role == Role::body || role == Role::branch) return in_input(value, false);
    if (role == Role::condition || role == Role::values || role == Role::text)
      return in_expression(value, role == Role::text);
    for (std::size_t i = 0; value.is_mapping() && i < value.size(); ++i) {
      const Yaml each = value.value(i);
      const bool takes_nodes =
          role == Role::inputs || each.find("op") || (each.is_scalar() && !parse_number(each.text()));
      takes_nodes ? in_input(each, false) : in_expression(each);
      if (role == Role::loops) hidden_.push_back(value.key(i).text());
    }
  }

  void in_expression(Yaml value, bool is_text = false) {
    if (mentions_ == Mentions::ignored) return;
    for (std::size_t i = 0; i < value.size(); ++i)
      in_expression(value.is_list() ? value.item(i) : value.value(i), is_text);
    const std::string_view text = value.text();
    std::size_t at = is_text ? text.find_first_of("{(") : 0;
    while (at < text.size()) {
      const std::string_view word = text.substr(at, identifier_length(text.substr(at)));
      if (!word.empty() && (at == 0 || text[at - 1] != '.') && !writes_files(word)) add(word);
      at += std::max<std::size_t>(word.size(), 1);
    }
  }

  /// No expression can read such a node, and it must not be kept from running by a word that looks like it.
  bool writes_files(std::string_view name) const {
    const std::optional<NodeIndex> index = file_.find(name);
    std::optional<Yaml> node = index ? std::optional(file_.nodes()[*index].value) : std::nullopt;
    while (node && node->find("each")) node = node->find("each");
    const std::optional<Yaml> op = node ? node->find("op") : std::nullopt;
    const NodeType* type = op ? registry_.find(op->text()) : nullptr;
    return type &&
           std::ranges::any_of(type->keys, [](const Key& key) { return key.rules().kind == Key::Kind::outputs; });
  }

  const GraphFile& file_;
  const Registry& registry_;
  Mentions mentions_;
  std::vector<std::string_view> hidden_;  // by the names of loops
  bool in_branch_ = false;
  Uses uses_;
};

/// Marks all that the marked nodes are sure to use.
void spread(std::vector<bool>& marked, const std::vector<Uses>& uses) {
  std::vector<NodeIndex> left;
  for (NodeIndex node = 0; node < marked.size(); ++node) {
    if (marked[node]) left.push_back(node);
  }
  for (std::size_t done = 0; done < left.size(); ++done) {
    for (const NodeIndex used : uses[left[done]].sure) {
      if (!marked[used]) left.push_back(used);
      marked[used] = true;
    }
  }
}

}  // namespace

Uses find_uses(Yaml node, const GraphFile& file, const Registry& registry, Mentions mentions) {
  return UseFinder(file, registry, mentions).of(node);
}

std::vector<bool> find_conditional_nodes(const GraphFile& file, const Registry& registry) {
  std::vector<Uses> uses;
  std::vector<bool> marked(file.nodes().size());
  for (NodeIndex node = 0; node < marked.size(); ++node) {
    for (const NodeIndex used :
         uses.emplace_back(find_uses(file.nodes()[node].value, file, registry, Mentions::counted)).in_branches) {
      marked[used] = marked[used] || used != node;
    }
  }
  spread(marked, uses);  // all that a branch leads to
  marked.flip();
  spread(marked, uses);  // all that something else does
  marked.flip();
  return marked;
}

}  // namespace planeflow::engine
