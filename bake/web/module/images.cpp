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

/// At the size that the program would read the same picture from a file.
FloatImage shrunk(const Texture& picture, ImageUse use, int neededWidth) {
  const auto [format, width, height, layers] = picture.shape;
  RowResizer resizer({width, height},
                     shrunkSize(width, height, neededWidth, longestSideToRead(neededWidth)));
  FloatImage row(width, 1, 4);
  std::vector<float> premultiplied(row.values.size());
  for (int y = 0; y < height; ++y) {
    decodeTexels(use == ImageUse::data ? format : PixelFormat::rgba8Srgb,
                 &picture.levels[0][y * picture.shape.rowBytes()], width, row.planes());
    for (int i = 0; i < 4 * width; ++i)
      premultiplied[i] = row.at(i / 4, 0, i % 4) * (i % 4 == 3 ? 1 : row.at(i / 4, 0, 3));
    resizer.add(y, premultiplied);
  }
  return resizer.take();
}

/// The page gives pixels; where there is no page to decode it, a PNG file.
Texture pictureIn(host::Reply reply) {
  if (!reply.json.contains("width")) return decodeSmallPng(reply.bytes);
  return textureOf(reply.json["width"], reply.json["height"], std::move(reply.bytes));
}

FloatImage decode(const ImagePath& image, ImageUse use, int neededWidth) {
  if (image.path.starts_with(kBuiltinPrefix)) return builtinImage(image, use);
  return concerning(image.path.starts_with(kDataPrefix) ? "a data: image" : image.path, [&] {
    return shrunk(pictureIn(host::ask({{"what", "image"}, {"name", image.path}})), use,
                  neededWidth);
  });
}

/// The narrowest that is wide enough: a draft needs less than the preset itself.
const PresetText* findPresetText(const Lettering& text, int neededWidth) {
  const PresetText* best = nullptr;
  for (const PresetText& known : presetTexts()) {
    if (known.lettering != text || known.neededWidth < neededWidth) continue;
    if (best == nullptr || known.neededWidth < best->neededWidth) best = &known;
  }
  return best;
}

DrawnText letter(const Lettering& text, const ImagePath& font, int neededWidth) {
  if (const PresetText* known = font.path.empty() ? findPresetText(text, neededWidth) : nullptr) {
    const Texture grey = decodeSmallPng(asBytes(known->png));
    FloatImage picture(grey.shape.width, grey.shape.height, 4);
    for (std::size_t i = 0; i < picture.pixels(); ++i)
      picture.planes()[3][i] = static_cast<float>(grey.levels[0][4 * i]) / 255;
    return {std::move(picture), known->shape};
  }
  return concerning("text " + quoteJson(text.text), [&] {
    host::Reply reply = host::ask({{"what", "text"},
                                   {"text", text.text},
                                   {"font", font.path},
                                   {"weight", text.weight},
                                   {"arcDeg", text.arcDeg},
                                   {"letterSpacing", text.letterSpacing},
                                   {"neededWidth", neededWidth}});
    const PrintShape shape{reply.json["tallness"], reply.json["capHeight"], reply.json["rise"]};
    return DrawnText{shrunk(pictureIn(std::move(reply)), ImageUse::color, neededWidth), shape};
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
    throw inputError("not a PNG that can be read; with no browser, give a PNG or an ImageData");
  return textureOf(width, height, {rgba.get(), rgba.get() + std::size_t{4} * width * height});
}

ImageSource hostImages() {
  ImageSource source(decode);
  source.letter = letter;
  return source;
}

}  // namespace feltbake
