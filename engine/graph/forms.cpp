#include "engine/graph/forms.hpp"

#include <algorithm>
#include <array>

#include "engine/node.hpp"

namespace planeflow::engine {
namespace {

std::span<const Form> all_forms() {
  static const std::array forms{repeat_form(), iterate_form(), if_form(), part_form()};
  return forms;
}

}  // namespace

std::vector<const Form*> forms_beside(const Registry& registry) {
  std::vector<const Form*> forms;
  for (const Form& form : all_forms()) {
    if (!registry.find(form.op)) forms.push_back(&form);
  }
  return forms;
}

const Form* find_form(std::string_view op) {
  const auto found = std::ranges::find(all_forms(), op, &Form::op);
  return found == all_forms().end() ? nullptr : &*found;
}

}  // namespace planeflow::engine
