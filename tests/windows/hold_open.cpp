// hold_open FILE: keeps a file open, as another program might, until standard input ends.
#include <fstream>
#include <iostream>

int main(int argc, char** argv) {
  const std::ifstream file(argc == 2 ? argv[1] : "");
  std::cout << (file ? "open" : "missing") << '\n' << std::flush;
  std::cin.get();
}
