// Standard output, standard error, and the progress line.
#pragma once

#include <cstdio>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "engine/support/diagnostic.hpp"
#include "engine/support/ticker.hpp"

namespace planeflow::engine {

class Console {
 public:
  Console(std::FILE* out, std::FILE* err);

  /// Throws if it cannot be written.
  void result(std::string_view text) const;
  void message(std::string_view text) const;
  void report(const Diagnostic& diagnostic) const { message(diagnostic.format(colour_)); }
  /// Without repeats, and only the first few if a loop has made many.
  void report(std::span<const Diagnostic> diagnostics) const;
  void error(std::string text) const { report({Diagnostic::Severity::error, {{}, std::move(text)}, {}}); }
  void warning(std::string text) const { report({Diagnostic::Severity::warning, {{}, std::move(text)}, {}}); }

  /// Of the terminal that messages go to; 0 if they go elsewhere.
  int columns() const { return columns_; }

 private:
  std::FILE* out_;
  std::FILE* err_;
  int columns_ = 0;
  bool colour_ = false;
};

/// Keeps a line on the terminal up to date for as long as it lives, and then wipes it. A quick run shows nothing.
class ProgressLine {
 public:
  ProgressLine(const Console& console, std::function<std::string()> text);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

 private:
  const Console& console_;
  std::optional<Ticker> ticker_;
};

}  // namespace planeflow::engine
