// Converts the raster images in an SVG to data URLs that librsvg, the library that draws the SVG,
// shows correctly.
#include "images/svg/embedded_image.hpp"

#include <glib.h>

#include "images/image_io.hpp"
#include "images/svg/document.hpp"
#include "images/user_image.hpp"

namespace feltbake::svg {
namespace {

constexpr int kMaxImageSide = 4096;  ///< A converted image is shrunk to this size.
/// librsvg always interpolates between pixels. A pixelated image is first enlarged to about this
/// size, at which the interpolation is too narrow to see.
constexpr int kPixelatedSide = 1024;

std::string toDataUrl(ByteView file, std::string_view format) {
  const std::unique_ptr<gchar, decltype(&g_free)> text(g_base64_encode(file.data(), file.size()),
                                                       g_free);
  return fmt::format("data:image/{};base64,{}", format, text.get());
}

/// Encodes a premultiplied image as a PNG with straight alpha. Each pixel becomes a block of
/// `repeat` by `repeat` pixels.
Bytes toPng(FloatImage image, int repeat) {
  for (int c = 0; c < 3; ++c) {
    for (std::size_t i = 0; i < image.pixels(); ++i)
      image.values[c * image.pixels() + i] /= std::max(image.values[3 * image.pixels() + i], 1e-6F);
  }
  const ImageLayout layout{image.width * repeat, image.height * repeat, 4};
  std::vector<std::uint32_t> texels(image.pixels());
  encodeTexels(PixelFormat::rgba8Srgb, image.planes(), image.pixels(),
               reinterpret_cast<std::uint8_t*>(texels.data()));
  std::vector<std::uint32_t> repeated;
  for (int y = 0; y < layout.height; ++y) {
    for (int x = 0; x < layout.width; ++x)
      repeated.push_back(texels[image.indexOf(x / repeat, y / repeat, 0)]);
  }
  return encodeImage("png", layout, repeated.data());
}

}  // namespace

Bytes decodeDataUrl(std::string_view url) {
  const std::size_t comma = url.find(',');
  if (lowerCase(url.substr(0, 5)) != "data:" || comma == std::string_view::npos)
    throw linkError(url);
  std::string body = percentDecoded(url.substr(comma + 1));
  if (lowerCase(trimSpaces(url.substr(0, comma))).ends_with("base64")) {
    std::erase_if(body, [](char c) { return g_ascii_isalnum(c) == 0 && c != '+' && c != '/'; });
    body.append((4 - body.size() % 4) % 4, '=');  // Browsers accept missing padding.
    gsize size = 0;
    if (!body.empty()) g_base64_decode_inplace(body.data(), &size);
    body.resize(size);
  }
  return {body.begin(), body.end()};
}

EmbeddedImage embedImage(ByteView file, bool isPixelated) {
  const std::string format = imageFormatOf(file);
  // The empty argument would choose the size of an SVG, which `file` never is.
  const auto decoder = openImage(file, {});
  const ImageHeader& header = decoder->header();
  EmbeddedImage image{"", static_cast<double>(header.width), static_cast<double>(header.height)};
  // The EXIF orientations 5 to 8 exchange width and height.
  if (header.orientation >= 5) std::swap(image.width, image.height);
  const int repeat = isPixelated ? kPixelatedSide / std::max(header.width, header.height) : 1;
  // An orientation of 1 is upright, and a gamma of 0 stands for the sRGB curve.
  const bool needsNoConversion = isOneOf(format, "png jpeg") && header.model != ColorModel::cmyk &&
                                 header.orientation <= 1 && header.profile.empty() &&
                                 header.gamma == 0 && !header.primaries && repeat <= 1;
  if (needsNoConversion) {
    // The image is decoded only to detect damage, because librsvg would skip a damaged image
    // without a warning.
    decoder->readRows([](int, std::span<const float>) {});
    image.url = toDataUrl(file, format);
  } else {
    image.url = toDataUrl(
        toPng(decodeUserImage(file, ImageUse::color, kMaxImageSide), std::max(repeat, 1)), "png");
  }
  return image;
}

}  // namespace feltbake::svg
