// What params remember goes with their scope.
#include "engine/language/host.hpp"
#include "tests/support/catch.hpp"

namespace planeflow::test {
namespace {

using namespace engine;

/// A graph that has only params.
class Params final : public Host {
 public:
  explicit Params(Yaml entries) {
    for (std::size_t i = 0; i < entries.size(); ++i) scope_.bind(entries.key(i).text(), {entries.value(i), &scope_});
  }

  Reading& reading() const override { return reading_; }
  const Scope& params() const override { return scope_; }
  const Functions& functions() const override { return functions_; }
  std::string_view unit() const override { return "px"; }
  std::optional<NodeIndex> find_node(std::string_view) const override { return {}; }
  Words node_names() const override { return {}; }
  Object read(const NodeName&) override { return Unknown{}; }

 private:
  mutable Reading reading_;
  Functions functions_;
  Scope scope_{this};
};

/// Reads the lists within a binding, down to a depth, and notes each.
void read_lists(const Binding& binding, int depth, std::vector<std::weak_ptr<const List>>& seen) {
  const auto* list = std::get_if<ListPtr>(&binding.meaning());
  if (list == nullptr || depth == 0) return;
  seen.emplace_back(*list);
  for (const BindingPtr& item : ListPtr(*list)->items) read_lists(*item, depth - 1, seen);
}

TEST_CASE("lists that hold themselves are freed") {
  const std::string text = GENERATE("a: [a, 1]", "a: {next: a}", "{a: [b, 1], b: [2, a]}", "a: {inner: [a.inner]}",
                                    "a: [[item(a, 0)]]", "a: [if(1 < 2, a, 0)]");
  CAPTURE(text);
  Document document{.source = {"g", text}};
  document.parse();
  std::vector<std::weak_ptr<const List>> seen;
  {
    const Params graph(document.root());
    // A guess is remembered only while guessing, so the first lists are no longer any param's in the end.
    for (const bool guessing : {true, false}) {
      graph.reading().guessing = guessing;
      read_lists(*graph.params().find("a"), 4, seen);
    }
    REQUIRE(seen.size() >= 4);
    CHECK(!seen.back().expired());
  }
  CHECK(std::ranges::all_of(seen, &std::weak_ptr<const List>::expired));
}

}  // namespace
}  // namespace planeflow::test
