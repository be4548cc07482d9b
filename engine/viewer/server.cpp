#include "engine/viewer/server.hpp"

#include <algorithm>
#include <future>

#include <fmt/core.h>
#include <httplib.h>

#include "engine/run/threads.hpp"
#include "engine/viewer/live_graph.hpp"
#include "engine/viewer/page.hpp"
#include "engine/viewer/state.hpp"

namespace planeflow::engine {
namespace {

using httplib::Request;
using httplib::Response;

constexpr const char* loopback = "127.0.0.1";
/// Far more than a few tabs need, and within what the library's select() can watch.
constexpr std::size_t most_connections = 256;
/// For a client that neither sends nor reads.
constexpr std::chrono::seconds patience(2);
/// Between events. It is also how soon a client that has gone is noticed.
constexpr std::chrono::milliseconds heartbeat(250);
/// Of a side of a picture.
constexpr double most_pixels = 8192;

struct Refusal {
  int status;
  std::string reason;
};

/// A thread for each connection, so that none waits for another. At the limit, accepting waits for one to end.
class Connections final : public httplib::TaskQueue {
 public:
  void enqueue(std::function<void()> serve) override {
    const auto has_ended = [](const std::future<void>& one) {
      return one.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    };
    while (std::erase_if(open_, has_ended) == 0 && open_.size() >= most_connections)
      std::this_thread::sleep_for(watch_interval);
    open_.push_back(std::async(std::launch::async, std::move(serve)));
  }

  void shutdown() override { open_.clear(); }

 private:
  std::vector<std::future<void>> open_;
};

double number_in(const Request& request, const std::string& name) {
  const std::optional<double> number = parse_number(request.get_param_value(name));
  if (!number) throw Refusal{400, fmt::format("'{}' must be a number", name)};
  return *number;
}

/// Through a provider, since the library would spend more on compressing than loopback takes.
void send(Response& response, std::string bytes, const std::string& type) {
  const std::size_t size = bytes.size();
  response.set_content_provider(
      size, type, [bytes = std::move(bytes)](std::size_t offset, std::size_t length, httplib::DataSink& sink) {
        return offset + length <= bytes.size() && sink.write(bytes.data() + offset, length);
      });
}

void send_page_file(std::string_view name, Response& response) {
  const auto file = std::ranges::find(page_files(), name.empty() ? "index.html" : name, &PageFile::name);
  if (file == page_files().end()) throw Refusal{404, "there is no such page"};
  const char* type = file->name.ends_with(".js")    ? "text/javascript"
                     : file->name.ends_with(".css") ? "text/css"
                     : file->name.ends_with(".svg") ? "image/svg+xml"
                                                    : "text/html";
  send(response, std::string(file->contents), fmt::format("{}; charset=utf-8", type));
}

}  // namespace

bool is_own_host(std::string_view host, int port) {
  constexpr int unsaid_port = 80;  // which browsers leave out
  const std::size_t colon = std::min(host.find(':'), host.size());
  const std::string_view name = host.substr(0, colon), rest = host.substr(colon);
  return (name == loopback || name == "localhost") &&
         (rest.empty() ? port == unsaid_port : rest == fmt::format(":{}", port));
}

class Server::Listener {
 public:
  Listener(LiveGraph& graph, int port, int threads) : graph_(graph), threads_(threads) {
    http_.new_task_queue = [] { return new Connections; };
    // The library's own choice would let a second server share the port.
    http_.set_socket_options([](socket_t socket) {
      const int yes = 1;
      setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    http_.set_tcp_nodelay(true).set_read_timeout(patience).set_write_timeout(patience).set_keep_alive_max_count(1);
    http_.set_keep_alive_timeout(patience.count());
    http_.set_default_headers(
        {{"Cache-Control", "no-store"},
         {"X-Content-Type-Options", "nosniff"},
         {"Cross-Origin-Resource-Policy", "same-origin"},
         {"Content-Security-Policy", "default-src 'self'; base-uri 'none'; frame-ancestors 'none'"}});
    // Here, no body has been read yet.
    http_.set_pre_routing_handler([this](const Request& request, Response& response) {
      answer(request, response);
      return httplib::Server::HandlerResponse::Handled;
    });
    port_ = port == 0 ? http_.bind_to_any_port(loopback) : http_.bind_to_port(loopback, port) ? port : -1;
    if (port_ < 0)
      throw std::runtime_error(fmt::format("cannot listen on port {}; give another with --port, or 0 for any", port));
    listening_ = std::async(std::launch::async, [this] { http_.listen_after_bind(); });
  }

  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;

  ~Listener() {
    do {
      http_.stop();  // which does nothing until it has begun to listen
    } while (listening_.wait_for(watch_interval) != std::future_status::ready);
  }

  int port() const { return port_; }

 private:
  void answer(const Request& request, Response& response) {
    try {
      screen(request);
      check_method(request, response);
      response.status = 200;
      route(request, response);
    } catch (const Refusal& refusal) {
      response.status = refusal.status;
      send(response, refusal.reason + "\n", "text/plain");
    } catch (const std::exception& error) {
      response.status = 422;
      send(response, std::string(error.what()) + "\n", "text/plain; charset=utf-8");
    }
  }

  /// Another site can make a browser send requests here, by name or by address, but not with these headers.
  void screen(const Request& request) const {
    const std::string host = request.get_header_value("Host"), from = request.get_header_value("Sec-Fetch-Site");
    const bool is_own_origin = !request.has_header("Origin") || request.get_header_value("Origin") == "http://" + host;
    const bool is_own_page = from.empty() || from == "none" || from == "same-origin" || request.path == "/";
    if (!is_own_host(host, port_) || !is_own_origin || !is_own_page)
      throw Refusal{403, "this server answers only its own page"};
    if (request.has_header("Transfer-Encoding") ||
        (request.has_header("Content-Length") && request.get_header_value("Content-Length") != "0")) {
      throw Refusal{413, "a request has no body here"};
    }
    if (request.has_header("Range")) throw Refusal{416, "only whole answers are given"};
  }

  /// The library leaves the body out of an answer to HEAD.
  static void check_method(const Request& request, Response& response) {
    const bool is_wish = request.path == "/wish";
    if (is_wish ? request.method == "POST" : request.method == "GET" || request.method == "HEAD") return;
    response.set_header("Allow", is_wish ? "POST" : "GET, HEAD");
    throw Refusal{405, "this is the wrong method"};
  }

  void route(const Request& request, Response& response) {
    if (request.path == "/wish") return take_wish(request, response);
    if (request.path == "/events") return send_events(response);
    if (request.path == "/picture") return send_picture(request, response);
    if (request.path == "/element") return send_element(request, response);
    if (request.path == "/value") return send_value(response);
    send_page_file(std::string_view(request.path).substr(std::min<std::size_t>(request.path.size(), 1)), response);
  }

  void take_wish(const Request& request, Response& response) {
    Wish wish{request.get_param_value("node"),
              {},
              static_cast<std::uint64_t>(std::clamp(number_in(request, "ticket"), 0.0, 0x1p53))};
    for (std::size_t i = 0; i < request.get_param_value_count("set"); ++i)
      wish.overrides.push_back({request.get_param_value("set", i), request.get_param_value("over", i)});
    graph_.wish(std::move(wish));
    response.status = 204;
  }

  void send_events(Response& response) {
    response.set_chunked_content_provider(
        "text/event-stream", [this, seen = std::uint64_t{0}](std::size_t, httplib::DataSink& sink) mutable {
          const std::shared_ptr<const Showing> showing = graph_.await_after(seen, heartbeat);
          const std::string event = std::exchange(seen, showing->version) != showing->version
                                        ? fmt::format("retry: 500\nevent: state\ndata: {}\n\n", showing->json)
                                        : fmt::format("event: progress\ndata: {}\n\n", Json(graph_.progress()).dump());
          return sink.write(event.data(), event.size());
        });
  }

  std::shared_ptr<const Showing> showing_with_picture() const {
    std::shared_ptr<const Showing> showing = graph_.showing();
    if (!showing->picture) throw Refusal{409, "there is no picture"};
    return showing;
  }

  void send_picture(const Request& request, Response& response) const {
    const Pair min{number_in(request, "x0"), number_in(request, "y0")},
        max{number_in(request, "x1"), number_in(request, "y1")};
    const double width = number_in(request, "width"), height = number_in(request, "height");
    if (!(min[0] < max[0] && min[1] < max[1]) || std::min(width, height) < 1 || std::max(width, height) > most_pixels) {
      throw Refusal{400, fmt::format("a picture needs an area, and has 1 to {} pixels a side", most_pixels)};
    }
    const std::shared_ptr<const Showing> showing = showing_with_picture();
    with_threads(threads_, [&] {
      send(response, showing->picture->png(min, max, static_cast<int>(width), static_cast<int>(height)), "image/png");
    });
  }

  void send_element(const Request& request, Response& response) const {
    const Pair point{number_in(request, "x"), number_in(request, "y")};
    const double reach = number_in(request, "reach");
    if (reach <= 0) throw Refusal{400, "'reach' must be above 0"};
    const std::shared_ptr<const Showing> showing = showing_with_picture();
    with_threads(threads_,
                 [&] { send(response, showing->picture->element_at(point, reach).dump(), "application/json"); });
  }

  void send_value(Response& response) const {
    const std::shared_ptr<const Showing> showing = graph_.showing();
    with_threads(threads_,
                 [&] { send(response, value_json(showing->value, !showing->picture).dump(), "application/json"); });
  }

  LiveGraph& graph_;
  int threads_, port_ = -1;
  httplib::Server http_;
  std::future<void> listening_;
};

Server::Server(LiveGraph& graph, int port, int threads) : listener_(std::make_unique<Listener>(graph, port, threads)) {}
Server::~Server() = default;
int Server::port() const { return listener_->port(); }

}  // namespace planeflow::engine
