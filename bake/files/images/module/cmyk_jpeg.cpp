// Reads CMYK JPEG files with libjpeg.
#include <cstdio>
#include <cstdlib>
// libjpeg's headers need the two above to be included first.
#include <jerror.h>
#include <jpeglib.h>

#include "images/metadata.hpp"
#include "images/module/decoders.hpp"

namespace feltbake {
namespace {

/// Owns libjpeg's state. Errors, and the warnings about truncated data, are thrown as exceptions.
struct Jpeg {
  jpeg_error_mgr errors{};
  jpeg_decompress_struct state{};

  Jpeg() {
    state.err = jpeg_std_error(&errors);
    errors.error_exit = fail;
    errors.emit_message = [](j_common_ptr common, int level) {
      const int code = common->err->msg_code;
      // A negative level marks a warning.
      if (level < 0 && (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER)) fail(common);
    };
    jpeg_create_decompress(&state);
  }
  Jpeg(const Jpeg&) = delete;
  Jpeg& operator=(const Jpeg&) = delete;
  ~Jpeg() { jpeg_destroy_decompress(&state); }

  static void fail(j_common_ptr common) {
    std::array<char, JMSG_LENGTH_MAX> reason{};
    common->err->format_message(common, reason.data());
    throw damagedImage(reason.data());
  }
};

class CmykJpegDecoder : public ImageDecoder {
 public:
  explicit CmykJpegDecoder(ByteView file) {
    jpeg_decompress_struct& state = jpeg_.state;
    jpeg_mem_src(&state, file.data(), file.size());
    // APP1 holds the EXIF data, and APP2 holds the ICC profile.
    for (const int marker : {JPEG_APP0 + 1, JPEG_APP0 + 2})
      jpeg_save_markers(&state, marker, 0xffff);
    jpeg_read_header(&state, TRUE);
    header_.width = static_cast<int>(state.image_width);
    header_.height = static_cast<int>(state.image_height);
    header_.channels = state.num_components;
    header_.model = ColorModel::cmyk;
    for (const auto* marker = state.marker_list; marker != nullptr; marker = marker->next) {
      const ByteView body(marker->data, marker->data_length);
      if (asText(body).starts_with("Exif")) header_.orientation = exifOrientation(body);
    }
    JOCTET* profile = nullptr;
    if (unsigned size = 0; jpeg_read_icc_profile(&state, &profile, &size) != FALSE)
      header_.profile.assign(profile, profile + size);
    std::free(profile);
  }

  void readRows(const TakeRow& take) override {
    jpeg_decompress_struct& state = jpeg_.state;
    jpeg_start_decompress(&state);
    Bytes row(4 * static_cast<std::size_t>(header_.width));
    std::vector<float> samples(row.size());
    for (int y = 0; y < header_.height; ++y) {
      JSAMPROW start = row.data();
      jpeg_read_scanlines(&state, &start, 1);
      // Photoshop stores CMYK inverted, with 255 for no ink, and other programs do the same.
      for (std::size_t i = 0; i < row.size(); ++i)
        samples[i] = 1 - static_cast<float>(row[i]) / 255;
      take(y, samples);
    }
  }

 private:
  Jpeg jpeg_;
};

}  // namespace

std::unique_ptr<ImageDecoder> openCmykJpeg(ByteView file) {
  auto decoder = std::make_unique<CmykJpegDecoder>(file);
  if (decoder->header().channels != 4) return nullptr;
  return decoder;
}

}  // namespace feltbake
