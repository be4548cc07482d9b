// The form `iterate`: turns that each work on the result of the last.
#include <fmt/core.h>

#include "engine/graph/arguments.hpp"
#include "engine/graph/forms/growth.hpp"
#include "engine/graph/forms/turns.hpp"
#include "engine/support/limits.hpp"

namespace planeflow::engine {
namespace {

const Words keep_words{"last", "all"};

// About a quarter of a second's work each.
constexpr std::size_t patience_for_weight = 200'000, patience_for_nodes = 10'000;

/// Plans a turn when the one before has run, so that a loop which grows without bound is stopped in time.
class Iteration {
 public:
  Iteration(Planner& planner, Yaml node, const Site& site)
      : planner_(&planner), node_(node), loops_(loops_of(node)), tally_(std::make_shared<Tally>(Tally{0, site.tally})) {
    check_param_name(*node.find("as"));
    if (loops_.find(name())) throw Mistake(node.find("as")->place(), "'as' and 'for' give the same name; rename one");
    last_ = planner.expand_input(*node.find("in"), site.within(".in"));
    Site outermost = site;
    outermost.tally = tally_;
    levels_.push_back({outermost, Turns(planner, loops_, 0, outermost)});
  }

  std::optional<TaskIds> operator()(const Site& site) {
    if (!keeps_all_) keeps_all_ = read_keep(site);
    if (planner_->rehearsing()) return rehearse();
    for (;;) {
      if (!is_taken_stock_ && !take_stock(site)) return {};
      const std::optional<Site> turn = next_turn();
      if (!turn) break;
      expand(*turn);
    }
    return *keeps_all_ ? planner_->join_if_alike(std::move(all_), "iterate", node_, site) : last_;
  }

 private:
  /// One name of the `for`.
  struct Level {
    Site site;
    Turns turns;
    std::optional<std::size_t> next = {};  ///< nothing until the turns are read
  };

  std::string_view name() const { return node_.find("as")->text(); }

  bool read_keep(const Site& site) const {
    static const Key key = Key::choice("keep", "", keep_words);
    const std::optional<Yaml> keep = node_.find("keep");
    return keep && read_argument(key.rules(), site.term(*keep)).word == keep_words[1];
  }

  /// Throws Undecided, and can then be called again.
  std::optional<Site> next_turn() {
    while (!levels_.empty()) {
      Level& level = levels_.back();
      if (!level.next) {
        level.turns.read(*planner_, level.site);
        level.next = 0;
      }
      if (*level.next == level.turns.count()) {
        levels_.pop_back();
        continue;
      }
      planner_->count_node(level.turns.place(), level.site);
      Site inner = level.turns.turn((*level.next)++, level.site);
      if (levels_.size() == loops_.size()) return inner;
      levels_.push_back({inner, Turns(*planner_, loops_, levels_.size(), inner)});
    }
    return {};
  }

  void expand(const Site& turn) {
    Site site = turn.with(name(), std::make_shared<const Binding>(NodeName{turn.instance, name(), {}, last_}));
    site.turns = 1;  // the turns of an inner loop may grow or shrink; that is watched here
    before_ = std::exchange(last_, planner_->expand_input(*node_.find("each"), site));
    is_taken_stock_ = false;
    ++done_;
  }

  /// False while the last turn is still running. The first need not wait for `in`.
  bool take_stock(const Site& site) {
    if (done_ > 0 && !planner_->await(last_)) {
      planner_->await(before_);  // keeps that value in memory, as nodes of the turn may still be pending
      return false;
    }
    if (done_ == 1 && *keeps_all_) {
      if (!planner_->settle(before_)) return false;
      all_ = before_;
    }
    if (done_ > 0 && *keeps_all_) {
      planner_->give_name(last_);
      all_.insert(all_.end(), last_.begin(), last_.end());
    }
    if (done_ == 0) all_ = last_;
    if (done_ > 0) watch_growth(site);
    return is_taken_stock_ = true;
  }

  void watch_growth(const Site& site) {
    weights_.add(planner_->weight_of(last_));
    nodes_.add(std::exchange(tally_->nodes, 0));
    std::size_t left = 0, per_turn = 1;
    for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
      left += per_turn * (level->turns.count() - *level->next);
      per_turn *= level->turns.count();
    }
    const auto check = [&](const Growth& growth, std::string_view what, std::size_t limit) {
      const std::optional<std::size_t> fitting = growth.turns_that_fit(left);
      if (!fitting) return;
      planner_->refuse(
          loops_.place(),
          fmt::format("'for' has too many turns: turn {} has {} {}, and at this rate all {} would pass the "
                      "limit of {}; about {} turns fit",
                      done_, growth.last(), what, done_ + left, limit, done_ + *fitting),
          site);
    };
    check(nodes_, "nodes", limits::nodes);
    check(weights_, "pieces or points", limits::iterated_weight);
  }

  /// The first turn stands for all, so its input may have whatever attributes the turns give.
  TaskIds rehearse() {
    const TaskIds first = planner_->stand_in_for(last_);
    const ValueType* type = planner_->plan()[first[0]].result;
    last_ = type ? TaskIds{planner_->add_stand_in(type, true)} : first;
    expand(*next_turn());
    const bool is_steady = last_.size() == 1 && planner_->plan()[last_[0]].result == type;
    if (is_steady && !*keeps_all_) return last_;
    last_.push_back(first[0]);
    return planner_->stand_in_for(last_);
  }

  Planner* planner_;
  Yaml node_, loops_;
  std::shared_ptr<Tally> tally_;
  std::vector<Level> levels_;
  std::optional<bool> keeps_all_;
  TaskIds before_, last_, all_;
  std::size_t done_ = 0;
  bool is_taken_stock_ = false;
  Growth weights_{patience_for_weight, limits::iterated_weight}, nodes_{patience_for_nodes, limits::nodes};
};

TaskIds expand_iterate(Planner& planner, Yaml node, const Site& site) {
  return planner.when_ready("iterate", node, site, Iteration(planner, node, site));
}

}  // namespace

Form iterate_form() {
  using enum FormKey::Role;
  return {"iterate",
          "Applies a node to its own result, again and again. Each turn is cached by itself.",
          "the type of `each`",
          {{"in", input, "input", "seed", "What the first turn works on."},
           {"as", name, "name", "last", "What `each` calls the result of the turn before."},
           loops_key(),
           {"each", body, "input", "{op: ...}", "A node written in place, which may use the names."},
           {"keep", choice, "`last` or `all`", "", "The last turn's result, or `in` and every turn's, joined.",
            keep_words}},
          expand_iterate,
          {"while", "reduce", "fold", "recurse", "feedback"}};
}

}  // namespace planeflow::engine
