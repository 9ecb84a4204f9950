// Reads and writes PNG files with libpng. The error callbacks throw exceptions through libpng.
#include <png.h>

#include <cmath>

#include "base/version.hpp"
#include "images/image_io.hpp"
#include "images/metadata.hpp"

namespace feltbake {
namespace {

void ignoreWarning(png_structp, png_const_charp) {}

class PngEncoder : public ImageEncoder {
 public:
  PngEncoder(const ImageLayout& layout, WriteAt write)
      : rowBytes_(layout.rowBytes()), write_(std::move(write)) {
    if (png_.info == nullptr) throw std::bad_alloc();
    png_set_write_fn(png_.state, this, writeBytes, [](png_structp) {});
    png_set_compression_buffer_size(png_.state, std::size_t{1} << 16);
    constexpr int kRunLengthStrategy = 3;  // This is zlib's Z_RLE.
    if (layout.isNoise) png_set_compression_strategy(png_.state, kRunLengthStrategy);
    // Level 3 of zlib's 9 favours speed.
    png_set_compression_level(png_.state, 3);
    png_set_filter(png_.state, PNG_FILTER_TYPE_BASE,
                   PNG_FILTER_SUB | (layout.isNoise ? 0 : PNG_FILTER_UP));
    constexpr std::array kTypes = {PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA,
                                   PNG_COLOR_TYPE_RGB, PNG_COLOR_TYPE_RGB_ALPHA};
    png_set_IHDR(png_.state, png_.info, layout.width, layout.height,
                 layout.type == SampleType::uint8 ? 8 : 16, kTypes.at(layout.channels - 1),
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    if (layout.isSrgb) png_set_sRGB_gAMA_and_cHRM(png_.state, png_.info, PNG_sRGB_INTENT_ABSOLUTE);
    std::string key = "Software";
    std::string value(kGenerator);
    png_text text{};
    text.compression = PNG_TEXT_COMPRESSION_NONE;
    text.key = key.data();
    text.text = value.data();
    png_set_text(png_.state, png_.info, &text, 1);
    png_write_info(png_.state, png_.info);
    // PNG's 16-bit samples are big-endian, and ours are little-endian.
    png_set_swap(png_.state);
  }

  void addRows(const void* samples, int rows) override {
    for (int y = 0; y < rows; ++y)
      png_write_row(png_.state, static_cast<png_const_bytep>(samples) + y * rowBytes_);
  }

  void finish() override { png_write_end(png_.state, nullptr); }

 private:
  static void fail(png_structp, png_const_charp reason) {
    throw ioError("cannot encode the image: {}", reason);
  }

  static void writeBytes(png_structp png, png_bytep bytes, std::size_t count) {
    PngEncoder& self = *static_cast<PngEncoder*>(png_get_io_ptr(png));
    self.write_(self.offset_, {bytes, count});
    self.offset_ += count;
  }

  struct Handles {
    png_structp state =
        png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, fail, ignoreWarning);
    png_infop info = png_create_info_struct(state);
    ~Handles() { png_destroy_write_struct(&state, &info); }
  } png_;
  std::size_t rowBytes_;
  WriteAt write_;
  std::uint64_t offset_ = 0;
};

/// Returns the data of the first chunk of `type`, or nothing if there is no such chunk. libpng does
/// not know every chunk type, and reports the chunks that follow the pixels only after decoding.
ByteView findChunk(ByteView file, std::string_view type) {
  ByteReader reader(file);
  constexpr std::size_t kSignatureBytes = 8;
  constexpr std::size_t kEmptyChunkBytes = 12;  // A length, a type and a checksum.
  reader.take(kSignatureBytes);
  while (reader.remaining() >= kEmptyChunkBytes) {
    const std::uint64_t size = readNumber(reader, 4);
    const std::string_view found = asText(reader.take(4));
    if (size + 4 > reader.remaining()) break;
    const ByteView body = reader.take(size + 4).first(size);
    if (found == type) return body;
  }
  return {};
}

class PngDecoder : public ImageDecoder {
 public:
  explicit PngDecoder(ByteView file) : remaining_(file) {
    if (png_.info == nullptr) throw std::bad_alloc();
    png_set_read_fn(png_.state, &remaining_, readBytes);
    png_read_info(png_.state, png_.info);
    png_set_expand(png_.state);
    png_set_swap(png_.state);
    passes_ = png_set_interlace_handling(png_.state);
    png_read_update_info(png_.state, png_.info);
    header_.width = static_cast<int>(png_get_image_width(png_.state, png_.info));
    header_.height = static_cast<int>(png_get_image_height(png_.state, png_.info));
    header_.setChannels(png_get_channels(png_.state, png_.info));
    header_.orientation = exifOrientation(findChunk(file, "eXIf"));
    if (const float aspect = png_get_pixel_aspect_ratio(png_.state, png_.info); aspect > 0)
      header_.pixelAspect = aspect;
    readColorSpace(file);
  }

  void readRows(const TakeRow& take) override {
    const std::size_t rowBytes = png_get_rowbytes(png_.state, png_.info);
    // An interlaced image needs a buffer for every row. Any other image reuses one row.
    const std::size_t stride = passes_ > 1 ? rowBytes : 0;
    Bytes stored(rowBytes + stride * (header_.height - 1));
    std::vector<float> samples(static_cast<std::size_t>(header_.width) * header_.channels);
    for (int pass = 1; pass <= passes_; ++pass) {
      for (int y = 0; y < header_.height; ++y) {
        std::uint8_t* row = &stored[y * stride];
        png_read_row(png_.state, row, nullptr);
        if (pass < passes_) continue;
        // The samples have either 8 or 16 bits.
        if (rowBytes == samples.size()) {
          for (std::size_t i = 0; i < rowBytes; ++i) samples[i] = static_cast<float>(row[i]) / 255;
        } else {
          for (std::size_t i = 0; i < samples.size(); ++i)
            samples[i] = static_cast<float>(row[2 * i] | row[2 * i + 1] << 8) / 65535;
        }
        take(y, samples);
      }
    }
  }

 private:
  /// Reads the colour space chunks, in the order of precedence that the PNG specification gives.
  void readColorSpace(ByteView file) {
    if (const ByteView code = findChunk(file, "cICP"); code.size() == 4)
      return applyCodePoints(header_, code[0], code[1]);
    png_charp name = nullptr;
    png_bytep profile = nullptr;
    png_uint_32 size = 0;
    int method = 0;
    if (png_get_iCCP(png_.state, png_.info, &name, &method, &profile, &size) != 0)
      return header_.profile.assign(profile, profile + size);
    if (!findChunk(file, "sRGB").empty()) return;
    // Many programs write a gamma of 1 / 2.2 to mean sRGB.
    if (double gamma = 0; png_get_gAMA(png_.state, png_.info, &gamma) != 0 && gamma > 0 &&
                          std::abs(gamma - 1 / 2.2) > 0.001) {
      header_.gamma = 1 / gamma;
    }
    if (Primaries p{};
        png_get_cHRM(png_.state, png_.info, &p.white[0], &p.white[1], &p.red[0], &p.red[1],
                     &p.green[0], &p.green[1], &p.blue[0], &p.blue[1]) != 0) {
      header_.primaries = p;
    }
  }

  static void fail(png_structp, png_const_charp reason) { throw damagedImage(reason); }

  static void readBytes(png_structp png, png_bytep bytes, std::size_t count) {
    ByteReader& input = *static_cast<ByteReader*>(png_get_io_ptr(png));
    if (count > input.remaining()) throw damagedImage("");
    std::memcpy(bytes, input.take(count).data(), count);
  }

  struct Handles {
    png_structp state = png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, fail, ignoreWarning);
    png_infop info = png_create_info_struct(state);
    ~Handles() { png_destroy_read_struct(&state, &info, nullptr); }
  } png_;
  ByteReader remaining_;
  int passes_ = 1;  ///< 7 for an interlaced image, and otherwise 1.
};

}  // namespace

std::unique_ptr<ImageEncoder> makePngEncoder(const ImageLayout& layout,
                                             ImageEncoder::WriteAt write) {
  return std::make_unique<PngEncoder>(layout, std::move(write));
}

std::unique_ptr<ImageDecoder> openPng(ByteView file) {
  return std::make_unique<PngDecoder>(file);
}

}  // namespace feltbake
