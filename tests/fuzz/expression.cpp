// Any text is refused at a byte of it, or compiles; and working it out at once gives what running its program gives.
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "engine/key.hpp"
#include "engine/language/scope.hpp"

namespace {

using namespace planeflow::engine;

constexpr double t = 0.75;

double worked_out(std::string_view text) {
  Document document{.source = {"", std::string(text)}};
  document.take_literally(Document::Kind::plain);
  const Scope scope(std::make_shared<const Scope>(), "t", std::make_shared<const Binding>(t));
  return Term{document.root(), &scope}.expression({})();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  try {
    const double run = Expression::parse(text, Words{"t"})({&t, 1}), at_once = worked_out(text);
    if (at_once != run && !(std::isnan(at_once) && std::isnan(run))) std::abort();
  } catch (const TextError& error) {
    if (error.offset > size) std::abort();
  } catch (const Mistake& mistake) {  // such as a division by zero on the way to a text
    if (mistake.diagnostic.remark.place.offset > size) std::abort();
  }
  return 0;
}
