// The curves that were drawn into a map, numbered piece by piece.
#pragma once

#include <deque>

#include "nodes/geometry/core/id.hpp"
#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::map {

/// Where curves share an edge, the greatest ink owns it, and among equals the latest curve.
enum class Ink : std::uint8_t {
  hidden,     ///< Bounds faces but is never drawn: the bridge of a gap, or what closes a filled path.
  unstroked,  ///< Drawn only if it is given a stroke later.
  stroked,
};

/// What a map must know of a shape's style.
struct Role {
  Ink ink = Ink::stroked;
  bool filled = false;  ///< Its open paths are closed by hidden edges.
};

/// Numbers the pieces of all that was drawn into one map, in the order of drawing.
using SourceId = Id<struct SourceTag>;

struct Source {
  const Piece* piece;
  const Path* path;
  std::uint32_t shape;  ///< Its position in the curves.
  Ink ink;

  bool starts_open_path() const { return !path->closed && piece == &path->pieces.front(); }
  bool ends_open_path() const { return !path->closed && piece == &path->pieces.back(); }
};

/// One batch of curves.
class Sources {
 public:
  /// `roles` has one entry for each shape, or none for the default.
  explicit Sources(std::shared_ptr<const Curves> curves, std::vector<Role> roles = {});
  explicit Sources(Curves curves, Role role = {});
  Sources(const Sources&) = delete;
  Sources& operator=(const Sources&) = delete;
  ~Sources() = default;

  const std::shared_ptr<const Curves>& curves() const { return curves_; }
  std::span<const Role> roles() const { return roles_; }
  std::span<const Source> pieces() const { return pieces_; }

 private:
  void number_pieces();

  std::shared_ptr<const Curves> curves_;
  std::vector<Role> roles_;
  std::deque<Path> closers_;
  std::vector<Source> pieces_;
};

}  // namespace planeflow::geometry::map
