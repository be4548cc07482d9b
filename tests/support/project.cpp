// Runs graphs in this process, with the standard nodes, in a folder that is removed afterwards.
#include "tests/support/project.hpp"

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>

#include <fmt/core.h>

#include "engine/command_line.hpp"
#include "engine/json.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/keys.hpp"

namespace planeflow::test {
namespace {

using engine::Key;

/// Runs the standard nodes, and the node `capture`, which puts its input in `captured`.
Outcome run_in(const Project& project, const std::vector<std::string>& arguments, engine::ValuePtr& captured) {
  engine::Registry registry;
  nodes::add_standard_nodes(registry);
  registry.add({.op = "capture",
                .family = "Tests",
                .help = "Hands a value to the test.",
                .result = &nodes::PointsValue::kind,
                .keys = {Key::layers("in", "The value."), Key::integer("round", "Keeps this node out of the cache.")},
                .run = [&](engine::Context& node) {
                  captured = node.layers("in").front();
                  return nodes::make_points({});
                }});
  std::vector<const char*> argv{"planeflow"};
  for (const std::string& argument : arguments) argv.push_back(argument.c_str());
  std::FILE* out = std::fopen(project.path("stdout").c_str(), "w");
  std::FILE* err = std::fopen(project.path("stderr").c_str(), "w");
  const int status = engine::run_command_line(registry, static_cast<int>(argv.size()), argv.data(), out, err);
  std::fclose(out);
  std::fclose(err);
  return {status, project.read("stdout"), project.read("stderr")};
}

}  // namespace

std::string source_path(const std::string& file) { return PLANEFLOW_SOURCE_DIR "/" + file; }

Project::Project() : folder_(std::filesystem::temp_directory_path() / "planeflow-test-XXXXXX") {
  if (!mkdtemp(folder_.data())) throw std::runtime_error("cannot make " + folder_);
}

Project::~Project() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

void Project::write(const std::string& file, std::string_view bytes) const {
  std::ofstream(path(file), std::ios::binary) << bytes;
}

std::string Project::read(const std::string& file) const {
  std::ifstream in(path(file), std::ios::binary);
  if (!in) throw std::runtime_error("cannot read " + path(file));
  return {std::istreambuf_iterator<char>(in), {}};
}

Outcome Project::run(const std::vector<std::string>& arguments) const {
  engine::ValuePtr unused;
  return run_in(*this, arguments, unused);
}

Outcome Project::render(std::string_view graph) const {
  write("g.yaml", graph);
  return run({"render", path("g.yaml"), "--no-cache"});
}

engine::ValuePtr Project::capture(std::string_view node, const std::vector<std::string>& options, int round) {
  write("g.yaml", fmt::format("nodes:\n  it: {}\n  captured: {{op: capture, in: it, round: {}}}\n", node, round));
  std::vector<std::string> arguments{"inspect", path("g.yaml"), "captured"};
  arguments.insert(arguments.end(), options.begin(), options.end());
  engine::ValuePtr value;
  messages_ = run_in(*this, arguments, value).err;
  return value;
}

engine::ValuePtr Project::evaluate(std::string_view node) {
  engine::ValuePtr value = capture(node, {"--no-cache"}, 0);
  if (!value) throw std::runtime_error(messages_);
  return value;
}

engine::ValuePtr Project::evaluate_cached(std::string_view node) {
  std::filesystem::remove_all(path("cache"));
  capture(node, {"--cache", path("cache")}, 1);
  engine::ValuePtr value = capture(node, {"--cache", path("cache")}, 2);
  if (!value) throw std::runtime_error(messages_);
  return value;
}

std::string Project::failure(std::string_view node) {
  if (capture(node, {"--no-cache"}, 0)) throw std::runtime_error(fmt::format("{} did not fail", node));
  return messages_;
}

std::string described(const engine::ValuePtr& value, bool full) {
  engine::Json json = engine::Json::object();
  value->describe(json, full);
  return json.dump();
}

double number(const engine::ValuePtr& value, std::string_view field) {
  engine::Json json = engine::Json::object();
  value->describe(json, false);
  for (const auto& [name, item] : std::get<engine::Json::Object>(json.content())) {
    if (name != field) continue;
    const auto* whole = std::get_if<std::int64_t>(&item.content());
    return whole ? static_cast<double>(*whole) : std::get<double>(item.content());
  }
  throw std::runtime_error(fmt::format("no field {} in {}", field, json.dump()));
}

}  // namespace planeflow::test
