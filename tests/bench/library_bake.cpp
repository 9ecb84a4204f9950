// Prints the seconds that the library takes to bake the default ball on one thread.
#include <chrono>
#include <iostream>

#include "feltbake/core.hpp"

int main() {
  feltbake::core::Request request;
  request.config = "{}";
  request.threads = 1;
  request.mips = true;
  const auto start = std::chrono::steady_clock::now();
  const bool isBaked = feltbake::core::bake(request).has_value();
  std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()
            << '\n';
  return isBaked ? 0 : 1;
}
