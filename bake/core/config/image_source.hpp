// The interface through which the core gets images and rendered text, since it opens no files.
#pragma once

#include <functional>
#include <memory>

#include "config/config.hpp"
#include "config/print_shape.hpp"
#include "texture/texture.hpp"

namespace feltbake {

/// What an image's samples mean, which decides how they are decoded.
enum class ImageUse {
  color,   ///< The samples are converted to linear light.
  opaque,  ///< Like `color`, but any alpha channel is ignored.
  data,    ///< The samples are used unchanged.
};

/// Whether an image's colour space, orientation and pixel aspect ratio are applied. glTF requires
/// them to be ignored in its textures.
enum class ImageMetadata : std::uint8_t { apply, ignore };

/// The text and style of a text decal. The fields have the same meaning as in Decal.
struct Lettering {
  std::string text;
  double weight = 0;
  double arcDeg = 0;
  double letterSpacing = 0;

  bool operator==(const Lettering&) const = default;
};

struct DrawnText {
  FloatImage image;  ///< The text, cropped to its visible pixels.
  PrintShape shape;  ///< The text's proportions, from which its printed size is computed.
};

struct ImageCache;

/// Supplies the images that a config names, including "builtin:" ones, as upright, premultiplied
/// RGBA.
struct ImageSource {
  /// Decodes an image. `neededWidth` is the number of columns that the maps can show, so the
  /// function may shrink the image to the size that shrunkSize() returns.
  using Decode = std::function<FloatImage(const ImagePath&, ImageUse, int neededWidth)>;

  ImageSource() = default;
  // The is_same test must come first. Without it, an old libc++ recurses forever while it checks
  // whether an ImageSource can be copied.
  template <class Function>
  requires(!std::is_same_v<Function, ImageSource> && std::is_convertible_v<Function, Decode>)
      ImageSource(Function function)
      : decode(std::move(function)) {}

  FloatImage operator()(const ImagePath& image, ImageUse use, int neededWidth) const {
    return decode(image, use, neededWidth);
  }

  Decode decode;
  /// Renders text. If this is empty, text decals are refused.
  std::function<DrawnText(const Lettering&, const ImagePath& font, int neededWidth)> renderText;
  std::shared_ptr<ImageCache> cache;  ///< An optional cache, shared between bakes.
};

/// Returns the width and height to which an image can shrink if its print needs `neededWidth`
/// columns. The result keeps enough rows to preserve the aspect ratio, has no side longer than
/// `longestSide`, and is never larger than the original.
std::array<int, 2> shrunkSize(double width, double height, int neededWidth, int longestSide);

/// Returns the `longestSide` to pass to shrunkSize() for an image that a config names.
inline int longestSideToRead(int neededWidth) {
  // Limiting only the width would not bound the memory of a tall, narrow image.
  constexpr int kUsualLongestSide = 4096;
  return std::max(neededWidth, kUsualLongestSide);
}

}  // namespace feltbake
