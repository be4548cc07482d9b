// The syntax of the command line, and its help.
#include "engine/commands/syntax.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "engine/support/diagnostic.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {
namespace {

constexpr const char* examples = R"(Examples:
  planeflow render venn.yaml                    write the graph's files
  planeflow render venn.yaml --set r=55         the same with another param
  planeflow preview venn.yaml map               see where faces and free ends are
  planeflow watch venn.yaml                     render on every save
  planeflow ops fill                            the keys of one op

`planeflow COMMAND --help` lists a command's options.
Exit status: 0 done; 1 a node or a write failed; 2 a wrong call or an invalid graph.)";

/// Above any machine's cores; more would only exhaust the memory for stacks.
constexpr int most_threads = 1024;

class Syntax {
 public:
  explicit Syntax(Call& call) : call_(call), options_(call.options) {
    app_.set_version_flag("--version", "planeflow " PLANEFLOW_VERSION);
    app_.require_subcommand(0, 1);
    add_graph_commands();
    add_other_commands();
    app_.footer(examples);  // last, or every command would inherit it
  }

  void parse(int argc, const char* const* argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::CallForVersion& version) {
      call_ = {Command::print, {}, version.what() + std::string("\n")};
      return;
    } catch (const CLI::Success&) {
      call_ = {Command::print, {}, app_.help()};
      return;
    } catch (const CLI::ParseError& error) {
      throw Mistake(explain(error));
    }
    if (call_.command == Command::print)
      throw Mistake("a command is needed, as in `planeflow render GRAPH`; see `planeflow --help`");
  }

 private:
  CLI::App& add(CLI::App& parent, const std::string& name, Command command, const std::string& help) {
    return *parent.add_subcommand(name, help)->callback([this, command] { call_.command = command; });
  }

  static CLI::Option* text(CLI::App& app, const std::string& name, std::string& value, const std::string& type,
                           const std::string& help) {
    return app.add_option(name, value, help)->type_name(type)->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  }

  /// An option that may be given many times, with one value each. CLI11's own lists would split `p=[1,2]`.
  static void texts(CLI::App& app, const std::string& name, Words& values, const std::string& type,
                    const std::string& help) {
    app.add_option(
           name, [&values](const CLI::results_t& given) { return !(values = given).empty(); }, help)
        ->type_name(type)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }

  CLI::App& add_reader(const std::string& name, Command command, const std::string& help) {
    CLI::App& app = add(app_, name, command, help);
    text(app, "GRAPH", options_.graph, "", "The graph file")->required();
    texts(app, "--set", options_.settings, "NAME=VALUE", "Give a param another value");
    text(app, "--out", options_.out, "DIR", "Write the graph's files under this folder");
    app.add_flag("-q,--quiet", options_.quiet, "Print only results, warnings and errors");
    return app;
  }

  void add_run_options(CLI::App& app) {
    app.add_option("-j,--jobs", options_.threads, "Threads to use (default: one a core)")
        ->check(CLI::Range(1, most_threads).description(""))
        ->type_name("N");
    add_cache_option(app);
    app.add_flag("--no-cache", options_.no_cache, "Neither read nor write the cache");
  }

  CLI::App& add_runner(const std::string& name, Command command, const std::string& help) {
    CLI::App& app = add_reader(name, command, help);
    add_run_options(app);
    app.add_flag("--explain", options_.explain, "Say why each node ran");
    if (command != Command::watch) app.add_flag("--dry-run", options_.dry_run, "Run nothing; say what would run");
    text(app, "--report", options_.report, "FILE", "Write each node's status as JSON");
    text(app, "--depfile", options_.depfile, "FILE", "Write a Make rule with the files that were read");
    if (command == Command::render || command == Command::watch) {
      app.add_option("NODE", options_.nodes, "The nodes to evaluate (default: all that write files)")->type_name("");
      add_sweep_options(app);
    } else {
      app.add_option("NODE", options_.nodes, "The node, or an expression")
          ->type_name("")
          ->expected(1)
          ->allow_extra_args(false)
          ->required();
    }
    return app;
  }

  void add_cache_option(CLI::App& app) {
    text(app, "--cache", options_.cache, "DIR", "The cache (default: $PLANEFLOW_CACHE, else ~/.cache/planeflow)");
  }

  void add_sweep_options(CLI::App& app) {
    texts(app, "--sweep", options_.sweeps, "NAME=VALUES", "Run for each of a,b,c or FROM:TO:STEP; several multiply");
    text(app, "--shard", options_.shard, "K/N", "Run only the Kth of N even parts of the sweep");
  }

  void add_graph_commands() {
    add_runner("render", Command::render, "Evaluate a graph and write its files");
    CLI::App& inspect = add_runner("inspect", Command::inspect, "Say what a node's value is");
    inspect.add_flag("--json", options_.json, "Print JSON");
    inspect.add_flag("--full", options_.full, "Add every path, point, face or box");
    CLI::App& preview =
        add_runner("preview", Command::preview, "Draw a node with axes, numbered faces and marked free ends");
    text(preview, "-o,--output", options_.picture, "FILE", "The picture (default: NODE.preview.png)");
    text(preview, "--view", options_.view, "X0,Y0,X1,Y1", "The part of the plane to show (default: all that is drawn)");
    add_runner("watch", Command::watch, "Render, then again whenever the graph or a file it reads changes");
    CLI::App& serve =
        add_reader("serve", Command::serve, "Show a graph in the browser, live, with controls for its params");
    add_run_options(serve);
    serve
        .add_option("--port", options_.port,
                    "On 127.0.0.1 (default: " + std::to_string(options_.port) + "; 0 takes a free one)")
        ->check(CLI::Range(0, 65535).description(""))
        ->type_name("N");
    serve.add_option("NODE", options_.nodes, "The node to show first")
        ->type_name("")
        ->expected(1)
        ->allow_extra_args(false);
    add_sweep_options(add_reader("check", Command::check, "Validate a graph without evaluating it"));
    add_reader("dot", Command::dot, "Print a graph for Graphviz");
  }

  void add_other_commands() {
    CLI::App& ops = add(app_, "ops", Command::ops, "List the types of node, or show one's keys");
    CLI::Option* op = text(ops, "OP", options_.op, "", "The op to show");
    ops.add_flag("--markdown", options_.markdown, "Print the whole reference as Markdown")->excludes(op);
    add(app_, "schema", Command::schema, "Print a JSON Schema of graph files, for editors");

    CLI::App& cache = *app_.add_subcommand("cache", "Show, shrink or empty the cache")->require_subcommand(1);
    add_cache_option(cache);
    add_cache_option(add(cache, "info", Command::cache_info, "Show the cache's folder and size"));
    CLI::App& prune = add(cache, "prune", Command::cache_prune, "Delete the least recently used entries");
    add_cache_option(prune);
    text(prune, "--max-size", options_.max_size, "SIZE", "The size to leave, such as 500M (default: the limit)");
    add_cache_option(add(cache, "clear", Command::cache_clear, "Delete every entry"));
  }

  std::string explain(const CLI::ParseError& error) {
    const CLI::App* app = &app_;
    std::string name = "planeflow";
    while (!app->get_subcommands().empty()) {
      app = app->get_subcommands().front();
      name += " " + app->get_name();
    }
    const std::string see = "; see `" + name + " --help`";
    const Words extra = app->remaining();
    if (extra.empty()) return error.what() + see;
    Words known;
    const bool is_option = extra[0].starts_with('-');
    for (const CLI::Option* option : app->get_options()) {
      if (is_option && option->nonpositional()) known.push_back(option->get_name());
    }
    for (const CLI::App* command : app->get_subcommands({})) known.push_back(command->get_name());
    const std::string advice = suggest(extra[0], known, "");
    return (is_option       ? "unknown option "
            : known.empty() ? "unexpected argument "
                            : "unknown command ") +
           quote(extra[0]) + (advice.empty() ? see : advice);
  }

  Call& call_;
  Options& options_;
  CLI::App app_{"planeflow: illustrations from a graph of geometry nodes", "planeflow"};
};

}  // namespace

Call parse_call(int argc, const char* const* argv) {
  Call call;
  Syntax(call).parse(argc, argv);
  return call;
}

}  // namespace planeflow::engine
