// Errors and warnings that point at a place in a file.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace planeflow::engine {

struct SourceText {
  std::string name, text;
};

/// A byte of a source, which must outlive it; nowhere if that is null.
struct Place {
  const SourceText* source = nullptr;
  std::size_t offset = 0;
};

struct Remark {
  Place place;
  std::string text;
};

/// How the expansion of a graph got to a node: the innermost use of a part or turn of a loop, then those around it.
struct Trail {
  Remark remark;
  std::shared_ptr<const Trail> outer;
};

struct Diagnostic {
  enum class Severity { warning, error };

  Severity severity = Severity::error;
  Remark remark;
  std::vector<Remark> notes;

  void add_notes(const Trail* trail);
  /// "FILE:LINE:COLUMN: error: ...", the line, a caret, and the same for each note.
  std::string format(bool colour = false) const;
};

bool has_error(std::span<const Diagnostic> diagnostics);

/// A fault in the graph or in the call, found while it is planned.
class Mistake : public std::runtime_error {
 public:
  Mistake(Place place, const std::string& text) : std::runtime_error(text), diagnostic{.remark = {place, text}} {}
  explicit Mistake(const std::string& text) : Mistake({}, text) {}

  /// Only the first call counts, which is that of the innermost node.
  void add_trail(const Trail* trail);

  Diagnostic diagnostic;
  bool has_trail = false;
  /// A param that fails as an expression is taken for a text, unless the mistake shows that it was meant as one.
  bool certain = false;
};

/// Counts one level of a recursion for as long as it lives.
class Nesting {
 public:
  explicit Nesting(int& depth) : depth_(depth) { ++depth_; }
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;
  ~Nesting() { --depth_; }

  bool too_deep() const;
  /// "<what> nest deeper than the limit of 200 levels"
  static std::string refusal(const std::string& what);

 private:
  int& depth_;
};

}  // namespace planeflow::engine
