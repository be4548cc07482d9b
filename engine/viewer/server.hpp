// The viewer's HTTP server. It answers only its own page, on the loopback address, and knows no files.
#pragma once

#include <memory>
#include <string_view>

namespace planeflow::engine {

class LiveGraph;

/// Whether a `Host` header names the server at this port.
bool is_own_host(std::string_view host, int port);

/// Serves on threads of its own for as long as it lives.
class Server {
 public:
  /// At port 0, the system chooses one. Throws if the port is taken. `threads` bounds the drawing of each picture.
  Server(LiveGraph& graph, int port, int threads);
  ~Server();

  int port() const;

 private:
  class Listener;
  std::unique_ptr<Listener> listener_;
};

}  // namespace planeflow::engine
