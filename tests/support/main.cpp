// Catch2 2 generates main() here; Catch2 3 links its own.
#define CATCH_CONFIG_MAIN
#include "tests/support/catch.hpp"
