// Maps to bytes and back. A subdivision, each of its sheets and each batch of sources is a part of its own, so a fill
// stores only its labels, and an insertion only the topology and its own sheet.
#pragma once

#include "engine/bytes.hpp"
#include "nodes/values/map.hpp"

namespace planeflow::nodes {

void write_subdivision(engine::Writer& out, const std::shared_ptr<const geometry::map::Subdivision>& map);
std::shared_ptr<const geometry::map::Subdivision> read_subdivision(engine::Reader& in);

void write_paints(engine::Writer& out, const FacePaints& paints);
FacePaints read_paints(engine::Reader& in);

}  // namespace planeflow::nodes
