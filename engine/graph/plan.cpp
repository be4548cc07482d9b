// The tasks that a graph expands to.
#include "engine/graph/plan.hpp"

#include "engine/language/per_element.hpp"

namespace planeflow::engine {

Hash Plan::digest(Argument& argument) {
  StringWriter& out = scratch_;
  out.clear();
  out.array(argument.numbers);
  out.count(argument.texts.size());
  for (const std::string& text : argument.texts) out.text(text);
  for (const Expression& expression : argument.expressions) out.array(expression.steps());
  for (const ElementExpression& each : argument.element_expressions) write_expression(each, out, argument.inputs);
  key_bytes_ += out.view().size();
  out.text(argument.key->name);
  out.text(argument.word);
  out.text(argument.unit);
  out.text(argument.type ? argument.type->name : "");
  out.count(argument.inputs.size());
  for (const TaskId input : argument.inputs) out.text((*this)[input].result->name);
  return hash_of(out.view());
}

TaskId Plan::add(Task task) {
  if (task.is_unique) {
    entries_.emplace_back(std::move(task));
    return size() - 1;
  }
  for (Argument& argument : task.arguments) argument.digest = digest(argument);

  StringWriter& out = scratch_;
  out.clear();
  out.text(task.type->op);
  out.put(task.type == &join_node() || task.is_given());  // a program may have ops of the same names
  out.put(task.settings.y_up);
  out.text(task.settings.units);
  for (const Argument& argument : task.arguments) out.put(argument.digest);
  task.recipe = hash_of(out.view());

  out.put(task.settings.tolerance.value_or(-1));
  for (const Argument& argument : task.arguments) {
    out.array(argument.inputs);
    for (const std::string& path : argument.paths) out.text(path);
  }
  const TaskId id = known_.add(hash_of(out.view()), size());
  if (id == size()) entries_.emplace_back(std::move(task));
  return id;
}

TaskIds Plan::needed_by(const TaskIds& targets) const {
  std::vector<bool> wanted(size());
  for (const TaskId id : targets) wanted[id] = true;
  for (TaskId id = size(); id-- > 0;) {
    if (wanted[id]) (*this)[id].for_each_input([&](TaskId input) { wanted[input] = true; });
  }
  TaskIds needed;
  for (TaskId id = 0; id < size(); ++id) {
    if (wanted[id]) needed.push_back(id);
  }
  return needed;
}

}  // namespace planeflow::engine
