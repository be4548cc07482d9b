#include "nodes/geometry/map/sources.hpp"

namespace planeflow::geometry::map {

Sources::Sources(std::shared_ptr<const Curves> curves, std::vector<Role> roles)
    : curves_(std::move(curves)), roles_(std::move(roles)) {
  roles_.resize(curves_->size());
  number_pieces();
}

Sources::Sources(Curves curves, Role role)
    : curves_(std::make_shared<const Curves>(std::move(curves))), roles_(curves_->size(), role) {
  number_pieces();
}

void Sources::number_pieces() {
  std::size_t most = 0;
  for (const Shape& shape : *curves_) {
    for (const Path& path : shape.paths) most += path.pieces.size() + 1;
  }
  pieces_.reserve(most);
  for (std::uint32_t shape = 0; shape < curves_->size(); ++shape) {
    for (const Path& path : (*curves_)[shape].paths) {
      for (const Piece& piece : path.pieces) pieces_.push_back({&piece, &path, shape, roles_[shape].ink});
      if (!roles_[shape].filled || path.closed || path.pieces.empty()) continue;
      if (path.pieces.size() == 1 && (is_segment(path.pieces[0]) || std::holds_alternative<Line>(path.pieces[0]))) {
        continue;  // it would only run back along itself
      }
      const Path& closer = closers_.emplace_back(polyline(std::array{end(path.pieces.back()), start(path.pieces[0])}));
      pieces_.push_back({closer.pieces.data(), &closer, shape, Ink::hidden});
    }
  }
}

}  // namespace planeflow::geometry::map
