// Tells formats apart by their content.
#include "images/decoder.hpp"

#include <algorithm>

#include "system/process.hpp"

namespace feltbake {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view bytes;
  const char* format;
  std::size_t offset = 0;
  const char* advice = nullptr;
};

/// By OpenImageIO's names. Left to guess, it would try every video and 3D reader.
constexpr Signature kRead[] = {
    {"\x89PNG", "png"},      {"\xff\xd8", "jpeg"},    {"II*\0"sv, "tiff"},
    {"MM\0*"sv, "tiff"},     {"II+\0"sv, "tiff"},     {"MM\0+"sv, "tiff"},
    {"v/1\x01", "openexr"},  {"#?", "hdr"},           {"WEBPVP8", "webp", 8},
    {"GIF8", "gif"},         {"BM", "bmp"},           {"8BPS", "psd"},
    {"ftyphei", "heif", 4},  {"ftyphev", "heif", 4},  {"ftypavi", "heif", 4},
    {"ftypmif1", "heif", 4}, {"ftypmsf1", "heif", 4},
};

constexpr const char* kExport = "export a PNG or an SVG from the program that made it";
constexpr Signature kRefused[] = {
    {"%PDF", "a PDF or Illustrator", 0, "convert it: pdftocairo -svg FILE logo.svg"},
    {"%!PS", "an EPS or PostScript", 0, "convert it: inkscape FILE -o logo.svg"},
    {"\xc5\xd0\xd3\xc6", "an EPS", 0, "convert it: inkscape FILE -o logo.svg"},
    {" EMF", "an EMF", 40, "convert it: inkscape FILE -o logo.svg"},
    {"\xd7\xcd\xc6\x9a", "a WMF", 0, "convert it: inkscape FILE -o logo.svg"},
    {"\x1f\x8b", "a gzip or SVGZ", 0, "unpack it: gzip -dc < FILE > logo.svg"},
    {"\xff\x0a", "a JPEG XL", 0, "convert it: djxl FILE logo.png"},
    {"JXL ", "a JPEG XL", 4, "convert it: djxl FILE logo.png"},
    {"\xabKTX", "a KTX", 0, "convert it: ktx extract FILE logo.png"},
    {"CR\x02", "a camera raw", 8, kExport},
    {"ftypcrx", "a camera raw", 4, kExport},
    {"FUJIFILM", "a camera raw", 0, kExport},
    {"IIRO", "a camera raw", 0, kExport},
    {"IIU\0"sv, "a camera raw", 0, kExport},
    {"gimp xcf", "a GIMP XCF", 0, kExport},
    {"PK\x03\x04", "a ZIP, Krita or Office", 0, kExport},
    {"CDR", "a CorelDRAW", 8, kExport},
    {"\0\xffKA"sv, "an Affinity", 0, kExport},
    {"<!DOCTYPE html", "an HTML", 0, "save the picture itself, not its page"},
    {"<!doctype html", "an HTML", 0, "save the picture itself, not its page"},
    {"<html", "an HTML", 0, "save the picture itself, not its page"},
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

const Signature* match(std::span<const Signature> signatures, std::string_view text) {
  for (const Signature& s : signatures) {
    if (text.size() > s.offset && text.substr(s.offset).starts_with(s.bytes)) return &s;
  }
  return nullptr;
}

bool isSvg(ByteView file) {
  // Without its zero bytes, the markup of UTF-16 is ASCII.
  std::string text(asText(file).substr(0, std::size_t{1} << 20));
  std::erase(text, '\0');
  const std::size_t start = text.find_first_not_of("\xef\xbb\xbf\xfe\xff \t\r\n");
  return start != std::string::npos && text[start] == '<' &&
         (text.find("<svg") != std::string::npos || text.find(":svg") != std::string::npos);
}

/// TGA has no signature, but few headers make sense.
bool isTga(ByteView b) {
  if (b.size() < 18) return false;
  const int type = b[2] & ~8;  // less its run-length flag
  const int bits = b[16];
  return type >= 1 && type <= 3 && b[1] <= 1 && (type != 1 || b[1] == 1) && (b[12] | b[13]) != 0 &&
         (b[14] | b[15]) != 0 && (bits == 15 || (bits % 8 == 0 && bits >= 8 && bits <= 32));
}

bool isNetpbm(std::string_view text) {
  return text.size() > 3 && text[0] == 'P' && "1234567Ff"sv.find(text[1]) != std::string::npos &&
         " \r\n"sv.find(text[2]) != std::string::npos;
}

std::unique_ptr<ImageDecoder> openAs(const std::string& format, ByteView file,
                                     const SizeChooser& chooseSize) {
  if (format == "png") return openPng(file);
  if (format == "psd") return openPsd(file);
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
  if (const Signature* other = isNetpbm(text) ? &netpbm : match(kRefused, text)) {
    throw inputError("this is {} file, which is not read; {}", other->format,
                     other->advice != nullptr ? other->advice
                                              : "convert it: magick FILE logo.png (ImageMagick)");
  }
  if (const Signature* known = match(kRead, text)) return known->format;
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
