#include "nodes/geometry/intersect/pairs.hpp"

#include <atomic>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/planks.hpp"
#include "nodes/geometry/core/rings.hpp"
#include "nodes/geometry/core/slant_tree.hpp"
#include "nodes/geometry/core/vectorized.hpp"

namespace planeflow::geometry::intersect {
namespace {

using Pair = Fans::Pair;

/// Whether two neighbours on a chain turn so little that they cannot meet again.
bool runs_on(const Span& a, const Span& b) {
  const auto [u, v] = a.cone();
  const auto [p, q] = b.cone();
  const Point onward = a.axis + b.axis;
  constexpr double margin = 0.1;  // keeps a hairpin's sides out
  return std::min({dot(u, onward), dot(v, onward), dot(p, onward), dot(q, onward)}) > margin;
}

/// The links from `offset` on are its tree's items. They are searched for those before, or if there are none for
/// each other.
class PairSearch {
 public:
  PairSearch(const Chains& chains, std::uint32_t offset, const Fans& fans, const Box& drawing,
             const Precision& precision)
      : chains_(chains), links_(chains.links), offset_(offset), fans_(fans), drawing_(drawing), precision_(precision) {
    Buffer<Box> boxes(links_.size() - offset);
    Buffer<Plank> planks(boxes.size());
    parallel_for(boxes.size(), 2048, [&](std::size_t item) {
      boxes[item] = box_of(item + offset);
      planks[item] = plank_of(item + offset);
    });
    slanted_ = SlantTree(boxes, [&](std::uint32_t item) { return capsule_of(item + offset); });
    planks_ = Planks(tree().leaf_count());
    parallel_for(tree().leaf_count() * BoxTree::leaf_size, 4096, [&](std::size_t position) {
      planks_.set(position, position < planks.size() ? planks[tree().order()[position]] : Plank{});
    });
    if (!fans.empty()) common_fans_ = tree().common_marks([&](std::uint32_t item) { return fans.of(item + offset); });
    if (!chains.circles.empty())
      rings_ = Rings::of_branches(tree(), [&](std::uint32_t item) { return circle_of(item + offset); });
  }

  /// Each is up to a leaf's worth of links.
  std::size_t batch_count() const {
    return offset_ > 0 ? (offset_ + BoxTree::leaf_size - 1) / BoxTree::leaf_size : tree().leaf_count();
  }

  void find_pairs(std::uint32_t batch, std::vector<Pair>& out) const {
    const std::uint32_t first = batch * BoxTree::leaf_size;
    if (offset_ > 0) {
      for (std::uint32_t link = first; link < std::min(first + BoxTree::leaf_size, offset_); ++link)
        search(link, 0, out);
      return;
    }
    const auto own = tree().order().subspan(first, std::min<std::size_t>(BoxTree::leaf_size, links_.size() - first));
    const auto has_own_bounds = [&](std::uint32_t link) { return fans_.of(link) != Fan::none || circle_of(link); };
    if (!slanted_.is_compact(batch) || std::ranges::any_of(own, has_own_bounds)) {
      for (std::size_t i = 0; i < own.size(); ++i) search(own[i], first + i + 1, out);
      return;
    }
    slanted_.search_after_leaf(batch, 0, [&](std::uint32_t i, std::uint32_t leaf, unsigned hits) {
      add_pairs(own[i], leaf, hits & planks_.meeting(leaf, planks_.at(first + i)), out);
    });
  }

  bool may_meet(Pair pair) const {
    const auto [i, j] = pair;
    if (j == i + 1 && links_[i].path == links_[j].path && runs_on(links_[i].span, links_[j].span)) return false;
    if (has_lines_ && chains_.line_of(i) != nullptr && chains_.line_of(j) != nullptr) return false;
    // Halving would take long to part two rings.
    const auto a = circle_of(i), b = circle_of(j);
    return !a || !b || Rings(*a).clearance(*b) <= precision_.tangency();
  }

 private:
  const BoxTree& tree() const { return slanted_.boxes(); }
  Box box_of(std::size_t link) const { return links_[link].span.curve.hull_bounds().grown(precision_.contact); }

  Capsule capsule_of(std::size_t link) const {
    const Span& span = links_[link].span;
    return {span.curve.start(), span.curve.end(), std::max(-span.low, span.high) + precision_.reach()};
  }

  /// In sizes of the drawing, from its middle.
  Plank plank_of(std::size_t link) const {
    const Span& span = links_[link].span;
    const double scale = 1 / drawing_.size();
    const Point half = span.length / 2 * span.axis, aside = (span.low + span.high) / 2 * perpendicular(span.axis);
    return Plank::around(scale * (span.curve.start() - drawing_.center() + half + aside), scale * half,
                         scale * span.length, scale * (span.high - span.low + 2 * precision_.reach()));
  }

  std::optional<Rings::Circle> circle_of(std::size_t link) const {
    return chains_.circles.empty() ? std::nullopt : chains_.circles[link];
  }

  void add_pairs(std::uint32_t link, std::uint32_t leaf, unsigned hits, std::vector<Pair>& out) const {
    tree().for_each_in(leaf, hits, [&](std::uint32_t item) {
      if (!fans_.share(link, item + offset_))
        out.push_back({std::min(link, item + offset_), std::max(link, item + offset_)});
    });
  }

  /// Among the items from a position on.
  void search(std::uint32_t link, std::size_t position, std::vector<Pair>& out) const {
    const Plank plank = plank_of(link);
    const Fan fan = fans_.of(link);
    const std::optional<Rings::Circle> circle = circle_of(link);
    slanted_.search_by_leaf(
        position, box_of(link), capsule_of(link),
        [&](std::uint32_t leaf, unsigned hits) { add_pairs(link, leaf, hits & planks_.meeting(leaf, plank), out); },
        [&](std::uint32_t branch) {
          return (fan == Fan::none || common_fans_[branch] != fan) &&
                 (!circle || rings_[branch].clearance(*circle) <= precision_.tangency());
        });
  }

  const Chains& chains_;
  std::span<const Link> links_;
  std::uint32_t offset_;
  const Fans& fans_;
  Box drawing_;
  const Precision& precision_;
  bool has_lines_ = std::ranges::any_of(chains_.of_path, &Chain::line);
  SlantTree slanted_;
  Planks planks_;
  std::vector<Fan> common_fans_;  // by branch
  std::vector<Rings> rings_;      // likewise
};

}  // namespace

void check_meetings(std::size_t count) {
  check_count(static_cast<double>(count), "meetings of curves", "intersect fewer curves at once");
}

std::vector<std::vector<Contact>> all_contacts(const Chains& chains, std::optional<std::uint32_t> divide,
                                               const Fans& fans, const Box& drawing, const Precision& precision) {
  const std::span<const Link> links = chains.links;
  const auto is_early = [&](const Link& link) { return link.path < divide.value_or(0); };
  const auto offset = static_cast<std::uint32_t>(std::ranges::partition_point(links, is_early) - links.begin());
  if (divide && offset == 0) return {};
  const PairSearch search(chains, offset, fans, drawing, precision);
  std::atomic<std::size_t> total = 0;
  const auto contacts_of = [&](std::vector<Pair>& pairs) {
    std::erase_if(pairs, [&](Pair pair) { return !search.may_meet(pair); });
    std::vector<Contact> contacts;
    contacts.reserve(std::min<std::size_t>(pairs.size(), 1 << 14));
    find_contacts(links, pairs, precision, contacts);
    if (4 * contacts.size() < contacts.capacity()) contacts.shrink_to_fit();  // curves side by side only pair
    check_meetings(total += contacts.size());
    return contacts;
  };

  constexpr std::size_t chunk = 8;
  std::vector<std::vector<Contact>> parts((search.batch_count() + chunk - 1) / chunk);
  parallel_chunks(search.batch_count(), chunk, [&](std::size_t begin, std::size_t end) {
    std::vector<Pair> pairs;
    pairs.reserve(1024);
    vectorized([&] {
      for (std::size_t batch = begin; batch < end; ++batch) search.find_pairs(static_cast<std::uint32_t>(batch), pairs);
    });
    parts[begin / chunk] = contacts_of(pairs);
  });
  std::vector<Pair> close;
  std::ranges::copy_if(fans.close_pairs(), std::back_inserter(close),
                       [&](Pair pair) { return !divide || (pair[0] < offset && offset <= pair[1]); });
  parts.push_back(contacts_of(close));
  return parts;
}

}  // namespace planeflow::geometry::intersect
