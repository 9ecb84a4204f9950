#include "images.hpp"
#include "images/svg/decoder.hpp"

void feltbake::test::fuzz(ByteView input) {
  readAll(*svg::open(input, [](double) { return ImageSize{16, 16}; }));
}
