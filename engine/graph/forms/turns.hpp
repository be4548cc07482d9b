// The turns of a `for`, which `repeat` and `iterate` share.
#pragma once

#include <optional>

#include "engine/graph/forms.hpp"
#include "engine/graph/planner.hpp"

namespace planeflow::engine {

FormKey loops_key();
/// The node's `for`, checked.
Yaml loops_of(Yaml node);

/// The values that one name of a `for` takes: a count, a range, the items of a list or the elements of a result.
class Turns {
 public:
  /// Expands the values, if they are a node in place.
  Turns(Planner& planner, Yaml loops, std::size_t level, const Site& site);

  /// Finds out how many there are. It belongs in a step, as it throws Undecided. A rehearsal has one turn.
  void read(Planner& planner, const Site& site);

  // After that.
  std::size_t count() const { return count_; }
  /// With the name bound. Turns are asked for in order.
  Site turn(std::size_t index, const Site& site) const;
  Place place() const { return name_.place(); }

 private:
  struct Range {
    double from, to;
  };

  double read_values(Planner& planner, const Site& site);
  Site bound(BindingPtr binding, const std::string& label, const std::string& remark, const Site& site) const;

  Yaml name_, values_;
  std::optional<TaskIds> in_place_;
  std::vector<TaskIds> listed_;  // of a list of nodes in place, each of which is one turn
  /// A count has nothing more; an Unknown is what every turn of a rehearsal is like.
  std::variant<std::monostate, Range, ListPtr, ResultPtr, Unknown> source_;
  std::size_t count_ = 0;
};

}  // namespace planeflow::engine
