// Writes JPEG and GIF with OpenImageIO, and WebP with libwebp, which supports animation. Each file
// names feltbake as its generator, so that a later run can distinguish it from a user's own image.
#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>
#include <webp/encode.h>
#include <webp/mux.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/version.hpp"
#include "images/image_io.hpp"

namespace feltbake {
namespace {

/// The quality is on a scale of 0 to 100. Lower values smear individual fibres.
constexpr int kQuality = 92;

/// Composites an image over white. It blends the sRGB-encoded values, as a browser does. The result
/// has `channels` channels: 3, or 4 to include an opaque alpha.
Bytes overWhite(ByteView rgba, std::size_t channels) {
  Bytes flat(rgba.size() / 4 * channels, 255);
  for (std::size_t pixel = 0; pixel < rgba.size() / 4; ++pixel) {
    const int alpha = rgba[4 * pixel + 3];
    for (std::size_t c = 0; c < 3; ++c) {
      flat[channels * pixel + c] =
          static_cast<std::uint8_t>(255 - ((255 - rgba[4 * pixel + c]) * alpha + 127) / 255);
    }
  }
  return flat;
}

/// Sets every frame's duration, because OpenImageIO 2.5 ignores the frame rate that it is given.
void setGifDelays(Bytes& gif, std::uint8_t delayCentiseconds) {
  constexpr std::uint8_t kExtension = 0x21;
  constexpr std::uint8_t kFrameControl = 0xf9;
  constexpr std::uint8_t kTrailer = 0x3b;
  // The sizes exclude any palette. Each offset is from the start of its block.
  constexpr std::size_t kFileHeaderBytes = 13;
  constexpr std::size_t kFileFlagsOffset = 10;
  constexpr std::size_t kImageHeaderBytes = 11;
  constexpr std::size_t kImageFlagsOffset = 9;
  constexpr std::size_t kExtensionHeaderBytes = 2;
  constexpr std::size_t kDelayOffset = 4;
  // The top bit of the flags says that a palette follows, and the low three bits give its size.
  const auto paletteBytes = [](std::uint8_t flags) { return flags < 0x80 ? 0 : 6 << (flags & 7); };
  for (std::size_t at = kFileHeaderBytes + paletteBytes(gif.at(kFileFlagsOffset));
       gif.at(at) != kTrailer; ++at) {
    const bool isExtension = gif[at] == kExtension;
    if (isExtension && gif.at(at + 1) == kFrameControl)
      gif.at(at + kDelayOffset) = delayCentiseconds;
    at += isExtension ? kExtensionHeaderBytes
                      : kImageHeaderBytes + paletteBytes(gif.at(at + kImageFlagsOffset));
    // The block's data is a series of sub-blocks, each of which starts with its length.
    while (gif.at(at) > 0) at += 1 + gif[at];
  }
}

/// Adds a comment block before the file's one-byte trailer. OpenImageIO writes no GIF metadata.
void addGeneratorComment(Bytes& gif) {
  // The block is the marker 21 FE, the text's length, the text (feltbake's name and version) and a
  // zero.
  const std::string block =
      fmt::format("\x21\xfe{}{}{}", static_cast<char>(kGenerator.size()), kGenerator, '\0');
  gif.insert(gif.end() - 1, block.begin(), block.end());
}

class OiioEncoder : public PictureEncoder {
 public:
  OiioEncoder(const std::string& format, const PictureLayout& layout)
      : name_("picture." + format),
        spec_(layout.width, layout.height, format == "gif" ? 4 : 3, OIIO::TypeDesc::UINT8),
        output_(OIIO::ImageOutput::create(format)) {
    if (!output_ || output_->supports("ioproxy") == 0)
      throw ioError("this build of OpenImageIO cannot write {} files", format);
    spec_.attribute("oiio:ColorSpace", "sRGB");
    if (format == "jpeg") {
      spec_.attribute("Compression", "jpeg:" + std::to_string(kQuality));
      spec_.attribute("jpeg:subsampling", "4:4:4");
      spec_.attribute("Software", std::string(kGenerator));
    }
    if (format == "gif" && layout.framesPerSecond > 0)
      gifDelayCentiseconds_ = static_cast<std::uint8_t>(std::lround(100 / layout.framesPerSecond));
  }

  void addFrame(ByteView rgba) override {
    const auto mode = isOpen_ ? OIIO::ImageOutput::AppendSubimage : OIIO::ImageOutput::Create;
    // OpenImageIO's JPEG writer crashes if it is destroyed with a proxy but was never opened.
    if (!isOpen_) check(output_->set_ioproxy(&writer_));
    isOpen_ = true;
    check(output_->open(name_, spec_, mode));
    check(output_->write_image(OIIO::TypeDesc::UINT8, overWhite(rgba, spec_.nchannels).data()));
  }

  Bytes finish() override {
    check(output_->close());
    Bytes file(file_.begin(), file_.end());
    if (gifDelayCentiseconds_ > 0) setGifDelays(file, gifDelayCentiseconds_);
    if (name_.ends_with(".gif")) addGeneratorComment(file);
    return file;
  }

 private:
  void check(bool succeeded) const {
    if (!succeeded) throw ioError("cannot compress the image: {}", output_->geterror());
  }

  std::string name_;
  OIIO::ImageSpec spec_;
  std::vector<unsigned char> file_;
  OIIO::Filesystem::IOVecOutput writer_{file_};
  std::unique_ptr<OIIO::ImageOutput> output_;
  std::uint8_t gifDelayCentiseconds_ = 0;
  bool isOpen_ = false;
};

/// Encodes a WebP animation, or an ordinary still image if there is only one frame.
class WebpEncoder : public PictureEncoder {
 public:
  explicit WebpEncoder(const PictureLayout& layout) : layout_(layout) {
    if (std::max(layout.width, layout.height) > WEBP_MAX_DIMENSION)
      throw inputError("a WebP may be at most {} pixels a side", WEBP_MAX_DIMENSION);
    WebPAnimEncoderOptions options;
    check(WebPAnimEncoderOptionsInit(&options));
    // Making every frame a key frame is twice as fast, and leaves no ghost of the previous frame.
    options.kmax = 1;
    frames_.reset(WebPAnimEncoderNew(layout.width, layout.height, &options));
    check(frames_ ? WebPConfigPreset(&config_, WEBP_PRESET_DEFAULT, kQuality) : 0);
    config_.use_sharp_yuv = 1;
  }

  void addFrame(ByteView rgba) override {
    WebPPicture picture;
    check(WebPPictureInit(&picture));
    const std::unique_ptr<WebPPicture, decltype(&WebPPictureFree)> owner(&picture, WebPPictureFree);
    picture.width = layout_.width;
    picture.height = layout_.height;
    picture.use_argb = 1;
    check(WebPPictureImportRGBA(&picture, rgba.data(), 4 * layout_.width));
    check(WebPAnimEncoderAdd(frames_.get(), &picture, elapsedMs(), &config_));
    ++frameCount_;
  }

  Bytes finish() override {
    // A null frame ends the animation, and its time sets the last frame's duration.
    check(WebPAnimEncoderAdd(frames_.get(), nullptr, elapsedMs(), nullptr));
    WebPData file{};
    const std::unique_ptr<WebPData, decltype(&WebPDataClear)> owner(&file, WebPDataClear);
    check(WebPAnimEncoderAssemble(frames_.get(), &file));
    return withGeneratorTag(file);
  }

 private:
  static Bytes withGeneratorTag(const WebPData& file) {
    const std::string xmp = fmt::format(
        R"(<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description )"
        R"(rdf:about="" xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmp:CreatorTool="{}"/></rdf:RDF>)",
        kGenerator);
    const WebPData chunk{asBytes(xmp).data(), xmp.size()};
    const std::unique_ptr<WebPMux, decltype(&WebPMuxDelete)> mux(
        WebPMuxCreate(&file, /*copy_data=*/0), WebPMuxDelete);
    WebPData result{};
    const std::unique_ptr<WebPData, decltype(&WebPDataClear)> owner(&result, WebPDataClear);
    if (WebPMuxSetChunk(mux.get(), "XMP ", &chunk, /*copy_data=*/0) != WEBP_MUX_OK ||
        WebPMuxAssemble(mux.get(), &result) != WEBP_MUX_OK)
      throw ioError("cannot add metadata to the WebP image");
    return {result.bytes, result.bytes + result.size};
  }

  void check(int succeeded) const {
    if (succeeded != 0) return;
    throw ioError("cannot compress the image: {}",
                  frames_ ? WebPAnimEncoderGetError(frames_.get()) : "libwebp did not start");
  }

  [[nodiscard]] int elapsedMs() const {
    const double rate = layout_.framesPerSecond > 0 ? layout_.framesPerSecond : 1;
    return static_cast<int>(std::lround(1000 * frameCount_ / rate));
  }

  PictureLayout layout_;
  WebPConfig config_{};
  std::unique_ptr<WebPAnimEncoder, decltype(&WebPAnimEncoderDelete)> frames_{nullptr,
                                                                             WebPAnimEncoderDelete};
  int frameCount_ = 0;
};

}  // namespace

PictureEncoder* feltbakeMakePictureEncoder(const char* format, const PictureLayout& layout) {
  if (std::string_view(format) == "webp") return new WebpEncoder(layout);
  return new OiioEncoder(format, layout);
}

}  // namespace feltbake
