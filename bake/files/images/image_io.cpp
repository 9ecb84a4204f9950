#include "images/image_io.hpp"

#include <algorithm>

#include "system/process.hpp"

namespace feltbake {

std::unique_ptr<ImageEncoder> makeEncoder(const std::string& format, const ImageLayout& layout,
                                          ImageEncoder::WriteAt write) {
  if (format != "exr" && format != "png") throw ioError("cannot write {} files", format);
  return (format == "exr" ? makeExrEncoder : makePngEncoder)(layout, std::move(write));
}

Bytes encodeImage(const std::string& format, const ImageLayout& layout, const void* samples) {
  Bytes file;
  const auto encoder = makeEncoder(format, layout, [&](std::uint64_t offset, ByteView bytes) {
    file.resize(std::max<std::size_t>(file.size(), offset + bytes.size()));
    std::copy(bytes.begin(), bytes.end(), file.data() + offset);
  });
  encoder->addRows(samples, layout.height);
  encoder->finish();
  return file;
}

std::unique_ptr<PictureEncoder> makePictureEncoder(const std::string& format,
                                                   const PictureLayout& layout) {
  // moduleSymbol() loads the shared library "images" on first use, and finds the function in it.
  return std::unique_ptr<PictureEncoder>(reinterpret_cast<decltype(&feltbakeMakePictureEncoder)>(
      moduleSymbol("images", "feltbakeMakePictureEncoder"))(format.c_str(), layout));
}

}  // namespace feltbake
