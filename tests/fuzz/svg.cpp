#include "image/svg/decoder.hpp"
#include "images.hpp"

void feltbake::test::fuzz(ByteView input) {
  readAll(*svg::open(input, [](double) { return ImageSize{16, 16}; }));
}
