// Any text is refused at a byte of it, or compiles; and folding constants gives what running the program gives.
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "engine/graph/expression_parser.hpp"
#include "engine/key.hpp"

namespace {

using namespace planeflow::engine;

constexpr double t = 0.75;

struct KnownT final : Params {
  std::optional<double> number_of(std::string_view name) const override {
    return name == "t" ? std::optional(t) : std::nullopt;
  }
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  try {
    const double run = compile(text, Words{"t"}, Params())({&t, 1});
    const Expression folded = compile(text, {}, KnownT());
    if (folded.steps().size() != 1 || (folded() != run && !(std::isnan(folded()) && std::isnan(run)))) std::abort();
  } catch (const TextError& error) {
    if (error.offset > size) std::abort();
  }
  return 0;
}
