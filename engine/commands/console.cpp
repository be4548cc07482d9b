// Standard output, standard error, and the progress line.
#include "engine/commands/console.hpp"

#include <cerrno>
#include <cstdlib>
#include <set>
#include <system_error>
#include <tuple>

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "engine/support/limits.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {

Console::Console(std::FILE* out, std::FILE* err) : out_(out), err_(err) {
  constexpr int usual_columns = 80;
  const char* terminal = std::getenv("TERM");
  if (!isatty(fileno(err)) || (terminal && std::string_view(terminal) == "dumb")) return;
  winsize size{};
  columns_ = ioctl(fileno(err), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : usual_columns;
  colour_ = std::getenv("NO_COLOR") == nullptr;
}

void Console::result(std::string_view text) const {
  if (std::fwrite(text.data(), 1, text.size(), out_) != text.size() || std::fflush(out_) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

void Console::message(std::string_view text) const {
  std::fwrite(text.data(), 1, text.size(), err_);
  std::fflush(err_);
}

void Console::report(std::span<const Diagnostic> diagnostics) const {
  constexpr std::size_t most_shown = limits::mistakes_shown;
  for (const auto severity : {Diagnostic::Severity::warning, Diagnostic::Severity::error}) {
    std::set<std::tuple<const SourceText*, std::size_t, std::string_view>> seen;
    for (const Diagnostic& diagnostic : diagnostics) {
      const auto& [place, text] = diagnostic.remark;
      if (diagnostic.severity != severity || !seen.emplace(place.source, place.offset, text).second) continue;
      if (seen.size() <= most_shown) report(diagnostic);
    }
    if (seen.size() <= most_shown) continue;
    const bool errors = severity == Diagnostic::Severity::error;
    message(
        fmt::format("planeflow: and {}\n", count_of(seen.size() - most_shown, errors ? "more error" : "more warning")));
  }
}

ProgressLine::ProgressLine(const Console& console, std::function<std::string()> text) : console_(console) {
  if (console.columns() == 0) return;
  ticker_.emplace(std::chrono::milliseconds(100), [&console, text = std::move(text)] {
    console.message("\r" + printable(text().substr(0, console.columns() - 1)) + "\x1b[K");
  });
}

ProgressLine::~ProgressLine() {
  if (!ticker_) return;
  ticker_.reset();
  console_.message("\r\x1b[K");
}

}  // namespace planeflow::engine
