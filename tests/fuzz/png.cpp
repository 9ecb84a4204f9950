#include "images.hpp"

void feltbake::test::fuzz(ByteView input) {
  readAll(*openPng(input));
}
