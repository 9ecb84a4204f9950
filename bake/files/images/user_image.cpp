// Decodes the images that users supply: decals, masks, model textures and environment maps.
// `longestSide` and `neededWidth` are upper limits in pixels, and shrunkSize() scales a size down
// to fit both.
#include "images/user_image.hpp"

#include <cmath>

#include "base/limits.hpp"
#include "images/color_converter.hpp"
#include "system/mapped_file.hpp"
#include "system/process.hpp"
#include "system/quiet_stderr.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

/// Returns whether an EXIF orientation swaps rows and columns.
bool isTransposed(int orientation) {
  return orientation >= 5 && orientation <= 8;
}

FloatImage applyOrientation(FloatImage image, int orientation) {
  if (orientation < 2 || orientation > 8) return image;
  const bool transpose = isTransposed(orientation);
  const bool flipX = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
  const bool flipY = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  FloatImage upright(transpose ? image.height : image.width, transpose ? image.width : image.height,
                     4);
  for (int c = 0; c < 4; ++c) {
    for (int y = 0; y < image.height; ++y) {
      for (int x = 0; x < image.width; ++x) {
        const float value =
            image.at(flipX ? image.width - 1 - x : x, flipY ? image.height - 1 - y : y, c);
        upright.at(transpose ? y : x, transpose ? x : y, c) = value;
      }
    }
  }
  return upright;
}

/// Returns the size to decode the image at, before its orientation is applied.
ImageSize storedSizeToDecode(const ImageHeader& header, int longestSide, int neededWidth) {
  double width = header.width;
  double height = header.height;
  // An aspect ratio within 1% of square is taken to be a rounding error in the file's resolutions.
  const double aspect = header.pixelAspect;
  if (aspect > 1.01 && aspect < 100) width *= aspect;
  if (aspect < 0.99 && aspect > 0.01) height /= aspect;
  if (!isTransposed(header.orientation)) return shrunkSize(width, height, neededWidth, longestSide);
  const ImageSize upright = shrunkSize(height, width, neededWidth, longestSide);
  return {upright[1], upright[0]};
}

/// Returns whether the image looks like a cube map cross on a grid of `columns` by `rows` squares:
/// the four corner squares have the same flat colour, and the image as a whole does not.
bool hasBlankCorners(const FloatImage& image, int columns, int rows) {
  const int side = image.width / columns;
  // The aspect ratio may differ slightly from the grid's, to allow for rounding.
  if (side < 4 || std::abs(image.height * columns - image.width * rows) > image.width / 50)
    return false;
  // Compares the red, green and blue of 8 x 8 points in the middle of a square with the colour at
  // the centre of the top left square.
  const auto isBlank = [&](int left, int top) {
    for (int i = 0; i < 3 * 64; ++i) {
      const float value =
          image.at(left + (i % 8 + 4) * side / 16, top + (i / 8 % 8 + 4) * side / 16, i / 64);
      if (std::abs(value - image.at(side / 2, side / 2, i / 64)) > 0.005F) return false;
    }
    return true;
  };
  const int right = image.width - side;
  const int bottom = image.height - side;
  const bool isUniform = isBlank(image.width / 2 - side / 2, image.height / 2 - side / 2) &&
                         isBlank(side, 0) && isBlank(side, bottom);
  return !isUniform && isBlank(0, 0) && isBlank(right, 0) && isBlank(0, bottom) &&
         isBlank(right, bottom);
}

std::unique_ptr<ImageDecoder> openAtSize(ByteView file, int longestSide, int neededWidth) {
  return openImage(file, [&](double heightOverWidth) {
    // A vector image has no size of its own to limit the result.
    constexpr double kHugeSize = 1e12;
    return shrunkSize(kHugeSize, kHugeSize * heightOverWidth, neededWidth, longestSide);
  });
}

/// Resets the orientation and the pixel aspect ratio. Also resets the colour space to sRGB, but
/// only for the formats that glTF allows: EXR, HDR and CMYK samples are never sRGB.
void dropMetadata(ImageHeader& header, ByteView file) {
  header.orientation = 1;
  header.pixelAspect = 1;
  if (header.model == ColorModel::cmyk ||
      !contains({"png", "jpeg", "webp", "heif"}, imageFormatOf(file)))
    return;
  header.profile.clear();
  header.gamma = 0;
  header.primaries.reset();
}

FloatImage decodeUpright(ByteView file, ImageUse use, ImageMetadata metadata, int longestSide,
                         int neededWidth) {
  const QuietStderr quiet;  // The codecs would print errors that are also thrown.
  const auto decoder = openAtSize(file, longestSide, neededWidth);
  ImageHeader header = decoder->header();
  if (metadata == ImageMetadata::ignore) dropMetadata(header, file);
  if (use == ImageUse::opaque) {
    header.alphaChannel = -1;
    header.isPremultiplied = false;
    use = ImageUse::color;
  }
  ColorConverter converter(header, use);
  // The resizer shrinks the rows as they arrive, so the full-size image is never held as floats.
  RowResizer resizer({header.width, header.height},
                     storedSizeToDecode(header, longestSide, neededWidth));
  std::vector<float> rgba(4 * static_cast<std::size_t>(header.width));
  decoder->readRows([&](int y, std::span<const float> samples) {
    converter.convert(samples, rgba);
    resizer.add(y, rgba);
  });
  return applyOrientation(resizer.take(), header.orientation);
}

}  // namespace

Bytes readImageFile(const fs::path& path) {
  constexpr std::uint64_t kLargeBytes = std::uint64_t{64} << 20;
  std::error_code notRegular;
  const std::uint64_t size = fs::file_size(path, notRegular);
  // A large file is first memory-mapped and opened, so that an image over the limits is refused
  // before it is read. QuietStderr hides the codecs' own messages while it exists.
  if (!notRegular && size > kLargeBytes && size <= limits::kImageFileBytes) {
    const QuietStderr quiet;
    const MappedFile file(path, size);
    const auto anySize = [](double) { return ImageSize{1, 1}; };
    if (isImageFile(file.bytes()))
      withErrorContext(path.string(), [&] { openImage(file.bytes(), anySize); });
  }
  return readFile(path, limits::kImageFileBytes);
}

FloatImage decodeUserImage(ByteView file, ImageUse use, int longestSide, int neededWidth) {
  return decodeUpright(file, use, ImageMetadata::apply, longestSide, neededWidth);
}

ImageSize userImageSize(ByteView file, int longestSide) {
  const QuietStderr quiet;
  const ImageHeader header = openAtSize(file, longestSide, kAnyWidth)->header();
  ImageSize size = storedSizeToDecode(header, longestSide, kAnyWidth);
  if (isTransposed(header.orientation)) std::swap(size[0], size[1]);
  return size;
}

FloatImage decodeModelImage(ByteView file, ImageUse use, ImageMetadata metadata, int longestSide) {
  return decodeUpright(file, use, metadata, longestSide, kAnyWidth);
}

FloatImage decodeEnvironment(ByteView file, int longestSide) {
  FloatImage image = decodeUserImage(file, ImageUse::color, longestSide);
  const int shorter = std::min(image.width, image.height);
  // A strip is six times as long as it is wide, to within 2% of one face.
  const bool isStrip = std::abs(std::max(image.width, image.height) - 6 * shorter) <= shorter / 50;
  if (isStrip || hasBlankCorners(image, 4, 3) || hasBlankCorners(image, 3, 4)) {
    throw inputError(
        "this is a cube map, as a {}; the environment must be equirect (latitude-longitude), twice "
        "as wide as it is high. For an OpenEXR cube: exrenvmap -l FILE equirect.exr",
        isStrip ? "strip of six faces" : "cross");
  }
  return image;
}

DrawnText drawLettering(const Lettering& lettering, ByteView font, int width) {
  DrawnText drawn;
  // moduleSymbol() loads the shared library "text" on first use, and finds the function in it.
  reinterpret_cast<decltype(&feltbakeDrawLettering)>(moduleSymbol("text", "feltbakeDrawLettering"))(
      lettering, font, width, drawn);
  return drawn;
}

}  // namespace feltbake
