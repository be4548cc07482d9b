// The whole command line, for any set of nodes.
#include "engine/command_line.hpp"

#include <atomic>
#include <csignal>
#include <memory>

#include <fmt/core.h>

#include "engine/commands/reference.hpp"
#include "engine/commands/session.hpp"
#include "engine/commands/syntax.hpp"

namespace planeflow::engine {
namespace {

std::string manage_cache(Command command, const Options& options) {
  const std::optional<std::string> folder = cache_folder(options);
  if (!folder) throw Mistake("there is no cache, since $HOME is not set; give --cache DIR");
  Cache cache(*folder);
  if (command == Command::cache_info) {
    const Cache::Usage usage = cache.usage();
    return fmt::format("folder   {}\nentries  {}\nsize     {}\nlimit    {}\n", printable(*folder), usage.entries,
                       format_size(usage.bytes), format_size(cache_limit()));
  }
  const Cache::Usage deleted = cache.prune(command == Command::cache_clear ? 0
                                           : options.max_size.empty()      ? cache_limit()
                                                                      : parse_size(options.max_size, "--max-size"));
  return fmt::format("deleted {}, {}\n", count_of(deleted.entries, "file"), format_size(deleted.bytes));
}

/// Freeing a large run piece by piece takes up to a third of its time, and the process is usually about to end. So each
/// call frees the session of the call before it.
struct FreeLater {
  void operator()(Session* session) const {
#ifdef __SANITIZE_ADDRESS__
    delete session;  // LeakSanitizer cannot follow a concurrent_vector's pointers
#else
    static std::atomic<Session*> latest;
    delete latest.exchange(session);
#endif
  }
};

int run(const Registry& registry, const Call& call, const Console& console) {
  const Options& options = call.options;
  const std::unique_ptr<Session, FreeLater> session(new Session(registry, options, console));
  const auto print = [&](const std::string& text) {
    console.result(text);
    return exit_done;
  };
  // clang-format off
  switch (call.command) {
    case Command::print: return print(call.text);
    case Command::render: return session->render();
    case Command::inspect: return session->inspect();
    case Command::preview: return session->preview();
    case Command::watch: return session->watch([] { return true; });
    case Command::serve: return session->serve([] { return true; });
    case Command::check: return session->check();
    case Command::dot: return session->dot();
    case Command::schema: return print(graph_schema(registry).dump(4) + "\n");
    case Command::ops:
      if (options.markdown) return print(markdown_reference(registry));
      return print(options.op.empty() ? list_ops(registry) : describe_op(registry, options.op));
    case Command::cache_info: case Command::cache_prune: case Command::cache_clear:
      return print(manage_cache(call.command, options));
  }
  // clang-format on
  return exit_mistake;
}

}  // namespace

// Ctrl-C needs no handler: each result is in the cache as soon as it is done, and files appear whole or not at all.
int run_command_line(const Registry& registry, int argc, const char* const* argv, std::FILE* out, std::FILE* err) {
  std::signal(SIGXFSZ, SIG_IGN);  // past `ulimit -f`, a write then fails as on a full disk
  const Console console(out, err);
  try {
    return run(registry, parse_call(argc, argv), console);
  } catch (const Mistake& mistake) {
    console.report(mistake.diagnostic);
    return exit_mistake;
  } catch (const std::bad_alloc&) {
    console.error("out of memory");
  } catch (const std::exception& error) {
    console.error(error.what());
  }
  return exit_failed;
}

}  // namespace planeflow::engine
