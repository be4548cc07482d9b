// What the page is told, as JSON. page/state.d.ts declares the same.
#pragma once

#include "engine/commands/job.hpp"
#include "engine/picture.hpp"
#include "engine/run/evaluator.hpp"

namespace planeflow::engine {

/// Changes when the file gives the param another value.
std::string stamp_of(const GraphFile::Entry& param);

/// The named nodes, their arrows and how each fared; and the node that is shown.
Json outline_json(const Job& job, const Evaluator& run);
/// Call it before the run, when only the params that need no results have values.
Json params_json(Job& job);
Json messages_json(std::span<const Diagnostic> messages, const Job& job);
Json picture_json(const Picture* picture);
/// What `inspect` says; and `as_table`, the first of its elements.
Json value_json(const ValuePtr& value, bool as_table);
Json texts_json(const Words& texts);

}  // namespace planeflow::engine
