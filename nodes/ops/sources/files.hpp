// What the nodes that read files share.
#pragma once

#include "nodes/import/record.hpp"
#include "nodes/ops/keys.hpp"
#include "nodes/values/attributes.hpp"

namespace planeflow::nodes {

void warn_all(Context& node, std::string_view key, const std::vector<std::string>& warnings);

AttributeTable to_attributes(io::Table table);

}  // namespace planeflow::nodes
