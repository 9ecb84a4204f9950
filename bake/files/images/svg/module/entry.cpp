#include "images/svg/decoder.hpp"

namespace feltbake {

ImageDecoder* feltbakeOpenSvg(const ByteView& file, const SizeChooser& chooseSize) {
  return svg::open(file, chooseSize).release();
}

}  // namespace feltbake
