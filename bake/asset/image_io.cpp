#include "asset/image_io.hpp"

#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>

#include <algorithm>
#include <exception>

#include "base/quiet_stderr.hpp"
#include "base/version.hpp"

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

}  // namespace

struct ImageEncoder::State {
  Sink sink;
  std::unique_ptr<OIIO::ImageOutput> output;
  int row = 0;

  ~State() {
    if (!output || row == output->spec().height) return;
    const QuietStderr quiet;  // libpng complains of a file that a failure has left unfinished
    output.reset();
  }

  void check(bool succeeded) const {
    const std::string reason = output->geterror();
    sink.rethrow();
    if (!succeeded) throw ioError("cannot encode the image: {}", reason);
  }
};

ImageEncoder::ImageEncoder(const std::string& format, const ImageLayout& layout, WriteAt write)
    : state_(new State{Sink(std::move(write)), nullptr}) {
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
  state_->output = OIIO::ImageOutput::create(format, &state_->sink);
  if (!state_->output) throw ioError("cannot write {} files: {}", format, OIIO::geterror());
  state_->check(state_->output->open("image." + format, spec));
}

ImageEncoder::~ImageEncoder() = default;

void ImageEncoder::addRows(const void* samples, int rows) {
  OIIO::ImageOutput& output = *state_->output;
  state_->check(
      output.write_scanlines(state_->row, state_->row + rows, 0, output.spec().format, samples));
  state_->row += rows;
}

void ImageEncoder::finish() {
  state_->check(state_->output->close());
}

Bytes encodeImage(const std::string& format, const ImageLayout& layout, const void* samples) {
  Bytes file;
  ImageEncoder encoder(format, layout, [&](std::uint64_t offset, ByteView bytes) {
    file.resize(std::max<std::size_t>(file.size(), offset + bytes.size()));
    std::copy(bytes.begin(), bytes.end(), file.data() + offset);
  });
  encoder.addRows(samples, layout.height);
  encoder.finish();
  return file;
}

struct ImageDecoder::State {
  OIIO::Filesystem::IOMemReader reader;
  std::unique_ptr<OIIO::ImageInput> input;
  QuietStderr quiet = {};  ///< libpng prints its errors, and warns of harmless profiles
};

ImageDecoder::ImageDecoder(ByteView file)
    : state_(new State{
          OIIO::Filesystem::IOMemReader(const_cast<std::uint8_t*>(file.data()), file.size()),
          nullptr}) {
  useOneThread();
  const std::string format = formatOf(file);
  state_->input = OIIO::ImageInput::create(format);
  if (!state_->input) throw ioError("cannot read {} files: {}", format, OIIO::geterror());
  OIIO::ImageSpec hints;
  hints.attribute("oiio:UnassociatedAlpha", 1);
  OIIO::ImageSpec spec;
  state_->input->set_ioproxy(&state_->reader);
  if (!state_->input->open("image", spec, hints)) throw damaged(state_->input->geterror());
  if (spec.deep || spec.depth > 1) throw inputError("deep and volume images cannot be used");
  header_ = {spec.width,
             spec.height,
             spec.nchannels,
             spec.alpha_channel,
             spec.format.is_floating_point(),
             format != "png" && spec.get_int_attribute("oiio:UnassociatedAlpha") == 0,
             spec.get_int_attribute("Orientation", 1)};
}

ImageDecoder::~ImageDecoder() = default;

void ImageDecoder::readRows(const std::function<void(int, std::span<const float>)>& take) {
  OIIO::ImageInput& input = *state_->input;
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

}  // namespace feltbake
