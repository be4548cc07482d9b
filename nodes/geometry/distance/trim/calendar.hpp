// A priority queue for events that are spread over a known range of x.
#pragma once

#include <algorithm>
#include <cstdint>
#include <queue>
#include <utility>
#include <vector>

namespace planeflow::geometry::distances {

/// Events wait unsorted under their day, an even share of the range, and only the present day's are in a heap. If they
/// crowd into one day it is no worse than a heap. `Event` has an `x`, and `>` orders by it first.
template <class Event>
class Calendar {
 public:
  Calendar(double from, double to, std::size_t days)
      : from_(from), days_per_unit_(to > from ? static_cast<double>(days) / (to - from) : 0), firsts_(days + 1, none) {
    entries_.reserve(days / 4);
  }

  void push(const Event& event) {
    const auto last = static_cast<double>(firsts_.size() - 1);
    const auto day = static_cast<std::size_t>(std::clamp((event.x - from_) * days_per_unit_, 0.0, last));
    if (day < tomorrow_) return today_.push(event);
    std::uint32_t entry = spare_;
    if (entry == none) {
      entry = static_cast<std::uint32_t>(entries_.size());
      entries_.emplace_back();
    }
    spare_ = entries_[entry].next;
    entries_[entry] = {event, std::exchange(firsts_[day], entry)};
  }

  /// False if none is left.
  bool pop(Event& event) {
    while (today_.empty()) {
      if (tomorrow_ == firsts_.size()) return false;
      for (std::uint32_t entry = firsts_[tomorrow_++]; entry != none;) {
        today_.push(entries_[entry].event);
        entry = std::exchange(entries_[entry].next, std::exchange(spare_, entry));
      }
    }
    event = today_.top();
    today_.pop();
    return true;
  }

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Entry {
    Event event{};
    std::uint32_t next = none;  ///< of its day, or of the spare ones
  };

  double from_, days_per_unit_;
  std::vector<std::uint32_t> firsts_;
  std::vector<Entry> entries_;
  std::uint32_t spare_ = none;
  std::size_t tomorrow_ = 0;
  std::priority_queue<Event, std::vector<Event>, std::greater<>> today_;
};

}  // namespace planeflow::geometry::distances
