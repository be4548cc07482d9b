// The keys of `render` that say what its page shows, and how large that is.
#pragma once

#include "nodes/ops/keys.hpp"

namespace planeflow::nodes {

Key paper_key();

/// For NodeType::check.
void check_page_keys(const Arguments& node);

/// `drawn` is the bounds of the layers. Warns of what does not fit on the paper.
render::Page lay_out_page(Context& node, const geometry::Box& drawn);

/// The key that is most likely at fault if the page is too large.
std::string_view size_key(const Arguments& node);

/// For a file that a machine will follow at the size that it says.
void warn_of_unstated_size(Context& node, const render::Page& page);

}  // namespace planeflow::nodes
