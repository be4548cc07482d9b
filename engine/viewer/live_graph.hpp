// A graph that is kept evaluated, as its files and the page's wishes change.
#pragma once

#include <condition_variable>
#include <functional>
#include <memory>

#include "engine/commands/runner.hpp"
#include "engine/picture.hpp"

namespace planeflow::engine {

/// What the page asks to see.
struct Wish {
  std::string node;          ///< empty for the last that writes files
  Words settings;            ///< NAME=VALUE, after those of the command line
  std::uint64_t ticket = 0;  ///< the page's own name for it
};

/// The outcome of one run. The picture and the value are those of the last run that succeeded.
struct Showing {
  std::uint64_t version = 0, picture_version = 0;
  std::string json;  ///< for the page
  std::shared_ptr<const Picture> picture;
  ValuePtr value;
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
  void run(const Wish& wish, bool files_changed);
  void note_readable();
  /// Throws what a value or a node throws that cannot be drawn.
  void draw(Showing& next, std::vector<Diagnostic>& messages);

  const Registry& registry_;
  const Console& console_;
  Options options_;
  Words own_settings_;
  Runner runner_;
  /// The files that the graph reads without the page's settings. With them it may read no others.
  FileLog::Paths readable_;
  Json outline_ = Json::object();  // of the last graph that had no mistake

  mutable std::mutex mutex_;
  mutable std::condition_variable changed_;
  Wish wish_;
  bool is_wish_new_ = true;
  std::shared_ptr<const Showing> showing_ = std::make_shared<const Showing>();
};

}  // namespace planeflow::engine
