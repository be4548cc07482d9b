// What a run did, for people and for programs.
#pragma once

#include <string>
#include <vector>

#include "engine/commands/job.hpp"
#include "engine/json.hpp"
#include "engine/run/evaluator.hpp"

namespace planeflow::engine {

/// The files that are now as the graph says, whether they had to be written or not.
std::vector<std::string> output_files(const Job& job, const Evaluator& run);

/// How each named node fared; null for those that were not needed.
std::vector<Json> node_reports(const Job& job, const Evaluator& run);

/// For --report.
Json json_report(const Job& job, const Evaluator& run);

/// For --explain: a line for each task that ran, would run or could not.
std::string explanation(const Job& job, const Evaluator& run);

/// The files written, and a line of counts. With `name_tasks`, that names the slowest that ran.
std::string summary(const Job& job, const Evaluator& run, double seconds, bool name_tasks);

/// A Make rule. Throws if a name cannot be written in Make's syntax.
std::string depfile(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs);

}  // namespace planeflow::engine
