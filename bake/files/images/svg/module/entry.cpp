// The entry point of the SVG module, a shared library that is loaded when an SVG is first read.
#include "images/svg/decoder.hpp"

namespace feltbake {

ImageDecoder* feltbakeOpenSvg(const ByteView& file, const SizeChooser& chooseSize) {
  return svg::open(file, chooseSize).release();
}

}  // namespace feltbake
