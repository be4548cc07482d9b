// Closed curves as the sweep takes them: turned, and cut into bows that remember their pieces.
#pragma once

#include <functional>
#include <span>

#include "nodes/geometry/core/id.hpp"
#include "nodes/geometry/curve/cubic.hpp"
#include "nodes/geometry/distance/trim/bow.hpp"

namespace planeflow::geometry::distances {

/// The sweep runs in a direction that no drawing favours, so that no long segment lies along its line.
class SweepFrame {
 public:
  explicit SweepFrame(Point origin) : origin_(origin) {}

  Point into(Point p) const { return {dot(axis, p - origin_), cross(axis, p - origin_)}; }
  Point out_of(Point p) const { return origin_ + (p.x * axis + p.y * perpendicular(axis)); }

 private:
  static constexpr Point axis{0.9210609940028851, 0.3894183423086505};  // at 0.4 radians
  Point origin_;
};

using PieceId = Id<Piece>;

/// A bow of a loop.
struct Link {
  Bow bow;
  PieceId piece;  ///< none if it is buried from the start
  float t = 0;    ///< about where on the piece it starts
  /// The loops wind around both of its sides, and all along it. The sweep leaves it out.
  bool is_buried = false;
  bool is_first = false, is_last = false;  ///< in its loop
};

using LinkId = Id<Link>;

/// Loops, or some stretches of them. Each link starts exactly where the one before it ends.
class Loops {
 public:
  /// Bows are within `tolerance` of their pieces.
  Loops(const SweepFrame& frame, double tolerance) : frame_(frame), tolerance_(tolerance) {}

  /// Of a segment, a circular arc or a cubic.
  void add(Piece piece);
  void add_buried(Point from, Point to);
  /// Ends the loop that is under way.
  void close();
  /// Makes this the parts in a row. A loop that one of them leaves open goes on in the next.
  void join(std::span<Loops> parts);
  /// Replaces each link by those that split(link, out) appends, which is called from many threads. Each call of
  /// make_split() gives a function for some links in a row.
  using Split = std::function<void(const Link& link, float end_t, std::vector<Link>& out)>;
  void refine(const std::function<Split()>& make_split);

  const SweepFrame& frame() const { return frame_; }
  std::size_t size() const { return links_.size(); }
  const Link& operator[](LinkId id) const { return links_[id.index]; }
  const Piece& operator[](PieceId id) const { return pieces_[id.index]; }
  std::size_t loop_count() const { return ends_.size(); }
  std::span<const Link> loop(std::size_t index) const;

  LinkId after(LinkId id) const { return (*this)[id].is_last ? LinkId(start_of(loop_of(id))) : LinkId(id.index + 1); }
  LinkId before(LinkId id) const { return LinkId(((*this)[id].is_first ? ends_[loop_of(id)] : id.index) - 1); }
  bool starts_piece(LinkId id) const { return (*this)[id].is_first || links_[id.index - 1].piece != (*this)[id].piece; }
  bool ends_piece(LinkId id) const { return (*this)[id].is_last || links_[id.index + 1].piece != (*this)[id].piece; }
  /// About where on its piece a link ends.
  float end_t(LinkId id) const { return ends_piece(id) ? 1 : links_[id.index + 1].t; }

  bool is_closed() const;

 private:
  struct Station {
    Point at;
    double t;
  };

  void add_cubic(const Cubic& cubic, const Station& from, const Station& to);
  void add_arc(const Station& from, const Station& to, double curvature);
  void add_bow(const Station& from, const Station& to, double curvature);
  std::size_t loop_of(LinkId id) const;
  std::uint32_t start_of(std::size_t loop) const { return loop == 0 ? 0 : ends_[loop - 1]; }

  SweepFrame frame_;
  double tolerance_;
  std::vector<Piece> pieces_;
  std::vector<Link> links_;
  std::vector<std::uint32_t> ends_;  // of each loop, in the links
};

}  // namespace planeflow::geometry::distances
