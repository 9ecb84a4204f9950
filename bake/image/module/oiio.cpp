// The formats that OpenImageIO reads, and what it leaves unsaid about them.
#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>

#include <algorithm>

#include "image/metadata.hpp"
#include "image/module/decoders.hpp"
#include "system/memory_file.hpp"
#include "system/quiet_stderr.hpp"

namespace feltbake {
namespace {

/// The callers are already parallel, and --threads must bound them all.
void useOneThread() {
  static const bool done = OIIO::attribute("threads", 1);
  static_cast<void>(done);
}

enum TiffTag { kPhotometric = 262, kWhitePoint = 318, kExtraSamples = 338 };
enum Photometric { kSeparated = 5, kCieLab = 8, kIccLab = 9 };

int firstOf(const std::vector<double>& values, int otherwise) {
  return values.empty() ? otherwise : static_cast<int>(values[0]);
}

class Decoder : public ImageDecoder {
 public:
  Decoder(ByteView file, const std::string& format);
  void readRows(const TakeRow& take) override;

 private:
  void describeTiff(ByteView file, int photometric);
  void describeHeif(ByteView file);
  void describeBmp(ByteView file);
  void centreLab(std::span<float> samples) const;

  QuietStderr quiet_;  ///< the codecs print their errors
  OIIO::Filesystem::IOMemReader reader_;
  std::optional<MemoryFile> copy_;  ///< for a reader that takes only a path
  std::unique_ptr<OIIO::ImageInput> input_;
  bool hasSignedLab_ = false;
};

Decoder::Decoder(ByteView file, const std::string& format)
    : reader_(const_cast<std::uint8_t*>(file.data()), file.size()) {
  useOneThread();
  input_ = OIIO::ImageInput::create(format);
  if (!input_) {
    OIIO::geterror();
    throw inputError("this system's OpenImageIO reads no {} files; save it as a PNG",
                     format == "heif" ? "HEIC or AVIF" : format);
  }
  const int photometric = format == "tiff" ? firstOf(tiffTag(file, kPhotometric), 2) : -1;
  OIIO::ImageSpec hints;
  hints.attribute("oiio:UnassociatedAlpha", 1);
  if (photometric == kSeparated || photometric == kCieLab || photometric == kIccLab)
    hints.attribute("oiio:RawColor", 1);
  const bool takesMemory = input_->supports("ioproxy") != 0 && input_->set_ioproxy(&reader_);
  OIIO::ImageSpec spec;
  if (!input_->open(takesMemory ? "image" : copy_.emplace(file).path(), spec, hints))
    throw damagedImage(input_->geterror());
  if (spec.deep || spec.depth > 1) throw inputError("deep and volume images cannot be used");
  header_.width = spec.width;
  header_.height = spec.height;
  header_.setChannels(spec.nchannels);
  if (format == "tiff") header_.alphaChannel = spec.alpha_channel;
  header_.gamma = spec.format.is_floating_point() ? 1 : 0;
  // libheif has turned its picture already.
  header_.orientation = format == "heif" ? 1 : spec.get_int_attribute("Orientation", 1);
  if (const OIIO::ParamValue* profile = spec.find_attribute("ICCProfile")) {
    const auto* bytes = static_cast<const std::uint8_t*>(profile->data());
    header_.profile.assign(bytes, bytes + profile->datasize());
  }
  if (format == "tiff") describeTiff(file, photometric);
  if (format == "heif") describeHeif(file);
  if (format == "bmp") describeBmp(file);
}

void Decoder::describeTiff(ByteView file, int photometric) {
  const OIIO::ImageSpec& spec = input_->spec();
  header_.isPremultiplied = spec.get_int_attribute("oiio:UnassociatedAlpha") == 0;
  if (photometric == kSeparated) {
    header_.model = ColorModel::cmyk;
  } else if (photometric == kCieLab || photometric == kIccLab) {
    header_.model = ColorModel::lab;
    hasSignedLab_ = photometric == kCieLab;
    const std::vector<double> white = tiffTag(file, kWhitePoint);
    if (white.size() == 2 && white[1] > 0) header_.labWhite = {white[0], white[1]};
  } else if (photometric <= 1) {
    header_.model = ColorModel::grey;
  } else if (photometric > 32000 && photometric != 32844 && photometric != 32845) {  // not LogLuv
    throw inputError("this is a camera raw file, which is not read; export a PNG or a JPEG");
  } else {
    return;
  }
  // 1 is premultiplied alpha, 2 is straight, and 0 is a spot colour or a saved selection.
  const int extra = firstOf(tiffTag(file, kExtraSamples), 0);
  const int colors = channelsOf(header_.model);
  header_.alphaChannel = extra > 0 && spec.nchannels > colors ? colors : -1;
  header_.isPremultiplied = extra == 1;
}

/// The first `colr` box, which comes before the pixels, describes the main picture.
void Decoder::describeHeif(ByteView file) {
  const std::string_view text = asText(file);
  const std::size_t boxes = text.find("ipco");
  const std::size_t end = text.find("ipma", boxes);
  const std::size_t profile = std::min(text.find("colrprof", boxes), text.find("colrrICC", boxes));
  const std::size_t codes = text.find("colrnclx", boxes);
  if (profile < end) {
    ByteReader reader(file.subspan(profile - 4));
    const std::uint64_t size = readNumber(reader, 4);
    reader.take(8);
    const ByteView body = reader.take(size - 12);
    header_.profile.assign(body.begin(), body.end());
  } else if (codes < end) {
    ByteReader reader(file.subspan(codes + 8));
    const auto primaries = static_cast<int>(readNumber(reader, 2));
    applyCodePoints(header_, primaries, static_cast<int>(readNumber(reader, 2)));
  }
}

void Decoder::describeBmp(ByteView file) {
  constexpr int kInfoStart = 14;
  const auto field = [&](int offset) {
    ByteReader reader(file);
    reader.take(kInfoStart + offset);
    return reader.read<std::uint32_t>();
  };
  // The fourth byte of a pixel is padding, unless the header has a mask for alpha.
  if (field(0) < 56 || field(52) == 0) header_.alphaChannel = -1;
  if (field(0) >= 124 && asText(file).substr(kInfoStart + 56, 4) == "DEBM") {
    ByteReader reader(file);
    reader.take(std::uint64_t{kInfoStart} + field(112));
    const ByteView profile = reader.take(field(116));
    header_.profile.assign(profile.begin(), profile.end());
  }
}

/// TIFF's a and b are signed, and have been read as if they were not.
void Decoder::centreLab(std::span<float> samples) const {
  const float scale = input_->spec().format.size() == 1 ? 255 : 65535.0F / 256;
  for (std::size_t i = 0; i < samples.size(); i += header_.channels) {
    for (const std::size_t c : {i + 1, i + 2}) {
      const float value = samples[c] * scale;
      samples[c] = (value < 127.998F ? value + 128 : value - 128) / 255;
    }
  }
}

void Decoder::readRows(const TakeRow& take) {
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
    if (!read || input.has_error()) throw damagedImage(input.geterror());
    if (hasSignedLab_) centreLab(samples);
    for (int row = 0; row < rows; ++row) take(y + row, {&samples[row * rowSamples], rowSamples});
  }
}

}  // namespace

ImageDecoder* feltbakeOpenImage(const ByteView& file, const char* format) {
  const std::string name = format;
  std::unique_ptr<ImageDecoder> decoder = name == "webp"   ? openWebp(file)
                                          : name == "jpeg" ? openCmykJpeg(file)
                                                           : nullptr;
  return decoder ? decoder.release() : new Decoder(file, name);
}

}  // namespace feltbake
