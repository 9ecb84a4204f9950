// Fuzzes the SVG decoder. Every input is rasterised at 16x16 pixels, whatever its aspect ratio.
#include "images.hpp"
#include "images/svg/decoder.hpp"

void feltbake::test::fuzz(ByteView input) {
  readAll(*svg::open(input, [](double) { return ImageSize{16, 16}; }));
}
