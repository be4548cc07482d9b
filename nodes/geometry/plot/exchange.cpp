#include "nodes/geometry/plot/exchange.hpp"

#include <deque>
#include <random>
#include <utility>

namespace planeflow::geometry::plot {
namespace {

// An exchange moves all the strokes between its steps. It is made only if it gains a mean step for every so many, so
// that all exchanges together move at most this many times the number of strokes.
constexpr double strokes_per_mean_step = 10000;
/// The same bound on the strokes that are looked at for their precedence, of which most exchanges fall foul at once.
constexpr double checks_per_stroke = 2000;
/// A tour of this few strokes may take the work of one that has as many.
constexpr double least_strokes = 20'000;
/// The longest stretch that a shake moves.
constexpr std::uint32_t shake_reach = 30;

/// A place at which the tour is cut: step s lies before the stroke at position s, and has the sockets 2s, where the
/// pen lifts, and 2s + 1, where it lands. So a stroke at position p has the sockets 2p + 1 and 2p + 2.
using Socket = std::uint32_t;

constexpr Socket across(Socket socket) { return socket ^ 1; }

/// Three steps cut a tour into a head, two stretches and a tail. With two steps, the second stretch is empty.
struct Exchange {
  std::array<std::uint32_t, 3> steps{};  ///< Rising.
  std::array<bool, 2> reverses{};
  bool swaps = false;

  Exchange inverse() const {
    const auto [first, middle, end] = steps;
    return swaps ? Exchange{{first, first + end - middle, end}, {reverses[1], reverses[0]}, true} : *this;
  }

  /// Of a position in one of the stretches.
  std::uint32_t moved(std::uint32_t position) const {
    const auto [first, middle, end] = steps;
    if (position < middle) return (reverses[0] ? first + middle - 1 - position : position) + (swaps ? end - middle : 0);
    return (reverses[1] ? middle + end - 1 - position : position) - (swaps ? middle - first : 0);
  }
};

/// The exchange that links sockets 1 and 2, 3 and 4, 5 and 0, of which 0 and 1 are one step now, and so on. Nothing if
/// that would close a loop.
std::optional<Exchange> exchange_of(const std::array<Socket, 6>& sockets) {
  Exchange exchange{{sockets[0] / 2, sockets[2] / 2, sockets[4] / 2}};
  std::ranges::sort(exchange.steps);
  const auto [first, middle, end] = exchange.steps;
  if (first == middle || middle == end) return std::nullopt;
  const auto linked = [&](Socket socket) {
    const auto i = static_cast<std::size_t>(std::ranges::find(sockets, socket) - sockets.begin());
    return sockets[(i + (i % 2 == 1 ? 1 : 5)) % 6];
  };
  Socket at = 2 * first;
  for (int visited = 0; visited < 2; ++visited) {
    at = linked(at);
    if (at == 2 * end + 1) return std::nullopt;
    const std::size_t stretch = at > 2 * middle ? 1 : 0;
    exchange.reverses[stretch] = at % 2 == 0;
    if (visited == 0) exchange.swaps = stretch == 1;
    at = 2 * (exchange.steps[stretch] + exchange.steps[stretch + 1]) + 1 - at;  // the stretch's other end
  }
  return exchange;
}

class Exchanger {
 public:
  Exchanger(Tour& tour, const Stops& stops, std::span<const Neighbors> neighbors)
      : tour_(tour), stops_(stops), neighbors_(neighbors), sockets_(tour.size()), is_queued_(2 * tour.size()) {
    const double strokes = std::max(static_cast<double>(tour.size()), least_strokes);
    gain_per_stroke_ = travel(tour, stops) / (strokes * strokes_per_mean_step);
    checks_left_ = strokes * checks_per_stroke;
    renumber(0, static_cast<std::uint32_t>(tour.size()));
    for (const End entry : tour) {
      enqueue(entry);
      enqueue(other(entry));
    }
  }

  void descend() {
    while (!queue_.empty() && gain_per_stroke_ > 0 && checks_left_ > 0) {
      const End end = queue_.front();
      queue_.pop_front();
      is_queued_[end] = false;
      improve_at(socket_of(end));
    }
  }

  /// Swaps two stretches, whatever that costs, and descends from there. All is undone unless it ends up shorter.
  void shake(std::minstd_rand& random) {
    const auto count = static_cast<std::uint32_t>(tour_.size());
    const auto step_after = [&](std::uint32_t step) {
      return static_cast<std::uint32_t>(step + 1 + random() % shake_reach);
    };
    const auto first = static_cast<std::uint32_t>(random() % count);
    const std::uint32_t middle = step_after(first), end = std::min(step_after(middle), count);
    const Exchange swap{{first, middle, end}, {}, true};
    if (middle >= end || !is_allowed(swap)) return;
    const auto link = [&](std::uint32_t from, std::uint32_t to) {
      return length(place_of(2 * from), place_of(2 * to + 1));
    };
    gained_ = link(first, first) + link(middle, middle) + link(end, end) -
              (link(first, middle) + link(end, first) + link(middle, end));
    made_.clear();
    make(swap);
    descend();
    if (gained_ > gain_per_stroke_) return;
    for (auto made = made_.rbegin(); made != made_.rend(); ++made) apply(made->inverse());
  }

 private:
  Socket socket_of(End end) const {
    const Socket start = sockets_[stroke_of(end)];
    return is_start(end) ? start : start % 2 == 1 ? start + 1 : start - 1;
  }

  /// The first and the last socket are on no stroke.
  End end_at(Socket socket) const {
    if (socket == 0 || socket > 2 * tour_.size()) return no_end;
    const End entry = tour_[(socket - 1) / 2];
    return socket % 2 == 1 ? entry : other(entry);
  }

  /// Null where the pen may be anywhere.
  const Point* place_of(Socket socket) const {
    if (const End end = end_at(socket); end != no_end) return &stops_.ends[end];
    return socket == 0 && stops_.from ? &*stops_.from : nullptr;
  }

  static double length(const Point* a, const Point* b) { return a && b ? distance(*a, *b) : 0; }

  /// Tries to drop the step at socket `b` for a shorter one. Each link must leave some gain for the next.
  void improve_at(Socket b) {
    const Socket a = across(b);
    const Point *at_a = place_of(a), *at_b = place_of(b);
    const double dropped = length(at_a, at_b);
    for (const End second : neighbors_[end_at(b)]) {
      const double first_gain = second == no_end ? 0 : dropped - distance(*at_b, stops_.ends[second]);
      if (first_gain <= 0) return;
      const Socket c = socket_of(second), d = across(c);
      const Point* at_d = place_of(d);
      const double open_gain = first_gain + length(&stops_.ends[second], at_d);
      if (b % 2 == c % 2) {
        const std::uint32_t first = std::min(b, c) / 2, end = std::max(b, c) / 2;
        if (attempt({{first, end, end}, {true, false}}, open_gain - length(at_d, at_a))) return;
      }
      if (end_at(d) == no_end) continue;
      for (const End third : neighbors_[end_at(d)]) {
        const double second_gain = third == no_end ? 0 : open_gain - distance(*at_d, stops_.ends[third]);
        if (second_gain <= 0) break;
        const Socket e = socket_of(third), f = across(e);
        const Point* at_f = place_of(f);
        const double gain = second_gain + length(&stops_.ends[third], at_f) - length(at_f, at_a);
        if (gain <= 0) continue;
        if (const auto exchange = exchange_of({a, b, c, d, e, f}); exchange && attempt(*exchange, gain)) return;
      }
    }
  }

  bool attempt(const Exchange& exchange, double gain) {
    constexpr double overhead = 100;  // of any exchange, in strokes moved; it also keeps rounding from being a gain
    if (gain <= gain_per_stroke_ * (overhead + exchange.steps.back() - exchange.steps.front())) return false;
    if (!is_allowed(exchange)) return false;
    make(exchange);
    gained_ += gain;
    return true;
  }

  void make(const Exchange& exchange) {
    for (const std::uint32_t step : exchange.steps) {
      enqueue(end_at(2 * step));
      enqueue(end_at(2 * step + 1));
    }
    apply(exchange);
    made_.push_back(exchange);
  }

  void apply(const Exchange& exchange) {
    const auto [first, middle, end] = exchange.steps;
    // Reversing the whole swaps the stretches, and reverses each once more.
    if (exchange.reverses[0] != exchange.swaps) reverse(first, middle);
    if (exchange.reverses[1] != exchange.swaps) reverse(middle, end);
    if (exchange.swaps) reverse(first, end);
    renumber(first, end);
  }

  bool is_allowed(const Exchange& exchange) {
    if (!stops_.may_reverse && (exchange.reverses[0] || exchange.reverses[1])) return false;
    return stops_.later.empty() || keeps_precedence(exchange);
  }

  bool keeps_precedence(const Exchange& exchange) {
    const std::uint32_t end = exchange.steps.back();
    for (std::uint32_t position = exchange.steps.front(); position < end; ++position) {
      --checks_left_;
      for (const std::uint32_t later : stops_.later[stroke_of(tour_[position])]) {
        const std::uint32_t its = (sockets_[later] - 1) / 2;
        if (its < end && exchange.moved(its) < exchange.moved(position)) return false;
      }
    }
    return true;
  }

  void reverse(std::uint32_t first, std::uint32_t end) {
    const std::span<End> stretch = std::span(tour_).subspan(first, end - first);
    for (std::size_t i = 0, j = stretch.size(); i < j--; ++i) {
      const End front = stretch[i], back = stretch[j];
      stretch[i] = other(back);
      stretch[j] = other(front);
    }
  }

  void renumber(std::uint32_t first, std::uint32_t end) {
    for (std::uint32_t position = first; position < end; ++position)
      sockets_[stroke_of(tour_[position])] = 2 * position + (is_start(tour_[position]) ? 1 : 2);
  }

  void enqueue(End end) {
    if (end == no_end || is_queued_[end]) return;
    is_queued_[end] = true;
    queue_.push_back(end);
  }

  Tour& tour_;
  const Stops& stops_;
  std::span<const Neighbors> neighbors_;
  std::vector<Socket> sockets_;  // of each stroke's start
  std::deque<End> queue_;        // the ends whose steps have changed since they were tried
  std::vector<bool> is_queued_;
  double gain_per_stroke_, checks_left_;
  std::vector<Exchange> made_;  // since the last shake,
  double gained_ = 0;           // and what they gained
};

}  // namespace

double travel(const Tour& tour, const Stops& stops) {
  double sum = 0;
  std::optional<Point> pen = stops.from;
  for (const End entry : tour) {
    if (pen) sum += distance(*pen, stops.ends[entry]);
    pen = stops.ends[other(entry)];
  }
  return sum;
}

void exchange_steps(Tour& tour, const Stops& stops, std::span<const Neighbors> neighbors, std::size_t shakes) {
  Exchanger exchanger(tour, stops, neighbors);
  exchanger.descend();
  std::minstd_rand random;
  for (std::size_t i = 0; i < shakes; ++i) exchanger.shake(random);
}

}  // namespace planeflow::geometry::plot
