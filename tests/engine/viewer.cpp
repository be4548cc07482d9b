// What of the viewer needs no browser; tests/viewer has the rest.
#include "engine/viewer/server.hpp"
#include "tests/support/catch.hpp"

namespace planeflow::test {

TEST_CASE("a Host names the server's port, or none if that is 80") {
  using engine::is_own_host;
  for (const char* host : {"127.0.0.1", "localhost", "127.0.0.1:80", "localhost:80"}) {
    CAPTURE(host);
    CHECK(is_own_host(host, 80));
    CHECK(!is_own_host(host, 7526));
  }
  CHECK(is_own_host("localhost:7526", 7526));
  for (const char* host : {"", ":80", "localhost:", "localhost:8080", "localhost.example.test", "example.test:80"}) {
    CAPTURE(host);
    CHECK(!is_own_host(host, 80));
  }
}

}  // namespace planeflow::test
