// Runs the cases in this folder's data files, each in every variant. README.md has the format.
#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <span>

#include <fmt/format.h>
#include <yaml-cpp/yaml.h>

#include "nodes/values/points.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/project.hpp"

namespace planeflow::test {
namespace {

/// A point or a box, of which only some coordinates may be known.
using Coordinates = std::vector<std::optional<double>>;

struct Variant {
  std::string name;
  double dx = 0, dy = 0;
  double unit = 1;
  bool turned = false;
  bool doubled = false;

  Coordinates point(Coordinates p) const {
    if (turned) p = {p[1] ? std::optional(-*p[1]) : std::nullopt, p[0]};
    if (p[0]) p[0] = *p[0] * unit + dx;
    if (p[1]) p[1] = *p[1] * unit + dy;
    return p;
  }

  Coordinates box(const Coordinates& b) const {
    const Coordinates from = point({b[0], b[1]}), to = point({b[2], b[3]});
    return turned ? Coordinates{to[0], from[1], from[0], to[1]} : Coordinates{from[0], from[1], to[0], to[1]};
  }

  std::string node(const std::string& input) const {
    if (doubled) return fmt::format("{{op: merge, in: [{0}, {0}]}}", input);
    if (name == "plain") return fmt::format("{{op: merge, in: {}}}", input);
    const double cos = turned ? 0 : unit, sin = turned ? unit : 0;
    return fmt::format("{{op: transform, in: {}, matrix: [{}, {}, {}, {}, {}, {}]}}", input, cos, sin, -sin, cos, dx,
                       dy);
  }
};

const std::array<Variant, 5> variants{{{.name = "plain"},
                                       {.name = "moved", .dx = 137, .dy = -59},
                                       {.name = "turned", .turned = true},
                                       {.name = "scaled", .unit = 7},
                                       {.name = "doubled", .doubled = true}}};

constexpr double default_within = 1e-6;

bool among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

/// On one line. yaml-cpp's own emitter would forget which scalars were quoted.
std::string flow(const YAML::Node& node) {
  if (node.IsScalar()) {
    if (node.Tag() == "?" && node.Scalar().find_first_of(",[]{}") == std::string::npos) return node.Scalar();
    YAML::Emitter quoted;
    quoted << YAML::DoubleQuoted << node.Scalar();
    return quoted.c_str();
  }
  std::vector<std::string> items;
  for (const auto& item : node)
    items.push_back(node.IsMap() ? flow(item.first) + ": " + flow(item.second) : flow(item));
  return fmt::format(fmt::runtime(node.IsMap() ? "{{{}}}" : "[{}]"), fmt::join(items, ", "));
}

double number_of(const YAML::Node& expression) {
  if (double number = 0; YAML::convert<double>::decode(expression, number)) return number;
  return evaluate<nodes::PointsValue>(fmt::format("{{op: points, at: [[{}, 0]]}}", expression.Scalar()))->points()[0].x;
}

Coordinates coordinates_of(const YAML::Node& list, std::size_t count) {
  REQUIRE(list.size() == count);
  Coordinates coordinates;
  for (const YAML::Node& item : list)
    coordinates.push_back(item.IsNull() ? std::nullopt : std::optional(number_of(item)));
  return coordinates;
}

std::string graph_of(const YAML::Node& spec, const Variant& variant) {
  std::string graph = fmt::format("params:\n  unit: {}\n  turn: {}\n", variant.unit, variant.turned ? 90 : 0);
  if (spec["box"]) {
    const Coordinates box = variant.box(coordinates_of(spec["box"], 4));
    graph += fmt::format("  box: [{}, {}, {}, {}]\n", box[0].value(), box[1].value(), box[2].value(), box[3].value());
  }
  if (spec["tolerance"]) graph += fmt::format("tolerance: {}\n", number_of(spec["tolerance"]) * variant.unit);
  graph += fmt::format("nodes:\n  out: {}\n", flow(spec["out"]));
  for (const auto& input : spec["given"]) {
    graph += fmt::format("  {0}_as_given: {{op: merge, in: {1}}}\n  {0}: {2}\n", input.first.Scalar(),
                         flow(input.second), variant.node(input.first.Scalar() + "_as_given"));
  }
  for (const auto& node : spec["nodes"]) graph += fmt::format("  {}: {}\n", node.first.Scalar(), flow(node.second));
  return graph;
}

std::vector<std::string> steps_of(const std::string& field) {
  std::vector<std::string> steps(1);
  for (const char c : field) {
    if (c == '.') {
      steps.emplace_back();
    } else {
      steps.back() += c;
    }
  }
  return steps;
}

YAML::Node follow(const YAML::Node& json, std::span<const std::string> steps) {
  if (steps.empty()) return json;
  const YAML::Node next = json.IsSequence() ? json[std::stoul(steps[0])] : json[steps[0]];
  if (!next) FAIL("the result has no " << steps[0]);
  return follow(next, steps.subspan(1));
}

void check_coordinates(const YAML::Node& got, const Coordinates& wanted, double within) {
  REQUIRE(got.size() == wanted.size());
  for (std::size_t index = 0; index < wanted.size(); ++index) {
    CAPTURE(index);
    if (const auto coordinate = wanted[index]) CHECK_THAT(got[index].as<double>(), near(*coordinate, within));
  }
}

/// The field's name tells how it changes with the variant.
void check_field(const std::string& name, const YAML::Node& got, const YAML::Node& wanted, double within,
                 const Variant& variant) {
  if (name == "bounds") {
    check_coordinates(got, variant.box(coordinates_of(wanted, 4)), within * variant.unit);
  } else if (among(name, {"at", "nearest", "point"})) {
    check_coordinates(got, variant.point(coordinates_of(wanted, 2)), within * variant.unit);
  } else if (double number = 0; YAML::convert<double>::decode(got, number)) {
    const bool is_length = among(name, {"length", "distance", "min", "max", "tolerance"});
    const double factor = name == "area" ? variant.unit * variant.unit : is_length ? variant.unit : 1;
    CHECK_THAT(number, near(number_of(wanted) * factor, within * factor));
  } else if (got.IsScalar()) {
    CHECK(got.Scalar() == wanted.Scalar());
  } else {
    CHECK(flow(got) == flow(wanted));
  }
}

double within_of(const YAML::Node& spec, const std::string& field) {
  if (!spec["within"]) return default_within;
  const YAML::Node within = spec["within"].IsMap() ? spec["within"][field] : spec["within"];
  return within ? number_of(within) : default_within;
}

void run_case(const YAML::Node& spec, const Variant& variant) {
  const Project project;
  const std::string graph = graph_of(spec, variant);
  INFO("variant " << variant.name << ":\n" << graph);
  project.write("g.yaml", graph);
  for (const auto& file : spec["files"]) project.write(file.first.Scalar(), file.second.Scalar());
  const auto inspect = [&](const std::string& node, bool full) {
    std::vector<std::string> call{"inspect", project.path("g.yaml"), node, "--json", "-q",
                                  "--cache", project.path("cache")};
    if (full) call.emplace_back("--full");
    return project.run(call);
  };

  const Outcome outcome = inspect("out", false);
  INFO(outcome.err);
  CHECK((outcome.status != 0) == spec["fails"].IsDefined());
  if (const YAML::Node words = spec[spec["fails"] ? "fails" : "warns"]) {
    CHECK_THAT(outcome.err, mentions(words.Scalar()));
  } else {
    CHECK(outcome.err.empty());
  }
  if (outcome.status != 0) return;

  for (const auto& want : spec["want"]) {
    const std::string field = want.first.Scalar();
    CAPTURE(field);
    std::vector<std::string> steps = steps_of(field);
    const bool names_node = steps[0] == "out" || spec["given"][steps[0]] || (spec["nodes"] && spec["nodes"][steps[0]]);
    if (!names_node || steps.size() == 1) steps.insert(steps.begin(), "out");
    const YAML::Node json = YAML::Load(inspect(steps[0], steps.size() > 2).out);
    check_field(steps.back(), follow(json, std::span(steps).subspan(1)), want.second, within_of(spec, field), variant);
  }
}

/// A slip in a case must not let it pass unchecked.
void check_form(const YAML::Node& spec) {
  for (const auto& entry : spec) {
    CAPTURE(entry.first.Scalar());
    REQUIRE(among(entry.first.Scalar(), {"given", "out", "nodes", "box", "tolerance", "files", "want", "within",
                                         "warns", "fails", "except"}));
  }
  REQUIRE((spec["given"] && spec["out"] && (spec["want"] || spec["fails"])));
  for (const auto& exception : spec["except"]) {
    CAPTURE(exception.first.Scalar());
    REQUIRE(std::ranges::count(variants, exception.first.Scalar(), &Variant::name) == 1);
    REQUIRE(exception.first.Scalar() != "plain");
    REQUIRE_FALSE(exception.second.Scalar().empty());
  }
}

const std::map<std::string, YAML::Node>& families() {
  static const auto loaded = [] {
    std::map<std::string, YAML::Node> files;
    for (const auto& entry : std::filesystem::directory_iterator(source_path("tests/regressions"))) {
      if (entry.path().extension() == ".yaml") files.emplace(entry.path().stem(), YAML::LoadFile(entry.path()));
    }
    return files;
  }();
  return loaded;
}

TEST_CASE("regressions") {
  REQUIRE_FALSE(families().empty());
  for (const auto& [family, cases] : families()) {
    DYNAMIC_SECTION(family) {
      std::set<std::string> names;
      for (const auto& entry : cases) {
        if (!names.insert(entry.first.Scalar()).second) FAIL("two cases are named " << entry.first.Scalar());
        DYNAMIC_SECTION(entry.first.Scalar()) {
          const YAML::Node spec = entry.second;
          check_form(spec);
          for (const Variant& variant : variants) {
            if (!spec["except"] || !spec["except"][variant.name]) run_case(spec, variant);
          }
        }
      }
    }
  }
}

}  // namespace
}  // namespace planeflow::test
