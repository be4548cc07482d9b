#include "engine/language/result.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include "engine/support/words.hpp"

namespace planeflow::engine {

Result::Result(std::string_view name, TaskId task, ValuePtr value)
    : name_(name), task_(task), value_(std::move(value)), fields_(type().fields.size()) {}

Datum Result::field(const Field& field) const {
  std::optional<Datum>& known = fields_[&field - type().fields.data()];
  if (const std::lock_guard lock(mutex_); known) return *known;
  Datum datum = read_field(*value_, field);
  const std::lock_guard lock(mutex_);
  return *(known = std::move(datum));
}

const Elements& Result::elements() const {
  if (!type().elements)
    throw Misuse(fmt::format("{} is of type {}, which has no elements", quote(name_), type().name), true);
  if (const std::lock_guard lock(mutex_); elements_) return *elements_;
  auto made = type().elements(value_);
  const std::lock_guard lock(mutex_);
  if (!elements_) elements_ = std::move(made);
  return *elements_;
}

Datum Result::element_field(std::size_t index, const Field& field) const {
  {
    const std::lock_guard lock(mutex_);
    const auto column = std::ranges::find(columns_, &field, &Column::field);
    if (column == columns_.end()) {
      columns_.push_back({&field, {}});
    } else if (index < column->cells.size() && column->cells[index]) {
      return *column->cells[index];
    }
  }
  return elements().field(index, field);
}

double Result::summary(const Hash& question, const std::function<double()>& work_out) const {
  if (const std::lock_guard lock(mutex_); summaries_.contains(question)) return summaries_.at(question);
  const double answer = work_out();
  const std::lock_guard lock(mutex_);
  return summaries_[question] = answer;
}

void Result::prefetch() const {
  std::vector<const Field*> wanted;
  for (const std::lock_guard lock(mutex_); const Column& column : columns_) {
    if (column.cells.empty()) wanted.push_back(column.field);
  }
  const Elements& all = elements();
  for (const Field* field : wanted) {
    std::vector<std::optional<Datum>> cells(all.size());
    tbb::parallel_for(std::size_t{0}, cells.size(), [&](std::size_t i) {
      try {
        cells[i] = all.field(i, *field);
      } catch (const std::runtime_error&) {
        cells[i].reset();  // the turn that needs it, if any, will ask again and be told why
      }
    });
    const std::lock_guard lock(mutex_);
    std::ranges::find(columns_, field, &Column::field)->cells = std::move(cells);
  }
}

}  // namespace planeflow::engine
