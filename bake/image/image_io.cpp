#include "image/image_io.hpp"

#include <algorithm>

#include "system/process.hpp"

namespace feltbake {

const ImageCodecs& imageCodecs() {
  static const ImageCodecs* const codecs = reinterpret_cast<decltype(&feltbakeImageCodecs)>(
      moduleSymbol("images", "feltbakeImageCodecs"))();
  return *codecs;
}

Bytes encodeImage(const std::string& format, const ImageLayout& layout, const void* samples) {
  Bytes file;
  const auto encoder =
      imageCodecs().encoder(format, layout, [&](std::uint64_t offset, ByteView bytes) {
        file.resize(std::max<std::size_t>(file.size(), offset + bytes.size()));
        std::copy(bytes.begin(), bytes.end(), file.data() + offset);
      });
  encoder->addRows(samples, layout.height);
  encoder->finish();
  return file;
}

}  // namespace feltbake
