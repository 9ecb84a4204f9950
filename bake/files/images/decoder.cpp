// Detects an image file's format from its signature, and opens the decoder for that format.
#include "images/decoder.hpp"

#include <algorithm>

#include "system/process.hpp"

namespace feltbake {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view bytes;
  /// For a supported format, this is OpenImageIO's name. Otherwise it is a phrase for the error.
  const char* format;
  std::size_t offset = 0;        ///< The position of `bytes` in the file.
  const char* advice = nullptr;  ///< How the user can convert an unsupported file.
};

/// The formats have OpenImageIO's names. If OpenImageIO had to detect the format itself, it would
/// also try every video and 3D reader.
constexpr Signature kSupported[] = {
    {"\x89PNG", "png"},      {"\xff\xd8", "jpeg"},    {"II*\0"sv, "tiff"},
    {"MM\0*"sv, "tiff"},     {"II+\0"sv, "tiff"},     {"MM\0+"sv, "tiff"},
    {"v/1\x01", "openexr"},  {"#?", "hdr"},           {"WEBPVP8", "webp", 8},
    {"GIF8", "gif"},         {"BM", "bmp"},           {"8BPS", "psd"},
    {"ftyphei", "heif", 4},  {"ftyphev", "heif", 4},  {"ftypavi", "heif", 4},
    {"ftypmif1", "heif", 4}, {"ftypmsf1", "heif", 4},
};

constexpr const char* kExportAdvice = "export a PNG or an SVG from the program that made it";
constexpr Signature kUnsupported[] = {
    {"%PDF", "a PDF or Illustrator", 0, "convert it: pdftocairo -svg FILE logo.svg"},
    {"%!PS", "an EPS or PostScript", 0, "convert it: inkscape FILE -o logo.svg"},
    {"\xc5\xd0\xd3\xc6", "an EPS", 0, "convert it: inkscape FILE -o logo.svg"},
    {" EMF", "an EMF", 40, "convert it: inkscape FILE -o logo.svg"},
    {"\xd7\xcd\xc6\x9a", "a WMF", 0, "convert it: inkscape FILE -o logo.svg"},
    {"\x1f\x8b", "a gzip or SVGZ", 0, "unpack it: gzip -dc < FILE > logo.svg"},
    {"\xff\x0a", "a JPEG XL", 0, "convert it: djxl FILE logo.png"},
    {"JXL ", "a JPEG XL", 4, "convert it: djxl FILE logo.png"},
    {"\xabKTX", "a KTX", 0, "convert it: ktx extract FILE logo.png"},
    {"CR\x02", "a camera raw", 8, kExportAdvice},
    {"ftypcrx", "a camera raw", 4, kExportAdvice},
    {"FUJIFILM", "a camera raw", 0, kExportAdvice},
    {"IIRO", "a camera raw", 0, kExportAdvice},
    {"IIU\0"sv, "a camera raw", 0, kExportAdvice},
    {"gimp xcf", "a GIMP XCF", 0, kExportAdvice},
    {"PK\x03\x04", "a ZIP, Krita or Office", 0, kExportAdvice},
    {"CDR", "a CorelDRAW", 8, kExportAdvice},
    {"\0\xffKA"sv, "an Affinity", 0, kExportAdvice},
    {"<!DOCTYPE html", "an HTML", 0, "save the image itself, not its web page"},
    {"<!doctype html", "an HTML", 0, "save the image itself, not its web page"},
    {"<html", "an HTML", 0, "save the image itself, not its web page"},
    {"jP  ", "a JPEG 2000", 4},
    {"\xffO\xffQ", "a JPEG 2000"},
    {"II\xbc", "a JPEG XR"},
    {"DDS ", "a DDS"},
    {"\0\0\1\0"sv, "an ICO"},
    {"icns", "an ICNS"},
    {"qoif", "a QOI"},
    {"SDPX", "a DPX"},
    {"XPDS", "a DPX"},
    {"\x01\xda", "an SGI"},
    {"\x0a\x05\x01", "a PCX"},
    {"/* XPM", "an XPM"},
};

const Signature* findSignature(std::span<const Signature> signatures, std::string_view text) {
  for (const Signature& s : signatures) {
    if (text.size() > s.offset && text.substr(s.offset).starts_with(s.bytes)) return &s;
  }
  return nullptr;
}

bool isSvg(ByteView file) {
  // Removing the zero bytes turns UTF-16 markup into ASCII.
  std::string text(asText(file).substr(0, std::size_t{1} << 20));
  std::erase(text, '\0');
  // A byte order mark and white space may come before the first tag.
  const std::size_t start = text.find_first_not_of("\xef\xbb\xbf\xfe\xff \t\r\n");
  return start != std::string::npos && text[start] == '<' &&
         (text.find("<svg") != std::string::npos || text.find(":svg") != std::string::npos);
}

/// TGA has no signature, so this function checks that the header's fields have valid values.
bool isTga(ByteView file) {
  constexpr std::size_t kHeaderBytes = 18;
  constexpr int kRunLengthFlag = 8;
  if (file.size() < kHeaderBytes) return false;
  const int paletteType = file[1];                  // 1 if the file has a palette, and otherwise 0.
  const int imageType = file[2] & ~kRunLengthFlag;  // 1 is indexed, 2 is RGB and 3 is grey.
  // Bytes 12 and 13 hold the width, 14 and 15 the height, and 16 the bits per pixel.
  const bool hasArea = (file[12] | file[13]) != 0 && (file[14] | file[15]) != 0;
  const int bits = file[16];
  const bool hasValidDepth = bits == 15 || (bits % 8 == 0 && bits >= 8 && bits <= 32);
  return imageType >= 1 && imageType <= 3 && paletteType <= 1 &&
         (imageType != 1 || paletteType == 1) && hasArea && hasValidDepth;
}

bool isNetpbm(std::string_view text) {
  return text.size() > 3 && text[0] == 'P' && "1234567Ff"sv.find(text[1]) != std::string::npos &&
         " \r\n"sv.find(text[2]) != std::string::npos;
}

std::unique_ptr<ImageDecoder> openAs(const std::string& format, ByteView file,
                                     const SizeChooser& chooseSize) {
  if (format == "png") return openPng(file);
  if (format == "psd") return openPsd(file);
  // The other decoders are in modules, which are shared libraries that are loaded on first use.
  // moduleSymbol() loads the named module, and returns the address of one of its functions.
  if (format == "svg") {
    return std::unique_ptr<ImageDecoder>(reinterpret_cast<decltype(&feltbakeOpenSvg)>(
        moduleSymbol("svg", "feltbakeOpenSvg"))(file, chooseSize));
  }
  return std::unique_ptr<ImageDecoder>(reinterpret_cast<decltype(&feltbakeOpenImage)>(
      moduleSymbol("images", "feltbakeOpenImage"))(file, format.c_str()));
}

}  // namespace

std::string imageFormatOf(ByteView file) {
  const std::string_view text = asText(file);
  if (file.empty()) throw inputError("the file is empty");
  if (isTga(file)) return "targa";
  const Signature netpbm{"", "a Netpbm"};
  if (const Signature* other = isNetpbm(text) ? &netpbm : findSignature(kUnsupported, text)) {
    throw inputError("this is {} file, which is not read; {}", other->format,
                     other->advice != nullptr ? other->advice
                                              : "convert it: magick FILE logo.png (ImageMagick)");
  }
  if (const Signature* known = findSignature(kSupported, text)) return known->format;
  if (isSvg(file)) return "svg";
  if (text.size() > 8 && text.substr(4, 4) == "ftyp")
    throw inputError("this is a video; save one frame: ffmpeg -i FILE -frames:v 1 logo.png");
  throw inputError(
      "not a PNG, JPEG, SVG, WebP, TIFF, PSD, GIF, BMP, TGA, HEIC, AVIF, EXR or HDR image; save it "
      "as one of those");
}

bool isImageFile(ByteView file) {
  try {
    return !imageFormatOf(file).empty();
  } catch (const Error&) {
    return false;
  }
}

std::unique_ptr<ImageDecoder> openImage(ByteView file, const SizeChooser& chooseSize) {
  const std::string format = imageFormatOf(file);
  checkDeclaredSize(file, format);
  std::unique_ptr<ImageDecoder> decoder = openAs(format, file, chooseSize);
  const ImageHeader& header = decoder->header();
  checkImageSize(header.width, header.height);
  if (header.channels < channelsOf(header.model) || header.channels > limits::kImageChannels ||
      header.alphaChannel >= header.channels) {
    throw inputError("the image has {} channels; it must have from {} to the limit of {}",
                     header.channels, channelsOf(header.model), limits::kImageChannels);
  }
  return decoder;
}

Error damagedImage(std::string_view reason) {
  const std::string line(reason.substr(0, reason.find('\n')));
  return inputError("the image is damaged or cut off{}", line.empty() ? "" : " (" + line + ")");
}

}  // namespace feltbake
