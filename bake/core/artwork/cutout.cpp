// Removes a logo's background by chroma keying. The key is the background colour to remove, and ink
// is every other colour.
#include "artwork/cutout.hpp"

#include "base/portable_math.hpp"

namespace feltbake {
namespace {

// A colour distance is the largest difference in any channel, in 8-bit sRGB levels. Image editors
// antialias in that space, and JPEG's errors arise there. The constants were tuned by eye.
constexpr int kFadeLevels = 22;  ///< Beyond the key's tolerance, ink fades in over this distance.
/// A colour this far from the background is ink and not noise.
constexpr int kDistinctLevels = 36;
/// How far a blended pixel may lie from the line between key and ink.
constexpr float kBlendLevels = 48;
constexpr float kRingingFraction = 0.15F;  // An ink fraction this close to 0 or 1 is JPEG ringing.
constexpr int kEdgePixels = 3;             // The maximum width of an antialiased edge.
constexpr int kRingingPixels = 8;          ///< The size of a JPEG block.
constexpr float kMinAlpha = 0.04F;         // A lower alpha counts as transparent when trimming.

using Texel = std::array<std::uint8_t, 4>;

/// Converts `image` to 8-bit sRGB with straight alpha.
std::vector<Texel> encode(const FloatImage& image) {
  std::vector<Texel> texels(image.pixels());
  FloatImage row(image.width, 1, 4);
  for (int y = 0; y < image.height; ++y) {
    for (int c = 0; c < 4; ++c) {
      for (int x = 0; x < image.width; ++x)
        row.at(x, 0, c) = image.at(x, y, c) / (c == 3 ? 1 : std::max(image.at(x, y, 3), 1e-6F));
    }
    encodeTexels(PixelFormat::rgba8Srgb, row.planes(), row.pixels(),
                 reinterpret_cast<std::uint8_t*>(&texels[image.indexOf(0, y, 0)]));
  }
  return texels;
}

int distance(const Texel& a, const Texel& b) {
  return std::max({std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2])});
}

/// Dilates a binary mask by kEdgePixels, either horizontally or vertically.
std::vector<std::uint8_t> dilate(const std::vector<std::uint8_t>& flags, int width,
                                 bool isHorizontal) {
  std::vector<std::uint8_t> dilated(flags.size());
  const int height = static_cast<int>(flags.size() / width);
  for (int y = 0; y < height; ++y) {
    for (int step = -kEdgePixels; step <= kEdgePixels; ++step) {
      const int dx = isHorizontal ? step : 0;
      const std::size_t from = std::clamp(isHorizontal ? y : y + step, 0, height - 1);
      std::uint8_t* to = &dilated[static_cast<std::size_t>(y) * width];
      for (int x = std::max(-dx, 0); x < std::min(width, width - dx); ++x)
        to[x] |= flags[from * width + x + dx];
    }
  }
  return dilated;
}

/// Describes a pixel as a mixture of the key colour and a fraction of `ink`.
struct Blend {
  Texel ink;
  float inkFraction;
};

/// Finds the nearby ink colour, furthest from `key`, that gives pixel (x, y) when mixed with `key`.
Blend unmix(const std::vector<Texel>& texels, const FloatImage& image, int x, int y,
            const Texel& key, int radius = kEdgePixels) {
  const Texel& pixel = texels[image.indexOf(x, y, 0)];
  Blend best{pixel, 1};
  for (int v = std::max(y - radius, 0); v <= std::min(y + radius, image.height - 1); ++v) {
    for (int u = std::max(x - radius, 0); u <= std::min(x + radius, image.width - 1); ++u) {
      const Texel& ink = texels[image.indexOf(u, v, 0)];
      if (ink[3] == 0 || distance(ink, key) <= distance(best.ink, key)) continue;
      int along = 0;
      int inkSquared = 0;
      int pixelSquared = 0;
      for (int c = 0; c < 3; ++c) {
        along += (pixel[c] - key[c]) * (ink[c] - key[c]);
        inkSquared += square(ink[c] - key[c]);
        pixelSquared += square(pixel[c] - key[c]);
      }
      const float inkFraction = static_cast<float>(along) / static_cast<float>(inkSquared);
      // The left side is the pixel's squared distance from the line through the key and the ink.
      if (static_cast<float>(pixelSquared) - inkFraction * static_cast<float>(along) <
          square(kBlendLevels))
        best = {ink, inkFraction};
    }
  }
  // A faint pixel with no strong ink nearby may be JPEG ringing, so search a larger radius.
  const bool isFaint = radius < kRingingPixels && distance(best.ink, key) < 2 * kDistinctLevels;
  return isFaint ? unmix(texels, image, x, y, key, kRingingPixels) : best;
}

/// A rectangle of pixels, with inclusive bounds. It is empty if `right` is negative.
struct Box {
  int left, top, right = -1, bottom = -1;
};

template <class IsInk>
Box boxOf(const FloatImage& image, const IsInk& isInk) {
  Box box{image.width, image.height};
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      if (isInk(x, y))
        box = {std::min(box.left, x), std::min(box.top, y), std::max(box.right, x), y};
    }
  }
  return box;
}

/// Returns the bounding box of the pixels that are not background, as trimmed() defines it.
Box inkBox(const FloatImage& image) {
  const auto alphas = std::span(image.values).last(image.pixels());
  if (*std::min_element(alphas.begin(), alphas.end()) <= kMinAlpha)
    return boxOf(image, [&](int x, int y) { return image.at(x, y, 3) > kMinAlpha; });
  const std::vector<Texel> texels = encode(image);
  const auto differs = [&](int x, int y) {
    return distance(texels[image.indexOf(x, y, 0)], texels[0]) > kDistinctLevels;
  };
  const Box whole{0, 0, image.width - 1, image.height - 1};
  if (differs(whole.right, 0) || differs(0, whole.bottom) || differs(whole.right, whole.bottom))
    return whole;
  const Box box = boxOf(image, differs);
  return box.right < 0 ? whole : box;
}

}  // namespace

void keyOut(FloatImage& image, const SrgbColor& key, double tolerance) {
  const auto toleranceLevels = static_cast<int>(std::lround(tolerance * 255));
  // A small tolerance means that the user wants to keep pale inks, so shorten the fade too.
  // Ink is fully opaque from this colour distance on.
  const int solidLevels = toleranceLevels + std::min(kFadeLevels, 2 * toleranceLevels + 1);
  const std::vector<Texel> texels = encode(image);
  Texel keyTexel{};
  for (int c = 0; c < 3; ++c) keyTexel[c] = static_cast<std::uint8_t>(std::lround(key[c] * 255));
  std::vector<std::uint8_t> isKey(texels.size());
  for (std::size_t i = 0; i < texels.size(); ++i)
    isKey[i] = texels[i][3] > 0 && distance(texels[i], keyTexel) <= toleranceLevels ? 1 : 0;
  const std::vector<std::uint8_t> isNearKey = dilate(
      dilate(isKey, image.width, /*isHorizontal=*/true), image.width, /*isHorizontal=*/false);
  std::array<float, 256> linearFromByte{};
  for (int i = 0; i < 256; ++i) linearFromByte[i] = static_cast<float>(linearFromSrgb(i / 255.0));

  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const std::size_t i = image.indexOf(x, y, 0);
      if (isNearKey[i] == 0) continue;
      const auto [ink, inkFraction] =
          isKey[i] != 0 ? Blend{keyTexel, 0} : unmix(texels, image, x, y, keyTexel);
      const float alpha = image.at(x, y, 3) *=
          clamp01((inkFraction - kRingingFraction) / (1 - 2 * kRingingFraction)) *
          smoothstep(static_cast<float>(toleranceLevels), static_cast<float>(solidLevels),
                     static_cast<float>(distance(ink, keyTexel)));
      for (int c = 0; c < 3; ++c) image.at(x, y, c) = linearFromByte[ink[c]] * alpha;
    }
  }
}

FloatImage trimmed(const FloatImage& image) {
  const Box box = inkBox(image);
  if (box.right < 0) throw inputError("the whole image is transparent, so trim leaves nothing");
  FloatImage cut(box.right - box.left + 1, box.bottom - box.top + 1, 4);
  for (int c = 0; c < 4; ++c) {
    for (int y = 0; y < cut.height; ++y)
      std::copy_n(&image.values[image.indexOf(box.left, box.top + y, c)], cut.width,
                  &cut.at(0, y, c));
  }
  return cut;
}

}  // namespace feltbake
