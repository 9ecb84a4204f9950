#include "images.hpp"

void feltbake::test::fuzz(ByteView input) {
  readAll(*openPsd(input));
}
