// Encodes 8-bit images as JPEG and PNG in the native programs. The web build replaces this file.
#include "export/common/pictures.hpp"

#include <cstdio>
// clang-format off: jpeglib.h must be included after <cstdio>.
#include <jpeglib.h>
// clang-format on

#include <cstdlib>
#include <memory>

#include "images/image_io.hpp"

namespace feltbake {

Bytes jpegFile(const ByteImage& image, int quality) {
  jpeg_error_mgr errors{};
  jpeg_compress_struct jpeg{};
  jpeg.err = jpeg_std_error(&errors);
  errors.error_exit = [](j_common_ptr failed) {
    std::array<char, JMSG_LENGTH_MAX> message{};
    failed->err->format_message(failed, message.data());
    throw ioError("cannot encode a JPEG: {}", message.data());
  };
  jpeg_create_compress(&jpeg);
  const std::unique_ptr<jpeg_compress_struct, decltype(&jpeg_destroy_compress)> owner(
      &jpeg, jpeg_destroy_compress);
  unsigned char* file = nullptr;
  unsigned long bytes = 0;
  jpeg_mem_dest(&jpeg, &file, &bytes);
  jpeg.image_width = image.width;
  jpeg.image_height = image.height;
  jpeg.input_components = image.channels;
  jpeg.in_color_space = image.channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
  jpeg_set_defaults(&jpeg);
  jpeg_set_quality(&jpeg, quality, TRUE);
  // Sampling luma at the same rate as chroma turns chroma subsampling off.
  jpeg.comp_info[0].h_samp_factor = jpeg.comp_info[0].v_samp_factor = 1;
  jpeg.optimize_coding = TRUE;
  jpeg_start_compress(&jpeg, TRUE);
  Bytes row(static_cast<std::size_t>(image.width) * image.channels);
  for (int y = 0; y < image.height; ++y) {
    std::copy_n(&image.samples[y * row.size()], row.size(), row.begin());
    JSAMPROW samples = row.data();
    jpeg_write_scanlines(&jpeg, &samples, 1);
  }
  jpeg_finish_compress(&jpeg);
  const std::unique_ptr<unsigned char, decltype(&std::free)> buffer(file, std::free);
  return {file, file + bytes};
}

Bytes pngFile(const ByteImage& image) {
  // isNoise selects the compression settings that suit noisy data.
  const ImageLayout layout = {
      .width = image.width, .height = image.height, .channels = image.channels, .isNoise = true};
  return encodeImage("png", layout, image.samples.data());
}

}  // namespace feltbake
