// A graph that is kept evaluated, as its files and the page's wishes change.
#pragma once

#include <condition_variable>
#include <functional>
#include <memory>

#include "engine/commands/runner.hpp"
#include "engine/picture.hpp"

namespace planeflow::engine {

/// A value that the page gives a param, until the file gives it another.
struct Override {
  std::string setting;  ///< NAME=VALUE
  std::string stamp;    ///< of the param that it stands in for; empty for any
};

/// What the page asks to see.
struct Wish {
  std::string node;                 ///< empty for the last that writes files
  std::vector<Override> overrides;  ///< after the settings of the command line
  std::uint64_t ticket = 0;         ///< the page's own name for it
};

/// The outcome of one run. All but the first two are of the last run that succeeded.
struct Showing {
  std::uint64_t version = 0;
  std::string json;  ///< for the page
  std::uint64_t picture_version = 0;
  std::string node;
  ValuePtr value;
  std::optional<Pair> point;  ///< if the value is just one
  std::shared_ptr<const Picture> picture;
  std::string pictured;  ///< `node`, or the node that is the backdrop of its point
};

class LiveGraph {
 public:
  /// Throws Mistake.
  LiveGraph(const Registry& registry, const Options& options, const Console& console);

  /// Returns when `go_on` fails, which is asked while nothing is to do.
  void keep_up(const std::function<bool()>& go_on);

  // These are for any thread.
  /// Cancels the run under way.
  void wish(Wish wish);
  std::shared_ptr<const Showing> showing() const;
  /// Returns sooner than `patience` if there is a later version.
  std::shared_ptr<const Showing> await_after(std::uint64_t version, std::chrono::milliseconds patience) const;
  std::string progress() const { return runner_.progress(); }

 private:
  void run(Wish wish, bool files_changed);
  /// Drops the overrides that the file has overtaken. Returns the messages.
  std::vector<Diagnostic> prepare(Wish& wish, bool files_changed);
  void note_readable();
  /// Throws what a value or a node throws that cannot be drawn.
  void draw(Showing& next, std::vector<Diagnostic>& messages);
  void set_in_context(Showing& next);

  const Registry& registry_;
  const Console& console_;
  Options options_;
  Words own_settings_;
  Runner runner_;
  /// The files that the graph reads without the page's settings. With them it may read no others.
  FileLog::Paths readable_;
  Json outline_ = Json::object();  // of the last graph that had no mistake
  std::uint64_t revision_ = 0;     // counts the changes of files and of params
  /// The last picture of this revision that is more than a point, and its node.
  std::shared_ptr<const Picture> backdrop_;
  std::string backdrop_node_;

  mutable std::mutex mutex_;
  mutable std::condition_variable changed_;
  Wish wish_;
  bool is_wish_new_ = true;
  std::shared_ptr<const Showing> showing_ = std::make_shared<const Showing>();
};

}  // namespace planeflow::engine
