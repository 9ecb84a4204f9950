#include "image/image_io.hpp"

#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>

#include <algorithm>
#include <exception>

#include "base/version.hpp"
#include "system/quiet_stderr.hpp"

namespace feltbake {
namespace {

/// The callers are already parallel, and --threads must bound them all.
void useOneThread() {
  static const bool done = OIIO::attribute("threads", 1) && OIIO::attribute("exr_threads", -1);
  static_cast<void>(done);
}

/// OpenEXR writes its last bytes in a destructor that swallows errors, so this keeps the first
/// failure for the encoder to throw.
class Sink : public OIIO::Filesystem::IOProxy {
 public:
  explicit Sink(ImageEncoder::WriteAt write) : IOProxy("", Write), write_(std::move(write)) {}

  [[nodiscard]] const char* proxytype() const override { return "feltbake"; }

  std::size_t write(const void* data, std::size_t size) override {
    try {
      if (!failure_) write_(m_pos, {static_cast<const std::uint8_t*>(data), size});
    } catch (...) {
      failure_ = std::current_exception();
    }
    m_pos += static_cast<std::int64_t>(size);
    return size;
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  ImageEncoder::WriteAt write_;
  std::exception_ptr failure_;
};

OIIO::TypeDesc typeOf(SampleType type) {
  constexpr std::array kTypes = {OIIO::TypeDesc::UINT8, OIIO::TypeDesc::UINT16,
                                 OIIO::TypeDesc::HALF, OIIO::TypeDesc::FLOAT};
  return kTypes[static_cast<std::size_t>(type)];
}

/// OpenImageIO's name for the format. Left to guess, it would try every video and 3D reader.
std::string formatOf(ByteView file) {
  const std::string_view text = asText(file);
  if (text.starts_with("\x89PNG")) return "png";
  if (text.starts_with("\xff\xd8")) return "jpeg";
  if (text.starts_with("II") || text.starts_with("MM")) return "tiff";
  if (text.starts_with("\x76\x2f\x31\x01")) return "openexr";
  if (text.starts_with("#?")) return "hdr";
  throw inputError("{}",
                   file.empty() ? "the file is empty" : "not a PNG, JPEG, TIFF, EXR or HDR image");
}

Error damaged(const std::string& reason) {
  const std::string line = reason.substr(0, reason.find('\n'));
  return inputError("the image is damaged or cut off{}", line.empty() ? "" : " (" + line + ")");
}

class Encoder : public ImageEncoder {
 public:
  Encoder(const std::string& format, const ImageLayout& layout, WriteAt write);
  void addRows(const void* samples, int rows) override;
  void finish() override;

  ~Encoder() override {
    if (!output_ || row_ == output_->spec().height) return;
    const QuietStderr quiet;  // libpng complains of a file that a failure has left unfinished
    output_.reset();
  }

 private:
  void check(bool succeeded) const {
    const std::string reason = output_->geterror();
    sink_.rethrow();
    if (!succeeded) throw ioError("cannot encode the image: {}", reason);
  }

  Sink sink_;
  std::unique_ptr<OIIO::ImageOutput> output_;
  int row_ = 0;
};

Encoder::Encoder(const std::string& format, const ImageLayout& layout, WriteAt write)
    : sink_(std::move(write)) {
  useOneThread();
  OIIO::ImageSpec spec(layout.width, layout.height, layout.channels, typeOf(layout.type));
  spec.attribute("Software", std::string(kGenerator));
  if (format == "exr") {
    spec.attribute("DateTime", "");
    spec.attribute("compression", "zip:1");
  } else {
    spec.attribute("oiio:UnassociatedAlpha", 1);
    spec.attribute("png:compressionLevel", 3);
    constexpr int kSubAndUpFilters = 0x10 | 0x20;
    spec.attribute("png:filter", kSubAndUpFilters);
    if (layout.isSrgb) spec.attribute("oiio:ColorSpace", "sRGB");
  }
  output_ = OIIO::ImageOutput::create(format, &sink_);
  if (!output_) throw ioError("cannot write {} files: {}", format, OIIO::geterror());
  check(output_->open("image." + format, spec));
}

void Encoder::addRows(const void* samples, int rows) {
  OIIO::ImageOutput& output = *output_;
  check(output.write_scanlines(row_, row_ + rows, 0, output.spec().format, samples));
  row_ += rows;
}

void Encoder::finish() {
  check(output_->close());
}

class Decoder : public ImageDecoder {
 public:
  explicit Decoder(ByteView file);
  [[nodiscard]] const Header& header() const override { return header_; }
  void readRows(const std::function<void(int, std::span<const float>)>& take) override;

 private:
  QuietStderr quiet_;  ///< libpng prints its errors, and warns of harmless profiles
  OIIO::Filesystem::IOMemReader reader_;
  std::unique_ptr<OIIO::ImageInput> input_;
  Header header_;
};

Decoder::Decoder(ByteView file) : reader_(const_cast<std::uint8_t*>(file.data()), file.size()) {
  useOneThread();
  const std::string format = formatOf(file);
  input_ = OIIO::ImageInput::create(format);
  if (!input_) throw ioError("cannot read {} files: {}", format, OIIO::geterror());
  OIIO::ImageSpec hints;
  hints.attribute("oiio:UnassociatedAlpha", 1);
  OIIO::ImageSpec spec;
  input_->set_ioproxy(&reader_);
  if (!input_->open("image", spec, hints)) throw damaged(input_->geterror());
  if (spec.deep || spec.depth > 1) throw inputError("deep and volume images cannot be used");
  header_ = {spec.width,
             spec.height,
             spec.nchannels,
             spec.alpha_channel,
             spec.format.is_floating_point(),
             format != "png" && spec.get_int_attribute("oiio:UnassociatedAlpha") == 0,
             spec.get_int_attribute("Orientation", 1)};
}

void Decoder::readRows(const std::function<void(int, std::span<const float>)>& take) {
  OIIO::ImageInput& input = *input_;
  const OIIO::ImageSpec& spec = input.spec();
  const bool isTiled = spec.tile_width > 0;
  const int step = std::min(isTiled ? spec.tile_height : 32, spec.height);
  const std::size_t rowSamples = static_cast<std::size_t>(spec.width) * spec.nchannels;
  std::vector<float> samples(rowSamples * step);
  for (int y = 0; y < spec.height; y += step) {
    const int rows = std::min(step, spec.height - y);
    const int top = spec.y + y;
    const bool read = isTiled
                          ? input.read_tiles(0, 0, spec.x, spec.x + spec.width, top, top + rows, 0,
                                             1, 0, spec.nchannels, OIIO::TypeFloat, samples.data())
                          : input.read_scanlines(0, 0, top, top + rows, 0, 0, spec.nchannels,
                                                 OIIO::TypeFloat, samples.data());
    // A cut-off JPEG reads as grey, with an error on the side.
    if (!read || input.has_error()) throw damaged(input.geterror());
    for (int row = 0; row < rows; ++row) take(y + row, {&samples[row * rowSamples], rowSamples});
  }
}

class Codecs : public ImageCodecs {
  [[nodiscard]] std::unique_ptr<ImageEncoder> encoder(const std::string& format,
                                                      const ImageLayout& layout,
                                                      ImageEncoder::WriteAt write) const override {
    return std::make_unique<Encoder>(format, layout, std::move(write));
  }
  [[nodiscard]] std::unique_ptr<ImageDecoder> decoder(ByteView file) const override {
    return std::make_unique<Decoder>(file);
  }
};

}  // namespace

const ImageCodecs* feltbakeImageCodecs() {
  static const Codecs codecs;
  return &codecs;
}

}  // namespace feltbake
