// Reads images with OpenImageIO, and adds the metadata that OpenImageIO does not report.
#include <algorithm>

#include "images/metadata.hpp"
#include "images/module/decoders.hpp"
#include "images/module/oiio_file.hpp"

namespace feltbake {
namespace {

enum TiffTag { kBitsPerSample = 258, kPhotometric = 262, kWhitePoint = 318, kExtraSamples = 338 };
/// These are values of TIFF's PhotometricInterpretation tag. 0 and 1 are both grey.
enum Photometric {
  kRgb = 2,
  kSeparated = 5,  ///< CMYK.
  kCieLab = 8,
  kIccLab = 9,
  kLastStandard = 32000,  ///< Higher values are camera raw formats, except for the next two.
  kLogL = 32844,
  kLogLuv = 32845,
};

/// Returns the first value of a TIFF tag, or `fallback` if the tag is missing.
int firstOf(const std::vector<double>& values, int fallback) {
  return values.empty() ? fallback : static_cast<int>(std::min(values[0], 65535.0));
}

/// Returns the options that stop OpenImageIO from premultiplying alpha, and from converting CMYK or
/// Lab to RGB.
OIIO::ImageSpec hintsFor(int photometric) {
  OIIO::ImageSpec hints;
  hints.attribute("oiio:UnassociatedAlpha", 1);
  if (photometric == kSeparated || photometric == kCieLab || photometric == kIccLab)
    hints.attribute("oiio:RawColor", 1);
  return hints;
}

/// A grey TIFF with no BitsPerSample tag has one bit for each sample, but OpenImageIO assumes
/// eight. Returns a copy of such a file with the tag added, or nothing for any other file.
Bytes withBitsPerSample(ByteView file, const std::string& format) {
  if (format != "tiff" || !tiffTag(file, kBitsPerSample).empty() ||
      firstOf(tiffTag(file, kPhotometric), kRgb) > 1)
    return {};
  return withTiffTag(file, kBitsPerSample, 1);
}

class OiioDecoder : public ImageDecoder {
 public:
  OiioDecoder(ByteView file, const std::string& format);
  void readRows(const TakeRow& take) override;

 private:
  void describeTiff(ByteView file, int photometric);
  void convertSignedLab(std::span<float> samples) const;

  int photometric_;  ///< A TIFF's Photometric value, or -1 for another format.
  /// The result of withBitsPerSample(), which is read in place of the file unless it is empty.
  Bytes patchedFile_;
  OiioFile input_;
  bool hasSignedLab_ = false;
};

OiioDecoder::OiioDecoder(ByteView file, const std::string& format)
    : photometric_(format == "tiff" ? firstOf(tiffTag(file, kPhotometric), kRgb) : -1),
      patchedFile_(withBitsPerSample(file, format)),
      input_(patchedFile_.empty() ? file : patchedFile_, format, hintsFor(photometric_)) {
  const OIIO::ImageSpec& spec = input_->spec();
  if (spec.deep || spec.depth > 1) throw inputError("deep and volume images cannot be used");
  header_.width = spec.width;
  header_.height = spec.height;
  header_.setChannels(spec.nchannels);
  if (format == "tiff") header_.alphaChannel = spec.alpha_channel;
  // Floating-point samples are linear (gamma 1), and integers are sRGB (gamma 0).
  header_.gamma = spec.format.is_floating_point() ? 1 : 0;
  // libheif has already applied the orientation.
  header_.orientation = format == "heif" ? 1 : spec.get_int_attribute("Orientation", 1);
  if (const OIIO::ParamValue* profile = spec.find_attribute("ICCProfile")) {
    const auto* bytes = static_cast<const std::uint8_t*>(profile->data());
    header_.profile.assign(bytes, bytes + profile->datasize());
  }
  if (format == "tiff") describeTiff(file, photometric_);
  if (format == "heif") describeHeif(header_, file);
  if (format == "bmp") describeBmp(header_, file);
}

void OiioDecoder::describeTiff(ByteView file, int photometric) {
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
  } else if (photometric > kLastStandard && photometric != kLogL && photometric != kLogLuv) {
    throw inputError("this is a camera raw file, which is not read; export a PNG or a JPEG");
  } else {
    return;
  }
  // In the ExtraSamples tag, 1 is premultiplied alpha, 2 is straight alpha, and 0 is a spot colour
  // or a saved selection.
  const int extra = firstOf(tiffTag(file, kExtraSamples), 0);
  const int colors = channelsOf(header_.model);
  header_.alphaChannel = extra > 0 && spec.nchannels > colors ? colors : -1;
  header_.isPremultiplied = extra == 1;
}

/// A CIELab TIFF stores a and b as signed numbers, which OpenImageIO reads as unsigned. This
/// function converts them to the encoding that ColorModel describes.
void OiioDecoder::convertSignedLab(std::span<float> samples) const {
  // The scale turns a normalised 8-bit or 16-bit sample into Lab units, from 0 to 256.
  const float scale = input_->spec().format.size() == 1 ? 255 : 65535.0F / 256;
  for (std::size_t i = 0; i < samples.size(); i += header_.channels) {
    for (const std::size_t c : {i + 1, i + 2}) {
      const float value = samples[c] * scale;
      // Values from 128 up are negative in two's complement. The threshold allows for rounding.
      samples[c] = (value < 127.998F ? value + 128 : value - 128) / 255;
    }
  }
}

void OiioDecoder::readRows(const TakeRow& take) {
  const OIIO::ImageSpec& spec = input_->spec();
  const int step = input_.stripRows();
  const std::size_t rowSamples = static_cast<std::size_t>(spec.width) * spec.nchannels;
  std::vector<float> samples(rowSamples * step);
  for (int y = 0; y < spec.height; y += step) {
    const int rows = std::min(step, spec.height - y);
    input_.readStrip(spec.y + y, rows, 0, spec.nchannels, samples.data());
    if (hasSignedLab_) convertSignedLab(samples);
    for (int row = 0; row < rows; ++row) take(y + row, {&samples[row * rowSamples], rowSamples});
  }
}

}  // namespace

ImageDecoder* feltbakeOpenImage(const ByteView& file, const char* format) {
  const std::string name = format;
  std::unique_ptr<ImageDecoder> decoder = name == "webp"      ? openWebp(file)
                                          : name == "openexr" ? openUserExr(file)
                                          : name == "jpeg"    ? openCmykJpeg(file)
                                                              : nullptr;
  return decoder ? decoder.release() : new OiioDecoder(file, name);
}

}  // namespace feltbake
