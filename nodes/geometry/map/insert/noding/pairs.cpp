#include "nodes/geometry/map/insert/noding/pairs.hpp"

#include <atomic>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/prefetch.hpp"
#include "nodes/geometry/core/slant_tree.hpp"
#include "nodes/geometry/core/vectorized.hpp"
#include "nodes/geometry/map/insert/noding/run_comparer.hpp"
#include "nodes/geometry/map/insert/noding/run_cutter.hpp"
#include "nodes/geometry/map/spans.hpp"

namespace planeflow::geometry::map {
namespace {

using Pair = ChordPair;

/// Close contacts that make a crowd: as many as half a dozen curves along each other have, and enough to take some
/// time.
constexpr std::size_t crowd_per_chord = 8, least_crowd = 100'000;

/// Holds the run and all within its reach.
Capsule capsule_of(const BandedRun& run) {
  return {real(run.band.axis.a), real(run.band.axis.b), static_cast<double>(run.band.half_width())};
}

/// The runs of some polylines, with an index that holds at least one run of each pair that is wanted.
class PairFinder {
 public:
  PairFinder(const Polylines& polylines, Reach reach, bool only_fresh)
      : polylines_(polylines),
        reach_(reach),
        only_fresh_(only_fresh),
        hubs_(polylines),
        cutter_(polylines, hubs_, only_fresh) {
    const Buffer<Run> runs =
        parallel_buffer<Run>(polylines.list.size(), 512, [&](std::size_t k, std::vector<Run>& out) {
          cutter_.for_each_run(polylines.list[k], Among::indexed, [&](Run run) { out.push_back(run); });
        });
    runs_.resize(runs.size());
    Buffer<Box> boxes(runs.size());
    parallel_for(runs.size(), 2048, [&](std::size_t k) {
      runs_[k] = {polylines, runs[k], reach_of(runs[k])};
      runs_[k].hub = cutter_.hub_of(runs[k]);
      boxes[k] = box_of(runs_[k].band.axis);
    });
    tree_ = SlantTree(boxes, [&](std::uint32_t k) { return capsule_of(runs_[k]); });
    planks_ = Planks(tree_.boxes().leaf_count());
    const std::span<const std::uint32_t> order = tree_.boxes().order();
    parallel_for(tree_.boxes().leaf_count() * BoxTree::leaf_size, 4096, [&](std::size_t position) {
      prefetch(runs_, order[std::min(position + 8, order.size() - 1)]);
      planks_.set(position, position < order.size() ? runs_[order[position]].band.plank() : Plank());
    });
    if (!hubs_.empty()) fans_ = tree_.boxes().common_marks([&](std::uint32_t k) { return runs_[k].hub; });
    if (std::ranges::any_of(runs, [](Run run) { return run.center != Center::none; }))
      centers_ = tree_.boxes().common_marks([&](std::uint32_t k) { return runs_[k].run.center; });
  }

  PairLists find() {
    if (is_crowded()) throw Crowded();
    PairLists pairs =
        parallel_parts<Pair>(tree_.boxes().leaf_count(), 16, [&](std::size_t leaf, std::vector<Pair>& found) {
          search_after_leaf(static_cast<std::uint32_t>(leaf), found);
        });
    if (!only_fresh_ && std::ranges::none_of(polylines_.list, is_busiest)) return pairs;
    constexpr std::size_t row = 64;
    const std::span<const Polyline> list = polylines_.list;
    PairLists others =
        parallel_parts<Pair>((list.size() + row - 1) / row, 4, [&](std::size_t k, std::vector<Pair>& found) {
          search_unindexed(list.subspan(k * row, std::min(row, list.size() - k * row)), found);
        });
    std::ranges::move(others, std::back_inserter(pairs));
    if (only_fresh_ && !hubs_.empty()) drop_stale(pairs);
    return pairs;
  }

 private:
  /// The runs from hubs are indexed whether they are fresh or not.
  void drop_stale(PairLists& pairs) const {
    const auto is_fresh = [&](std::uint32_t chord) { return polylines_.any_fresh(chord, chord + 1); };
    for (std::vector<Pair>& part : pairs)
      std::erase_if(part, [&](const Pair& pair) { return !is_fresh(pair.first) && !is_fresh(pair.second); });
  }

  std::int32_t reach_of(Run run) const {
    const Marks first = polylines_.marks[run.first];
    return first.settled || first.stop || polylines_.marks[run.last].stop ? reach_.to_settled : reach_.usual;
  }

  /// Appends the pairs of the run at this position of the tree's order with later ones.
  void search_after(std::size_t position, std::vector<Pair>& found) {
    search(runs_[tree_.boxes().order()[position]], position + 1, found);
  }

  void search_after_leaf(std::uint32_t leaf, std::vector<Pair>& found) {
    const std::size_t first = std::size_t{leaf} * BoxTree::leaf_size,
                      end = std::min(first + BoxTree::leaf_size, runs_.size());
    const auto has_hub = [&](std::uint32_t k) { return runs_[k].hub != Hub::none; };
    if (!tree_.is_compact(leaf) || (!centers_.empty() && centers_[leaf] != Center::none) ||
        (!hubs_.empty() && std::ranges::any_of(tree_.boxes().order().subspan(first, end - first), has_hub))) {
      for (std::size_t position = first; position < end; ++position) search_after(position, found);
      return;
    }
    const std::span<const std::uint32_t> own = tree_.boxes().order().subspan(first, end - first);
    std::array<Plank, BoxTree::leaf_size> planks;
    for (std::size_t i = 0; i < own.size(); ++i) planks[i] = planks_.at(first + i);
    compare(found, [&](RunComparer& comparer) {
      vectorized([&] {
        tree_.search_after_leaf(leaf, reach_.to_settled, [&](std::uint32_t i, std::uint32_t other, unsigned hits) {
          add_near(runs_[own[i]], planks[i], other, hits, comparer);
        });
      });
    });
  }

  Box reach_around(Run run) const {
    return box_of({polylines_.points[run.first], polylines_.points[run.last]}).grown(reach_.to_settled);
  }

  /// Runs that follow each other, and are searched for together.
  struct Batch {
    std::array<Run, BoxTree::leaf_size> runs;
    std::array<Box, BoxTree::leaf_size> boxes;
    std::size_t size = 0;
    Box all;
  };

  /// Most are near no run that is indexed, and then need no band.
  void search(const Batch& batch, std::vector<Pair>& found) {
    if (batch.size == 1) {
      if (tree_.boxes().meets(batch.all)) search({polylines_, batch.runs[0], reach_of(batch.runs[0])}, 0, found);
      return;
    }
    std::array<std::optional<BandedRun>, BoxTree::leaf_size> own;
    std::array<Plank, BoxTree::leaf_size> planks;
    compare(found, [&](RunComparer& comparer) {
      const auto visit = [&](std::uint32_t i, std::uint32_t leaf, unsigned hits) {
        if (hits == 0) return;
        if (!own[i]) planks[i] = own[i].emplace(polylines_, batch.runs[i], reach_of(batch.runs[i])).band.plank();
        add_near(*own[i], planks[i], leaf, hits, comparer);
      };
      vectorized([&] { tree_.search_together(std::span(batch.boxes).first(batch.size), batch.all, visit); });
    });
  }

  Box bounds_of(std::span<const Polyline> row) const {
    Box box;
    for (const Polyline& polyline : row) {
      const auto [low, high] = GridBox::around(polylines_.points_of(polyline));
      box.add(box_of({low, high}));
    }
    return box;
  }

  void search_unindexed(std::span<const Polyline> polylines, std::vector<Pair>& found) {
    if (!only_fresh_ && std::ranges::none_of(polylines, is_busiest)) return;
    Batch batch;
    const auto add = [&](Run run) {
      const Box box = reach_around(run);
      Box all = batch.all;
      all.add(box);
      if (batch.size == batch.runs.size() || (batch.size > 0 && !tree_.is_compact(all))) {
        search(batch, found);
        batch.size = 0;
        all = box;
      }
      batch.runs[batch.size] = run;
      batch.boxes[batch.size++] = box;
      batch.all = all;
    };
    constexpr std::size_t few = 8;
    for (std::size_t k = 0; k < polylines.size(); k += few) {
      // Where nothing is near, the runs need not even be found.
      const std::span<const Polyline> row = polylines.subspan(k, std::min(few, polylines.size() - k));
      if (row.back().last - row.front().first < long_polyline &&
          !tree_.boxes().meets(bounds_of(row).grown(reach_.to_settled)))
        continue;
      for (const Polyline& polyline : row) cutter_.for_each_run(polyline, Among::others, add);
    }
    if (batch.size > 0) search(batch, found);
  }

  /// Calls add_runs(comparer), and appends the pairs among those runs.
  void compare(std::vector<Pair>& found, const auto& add_runs) {
    const std::size_t before = found.size();
    RunComparer comparer(polylines_, runs_, tree_.boxes().order(), reach_, found);
    add_runs(comparer);
    comparer.finish();
    // Counting only the searches that find much keeps the threads off each other's cache line.
    if (found.size() - before > usual_run_length) check_pair_count(total_ += found.size() - before);
  }

  /// Adds the runs of a leaf that have a bit in `hits`, if they may meet `own`.
  [[gnu::always_inline]] void add_near(const BandedRun& own, const Plank& plank, std::uint32_t leaf, unsigned hits,
                                       RunComparer& comparer) const {
    comparer.add(own, leaf * BoxTree::leaf_size, hits & planks_.meeting(leaf, plank));
  }

  /// All chords from a hub meet there, but two are a pair only if one ends beside the other.
  void search_fan(const BandedRun& own, const RunComparer& comparer) const {
    const std::int32_t apart = std::max(reach_.to_settled, 2 * pixel_reach);
    const auto tip = [&](const BandedRun& run) {
      return run.band.axis.a == hubs_.place(run.hub) ? run.band.axis.b : run.band.axis.a;
    };
    const Point p = real(tip(own));
    tree_.search_from(0, Box{p, p}.grown(apart), {p, p, apart + 1.0}, [&](std::uint32_t k) {
      const BandedRun& mate = runs_[k];
      if (mate.hub != own.hub || !mate.band.axis.is_within(tip(own), apart)) return;
      if (own.run.first < mate.run.first || !own.band.axis.is_within(tip(mate), apart)) comparer.compare(own, mate);
    });
  }

  void search(const BandedRun& own, std::size_t first, std::vector<Pair>& found) {
    const Plank plank = own.band.plank();
    const auto enters = [&](std::uint32_t branch) {
      return (own.hub == Hub::none || fans_[branch] != own.hub) &&
             (own.run.center == Center::none || centers_.empty() || centers_[branch] != own.run.center);
    };
    compare(found, [&](RunComparer& comparer) {
      if (own.hub != Hub::none) search_fan(own, comparer);
      tree_.search_by_leaf(
          first, box_of(own.band.axis).grown(own.reach), capsule_of(own),
          [&](std::uint32_t leaf, unsigned hits) { add_near(own, plank, leaf, hits, comparer); }, enters);
    });
  }

  /// Judged from a sample of the runs, so that finding out costs little.
  bool is_crowded() {
    const bool can_be_split = polylines_.list.size() > 1 && !polylines_.list[1].edge;  // new polylines come first
    if (!can_be_split) return false;
    constexpr std::size_t stride = 61;
    const std::size_t crowd = std::min(least_crowd + crowd_per_chord * polylines_.points.size(), max_pieces / 4);
    const auto is_close_and_new = [&](const Pair& pair) {
      return pair.is_close() && !polylines_.marks[pair.first].settled && !polylines_.marks[pair.second].settled;
    };
    std::vector<Pair> found;
    std::size_t close = 0;
    for (std::size_t position = stride / 2; position < runs_.size() && close <= crowd; position += stride) {
      found.clear();
      search_after(position, found);
      close += stride * std::count_if(found.begin(), found.end(), is_close_and_new);
    }
    total_ = 0;
    return close > crowd;
  }

  const Polylines& polylines_;
  Reach reach_;
  bool only_fresh_;
  Hubs hubs_;
  RunCutter cutter_;
  Buffer<BandedRun> runs_;
  SlantTree tree_;
  Planks planks_;
  std::vector<Hub> fans_;  // by branch
  std::vector<Center> centers_;
  std::atomic<std::size_t> total_ = 0;
};

}  // namespace

void check_pair_count(std::size_t count) {
  check_count(static_cast<double>(count), "crossings and contacts", "draw fewer curves over each other");
}

PairLists find_pairs(const Polylines& polylines, Reach reach, bool only_fresh) {
  return PairFinder(polylines, reach, only_fresh).find();
}

}  // namespace planeflow::geometry::map
