#include "nodes/geometry/distance/trim/trim.hpp"

#include "nodes/geometry/core/invariant.hpp"
#include "nodes/geometry/distance/budget.hpp"
#include "nodes/geometry/distance/trim/exposure.hpp"
#include "nodes/geometry/distance/trim/outline.hpp"

namespace planeflow::geometry::distances {

std::vector<Path> trim(Loops loops, const Burial& burial, int far_winding, double tolerance, double noise) {
  const Margins margins{noise, offset_budget::slit * tolerance};
  const double least_width = offset_budget::sliver * tolerance;
  invariant("the local offsets close", [&] { return loops.is_closed(); });
  std::optional<Overlay> found = overlay(loops, margins, least_width, Patience::while_sparse);
  if (!found) {
    burial.mark(loops);
    invariant("burial leaves the loops closed", [&] { return loops.is_closed(); });
    found = overlay(loops, margins, least_width, Patience::to_the_end);
  }
  const Overlay& faces = found.value();
  const std::vector<bool> is_exposed = exposed_faces(loops, faces, far_winding, least_width);
  invariant("no buried link leads into an exposed face", [&] {
    for (std::size_t i = 0; i < is_exposed.size(); ++i) {
      if (is_exposed[i] && faces.faces.items[i].is_buried) return false;
    }
    return true;
  });
  return outline(loops, faces, is_exposed, offset_budget::crumb * tolerance, noise);
}

}  // namespace planeflow::geometry::distances
