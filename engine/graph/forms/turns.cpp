#include "engine/graph/forms/turns.hpp"

#include <fmt/core.h>

#include "engine/language/members.hpp"
#include "engine/language/result.hpp"
#include "engine/support/limits.hpp"

namespace planeflow::engine {
namespace {

double read_count(const Term& term) {
  const double count = term.number();
  if (count < 0)
    throw Mistake(term.yaml.place(), fmt::format("a count must be at least 0, but is {}", format_number(count)));
  return count > limits::nodes ? count : term.integer();
}

Term range_key(const Term& range, std::string_view key, std::string_view example) {
  if (const auto value = range.yaml.find(key)) return {*value, range.scope};
  throw Mistake(range.yaml.place(), fmt::format("a range needs the key '{0}', as in {0}: {1}", key, example));
}

/// In a rehearsal, a number that has no mistake in it need not be known.
double or_any(bool rehearsing, const auto& read) {
  try {
    return read();
  } catch (const Undecided&) {
    if (!rehearsing) throw;
    return 1;
  }
}

}  // namespace

FormKey loops_key() {
  return {"for", FormKey::Role::loops, "`{name: values, ...}`", "{i: 12}",
          "`{i: 12}` counts from 0 to 11, `{r: [1, 2, 5]}` goes through a list, `{u: {from: 0, to: 1, count: 5}}` "
          "spaces numbers evenly, and `{cell: cells}` goes through the elements of a node. Several names nest."};
}

Yaml loops_of(Yaml node) {
  const Yaml loops = *node.find("for");
  if (!loops.is_mapping()) {
    throw Mistake(loops.place(), fmt::format("'for' takes {{name: values, ...}}, not {}", loops.describe()));
  }
  if (loops.size() == 0) throw Mistake(loops.place(), "'for' needs a name and its values, as in {i: 12}");
  for (std::size_t i = 0; i < loops.size(); ++i) check_param_name(loops.key(i));
  return loops;
}

Turns::Turns(Planner& planner, Yaml loops, std::size_t level, const Site& site)
    : name_(loops.key(level)), values_(loops.value(level)) {
  const auto inner = [&] { return site.within(fmt::format(".{}", name_.text())); };
  if (values_.find("op")) in_place_ = planner.expand_node(values_, inner());
  const bool lists_nodes = values_.is_list() && values_.size() > 0 && values_.item(0).find("op");
  for (std::size_t i = 0; lists_nodes && i < values_.size(); ++i) {
    planner.give_name(
        listed_.emplace_back(planner.expand_input(values_.item(i), inner().within(fmt::format("[{}]", i)))));
  }
}

double Turns::read_values(Planner& planner, const Site& site) {
  if (!listed_.empty()) return static_cast<double>(listed_.size());
  const Term term = site.term(values_);
  const bool rehearsing = planner.rehearsing();
  if (values_.is_mapping() && !in_place_) {
    check_keys(values_, {"from", "to", "count"}, "a range");
    source_ = Range{or_any(rehearsing, [&] { return range_key(term, "from", "0").number(); }),
                    or_any(rehearsing, [&] { return range_key(term, "to", "1").number(); })};
    return or_any(rehearsing, [&] { return read_count(range_key(term, "count", "5")); });
  }
  const std::string_view text = values_.text();
  const auto node =
      !values_.is_scalar() || term.names_param() || parse_number(text) ? std::nullopt : site.instance->find_node(text);
  return term.placing([&]() -> double {
    const Object values = settled(in_place_ ? NodeName{site.instance, "for", {}, *in_place_}
                                  : node    ? NodeName{site.instance, text, node, {}}
                                            : term.object());
    if (const auto* list = std::get_if<ListPtr>(&values); list && !(*list)->is_record()) {
      return static_cast<double>(source_.emplace<ListPtr>(*list)->items.size());
    }
    if (const auto* result = std::get_if<ResultPtr>(&values)) {
      return static_cast<double>(source_.emplace<ResultPtr>(*result)->elements().size());
    }
    if (std::holds_alternative<Element>(values)) {
      throw Misuse(fmt::format("{} is one element; for its pieces or subpaths, loop over a `split` of it", quote(text)),
                   true);
    }
    const auto* unknown = std::get_if<Unknown>(&values);
    if (!unknown) return read_count(term);
    if (!rehearsing) throw Undecided();
    source_ = element_of(*unknown);
    return 1;
  });
}

void Turns::read(Planner& planner, const Site& site) {
  const double count = read_values(planner, site);
  if (planner.rehearsing()) {
    // A number of a loop has an index too, which a plain unknown number lacks.
    if (!std::holds_alternative<Unknown>(source_)) source_ = Unknown{};
    count_ = 1;
    return;
  }
  // Where elements are counted, one turn's count says nothing of the next one's.
  const bool varies = std::holds_alternative<ResultPtr>(source_);
  const double total = varies ? static_cast<double>(planner.nodes()) + count : site.turns * count;
  if (total > limits::nodes) {
    planner.refuse(values_.place(),
                   fmt::format("the counts of this loop and those around it {} to {}, past the limit of {} repeats",
                               varies ? "come" : "multiply", format_number(total), limits::nodes),
                   site);
  }
  count_ = static_cast<std::size_t>(count);
}

Site Turns::bound(BindingPtr binding, const std::string& label, const std::string& remark, const Site& site) const {
  Site inner = site.with(name_.text(), std::move(binding));
  inner.label = fmt::format("{}[{}={}]", site.label, name_.text(), label);
  inner.trail =
      std::make_shared<Trail>(Remark{name_.place(), fmt::format("when {} is {}", name_.text(), remark)}, site.trail);
  inner.turns *= static_cast<double>(count_);
  return inner;
}

Site Turns::turn(std::size_t index, const Site& site) const {
  if (!listed_.empty()) {
    const std::string shown = fmt::format("item {}", index);
    return bound(std::make_shared<const Binding>(NodeName{site.instance, name_.text(), {}, listed_[index]}, index),
                 shown, shown, site);
  }
  if (const auto* unknown = std::get_if<Unknown>(&source_)) {
    Site inner = site.with(name_.text(), std::make_shared<const Binding>(*unknown));
    inner.guessing = true;
    return inner;
  }
  if (const auto* result = std::get_if<ResultPtr>(&source_)) {
    if (index == 1) (*result)->prefetch();
    Object element = Element{&(*result)->elements(), index, *result};
    const std::string remark = in_place_ ? fmt::format("element {}", index) : describe(element);
    return bound(std::make_shared<const Binding>(std::move(element)), std::to_string(index), remark, site);
  }
  if (const auto* list = std::get_if<ListPtr>(&source_)) {
    constexpr std::size_t longest = 20;
    const BindingPtr& item = (*list)->items[index];
    const Object* computed = item->term() ? nullptr : &item->value();
    const std::string_view written = !computed                                 ? item->term()->yaml.text()
                                     : std::holds_alternative<Text>(*computed) ? std::get<Text>(*computed).text
                                                                               : std::string_view();
    const std::string shown =
        !written.empty() && written.size() <= longest ? std::string(written) : fmt::format("item {}", index);
    return bound(item, shown, shown, site);
  }
  auto value = static_cast<double>(index);
  if (const auto* range = std::get_if<Range>(&source_)) {
    const auto last = static_cast<double>(count_ - 1);
    value = index == 0      ? range->from
            : value == last ? range->to
                            : (range->from * (last - value) + range->to * value) / last;
  }
  const std::string shown = format_number(value);
  return bound(std::make_shared<const Binding>(value, index), shown, shown, site);
}

}  // namespace planeflow::engine
