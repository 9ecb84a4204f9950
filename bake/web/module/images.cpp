// Gets a config's images and rendered text from the JavaScript host, because the module has no
// image or font libraries except a PNG decoder. `neededWidth` is the width in pixels that the bake
// can use. A draft is a quick bake at a lower resolution.
#include "images.hpp"

#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#define STBI_ONLY_PNG
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#include <stb/stb_image.h>

#include "host.hpp"
#include "images/builtin_image.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

Texture textureOf(int width, int height, Bytes rgba) {
  Texture texture{{PixelFormat::rgba8, width, height}, {}};
  texture.levels.push_back(std::move(rgba));
  return texture;
}

/// Converts an image to premultiplied floats, at the size at which the native program would decode
/// it.
FloatImage downscale(const Texture& image, ImageUse use, int neededWidth) {
  const auto [format, width, height, layers] = image.shape;
  RowResizer resizer({width, height},
                     shrunkSize(width, height, neededWidth, longestSideToRead(neededWidth)));
  FloatImage row(width, 1, 4);
  std::vector<float> premultiplied(row.values.size());
  for (int y = 0; y < height; ++y) {
    decodeTexels(use == ImageUse::data ? format : PixelFormat::rgba8Srgb,
                 &image.levels[0][y * image.shape.rowBytes()], width, row.planes());
    for (int i = 0; i < 4 * width; ++i)
      premultiplied[i] = row.at(i / 4, 0, i % 4) * (i % 4 == 3 ? 1 : row.at(i / 4, 0, 3));
    resizer.add(y, premultiplied);
  }
  return resizer.take();
}

/// A browser replies with decoded pixels. Node.js has no image decoder, so it replies with a PNG
/// file.
Texture imageFromReply(host::Reply reply) {
  if (!reply.json.contains("width")) return decodeSmallPng(reply.bytes);
  return textureOf(reply.json["width"], reply.json["height"], std::move(reply.bytes));
}

FloatImage decode(const ImagePath& image, ImageUse use, int neededWidth) {
  if (image.path.starts_with(kBuiltinPrefix)) return builtinImage(image, use);
  return withErrorContext(image.path.starts_with(kDataPrefix) ? "a data: image" : image.path, [&] {
    return downscale(imageFromReply(host::request({{"what", "image"}, {"name", image.path}})), use,
                     neededWidth);
  });
}

/// Returns the narrowest rendering of `text` that is wide enough, or null. The width need not match
/// exactly, because a draft needs less than the preset itself.
const PresetText* findPresetText(const Lettering& text, int neededWidth) {
  const PresetText* best = nullptr;
  for (const PresetText& preset : presetTexts()) {
    if (preset.lettering != text || preset.neededWidth < neededWidth) continue;
    if (best == nullptr || preset.neededWidth < best->neededWidth) best = &preset;
  }
  return best;
}

DrawnText renderText(const Lettering& text, const ImagePath& font, int neededWidth) {
  if (const PresetText* preset = font.path.empty() ? findPresetText(text, neededWidth) : nullptr) {
    const Texture grey = decodeSmallPng(asBytes(preset->png));
    FloatImage image(grey.shape.width, grey.shape.height, 4);
    // The text is black, so the PNG's grey level, which is the ink's coverage, becomes alpha.
    for (std::size_t i = 0; i < image.pixels(); ++i)
      image.planes()[3][i] = static_cast<float>(grey.levels[0][4 * i]) / 255;
    return {std::move(image), preset->shape};
  }
  return withErrorContext("text " + quoteJson(text.text), [&] {
    host::Reply reply = host::request({{"what", "text"},
                                       {"text", text.text},
                                       {"font", font.path},
                                       {"weight", text.weight},
                                       {"arcDeg", text.arcDeg},
                                       {"letterSpacing", text.letterSpacing},
                                       {"neededWidth", neededWidth}});
    // These are the image's height, the height of its capitals, and how far its centre lies above
    // theirs, all as fractions of its width.
    const PrintShape shape{reply.json["tallness"], reply.json["capHeight"], reply.json["rise"]};
    return DrawnText{downscale(imageFromReply(std::move(reply)), ImageUse::color, neededWidth),
                     shape};
  });
}

}  // namespace

Texture decodeSmallPng(ByteView file) {
  int width = 0;
  int height = 0;
  const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> rgba(
      stbi_load_from_memory(file.data(), static_cast<int>(file.size()), &width, &height, nullptr,
                            4),
      stbi_image_free);
  if (!rgba)
    throw inputError("not a PNG that can be read; outside a browser, pass a PNG or an ImageData");
  return textureOf(width, height, {rgba.get(), rgba.get() + std::size_t{4} * width * height});
}

ImageSource hostImages() {
  ImageSource source(decode);
  source.renderText = renderText;
  return source;
}

}  // namespace feltbake
