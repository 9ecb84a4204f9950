#pragma once

#include <functional>
#include <memory>

#include "config/config.hpp"
#include "config/print_shape.hpp"
#include "texture/texture.hpp"

namespace feltbake {

enum class ImageUse {
  color,   ///< brought to linear light
  opaque,  ///< the same, as if it had no alpha channel
  data,    ///< samples are taken as they are
};

/// Whether an image's colour space, orientation and pixel aspect ratio are applied. glTF requires
/// them to be ignored in its textures.
enum class ImageMetadata : std::uint8_t { apply, ignore };

/// Its fields are as in Decal.
struct Lettering {
  std::string text;
  double weight = 0;
  double arcDeg = 0;
  double letterSpacing = 0;

  bool operator==(const Lettering&) const = default;
};

struct DrawnText {
  FloatImage picture;  ///< cut to its ink
  PrintShape shape;
};

struct PictureCache;

/// Gives the pictures that a config names, "builtin:" ones too, as upright, premultiplied RGBA.
struct ImageSource {
  /// It may shrink the image, as shrunkSize() says.
  using Decode = std::function<FloatImage(const ImagePath&, ImageUse, int neededWidth)>;

  ImageSource() = default;
  // The first term keeps an old libc++ from asking the second of a copy, without end.
  template <class Function>
  requires(!std::is_same_v<Function, ImageSource> && std::is_convertible_v<Function, Decode>)
      ImageSource(Function function)
      : decode(std::move(function)) {}

  FloatImage operator()(const ImagePath& image, ImageUse use, int neededWidth) const {
    return decode(image, use, neededWidth);
  }

  Decode decode;
  /// Without this, text is refused.
  std::function<DrawnText(const Lettering&, const ImagePath& font, int neededWidth)> letter;
  std::shared_ptr<PictureCache> cache;  ///< may be null
};

/// The columns and rows to keep of a picture whose print needs `neededWidth` columns. There are
/// enough rows to keep its shape, no side over `longestSide`, and never more than it has.
std::array<int, 2> shrunkSize(double width, double height, int neededWidth, int longestSide);

/// The `longestSide` for a config's image.
inline int longestSideToRead(int neededWidth) {
  // Bounds the memory of a tall, narrow picture, whose width alone would not.
  constexpr int kUsualLongestSide = 4096;
  return std::max(neededWidth, kUsualLongestSide);
}

}  // namespace feltbake
