// Closed curves as the sweep takes them: bows that remember their pieces. Most never reach the result, so both are
// packed.
#pragma once

#include <functional>
#include <span>

#include "nodes/geometry/core/buffer.hpp"
#include "nodes/geometry/core/id.hpp"
#include "nodes/geometry/distance/trim/bow.hpp"
#include "nodes/geometry/distance/trim/draft.hpp"

namespace planeflow::geometry::distances {

using PieceId = Id<Piece>;

enum class PieceKind : std::uint8_t { segment, arc, cubic };

/// A bow of a loop. It ends where the next one starts.
struct Link {
  Point from;
  double curvature = 0;
  PieceId piece;           ///< none if all of it is buried
  std::uint16_t step = 0;  ///< about where on the piece it starts, in steps of 1 / `steps`
  PieceKind kind = PieceKind::segment;
  bool runs_right : 1 = false;
  /// The loops wind around both of its sides, and all along it. The sweep leaves it out.
  bool is_buried : 1 = false;
  bool is_coarse : 1 = false;                      ///< See Draft.
  bool is_first : 1 = false, is_last : 1 = false;  ///< in its loop

  static constexpr double steps = UINT16_MAX;

  double t() const { return step / steps; }
};

using LinkId = Id<Link>;

/// Loops, or some stretches of them.
class Loops {
 public:
  explicit Loops(const SweepFrame& frame) : frame_(frame) {}

  void reserve(std::size_t pieces) {
    points_.reserve(4 * pieces);
    links_.reserve(3 * pieces);
  }

  /// A segment, a circular arc or a cubic, which starts exactly where the last one ended.
  void add(const Piece& piece, std::span<const Draft> drafts);
  void add_buried(Point from, Point to);
  /// Ends the loop that is under way.
  void close();
  /// Makes this the parts in a row. A loop that one of them leaves open goes on in the next.
  void join(std::span<Loops> parts);
  /// Replaces each link that is not buried or coarse by those that split(draft, out) appends, which is called from many
  /// threads. Each call of make_split() gives a function for some links in a row.
  using Split = std::function<void(const Draft& draft, std::vector<Draft>& out)>;
  void refine(const std::function<Split()>& make_split);

  const SweepFrame& frame() const { return frame_; }
  std::size_t size() const { return links_.size(); }
  const Link& operator[](LinkId id) const { return links_[id.index]; }
  std::size_t loop_count() const { return ends_.size(); }
  std::span<const Link> loop(std::size_t index) const;
  std::size_t loop_of(LinkId id) const;

  LinkId after(LinkId id) const { return (*this)[id].is_last ? LinkId(start_of(loop_of(id))) : LinkId(id.index + 1); }
  LinkId before(LinkId id) const { return LinkId(((*this)[id].is_first ? ends_[loop_of(id)] : id.index) - 1); }
  Point to(LinkId id) const { return (*this)[after(id)].from; }
  Bow bow(LinkId id) const { return Bow::between((*this)[id].from, to(id), (*this)[id].curvature); }

  bool starts_piece(LinkId id) const { return (*this)[id].is_first || links_[id.index - 1].piece != (*this)[id].piece; }
  bool ends_piece(LinkId id) const { return (*this)[id].is_last || links_[id.index + 1].piece != (*this)[id].piece; }
  /// About where on its piece a link ends.
  double end_t(LinkId id) const { return ends_piece(id) ? 1 : links_[id.index + 1].t(); }
  // The piece of a link that is not buried, and its ends, in the drawing's frame.
  Piece piece(LinkId id) const;
  Point piece_start(LinkId id) const { return points_[(*this)[id].piece.index]; }
  Point piece_end(LinkId id) const { return points_[(*this)[id].piece.index + 1]; }

  /// Whether each link runs the way that it did when it was added, as it must if the pieces met.
  bool is_closed() const;

 private:
  void concatenate(std::span<Loops> parts);
  std::uint32_t start_of(std::size_t loop) const { return loop == 0 ? 0 : ends_[loop - 1]; }

  SweepFrame frame_;
  Buffer<Point> points_;  // of each piece: its ends; then its handles, or its centre and (radius, sweep)
  Buffer<Link> links_;
  std::vector<std::uint32_t> ends_;  // of each loop, in the links
};

}  // namespace planeflow::geometry::distances
