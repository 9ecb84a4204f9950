#include "artwork/cutout.hpp"

#include "base/portable_math.hpp"

namespace feltbake {
namespace {

// Distances are the largest difference of any channel, in 8-bit sRGB levels, where editors blend
// their edges and JPEG makes its errors. All are chosen by eye.
constexpr int kFadeLevels = 22;      ///< past the key's tolerance, ink fades in over this many
constexpr int kDistinctLevels = 36;  ///< from here it is ink, and no noise
constexpr float kBlendLevels = 48;   ///< how far off the line from key to ink a blend may lie
constexpr float kRingingShare = 0.15F;
constexpr int kEdgePixels = 3;
constexpr int kRingingPixels = 8;  ///< a JPEG block
constexpr float kFaintestAlpha = 0.04F;

using Texel = std::array<std::uint8_t, 4>;

/// As sRGB with straight alpha.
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

/// Whether any of `flags` within kEdgePixels of each, across or else down, is set.
std::vector<std::uint8_t> widen(const std::vector<std::uint8_t>& flags, int width, bool isAcross) {
  std::vector<std::uint8_t> wide(flags.size());
  const int height = static_cast<int>(flags.size() / width);
  for (int y = 0; y < height; ++y) {
    for (int step = -kEdgePixels; step <= kEdgePixels; ++step) {
      const int dx = isAcross ? step : 0;
      const std::size_t from = std::clamp(isAcross ? y : y + step, 0, height - 1);
      std::uint8_t* to = &wide[static_cast<std::size_t>(y) * width];
      for (int x = std::max(-dx, 0); x < std::min(width, width - dx); ++x)
        to[x] |= flags[from * width + x + dx];
    }
  }
  return wide;
}

struct Blend {
  Texel ink;
  float share;
};

/// The strongest ink near (x, y) that, mixed with `key`, gives the pixel there.
Blend unmix(const std::vector<Texel>& texels, const FloatImage& image, int x, int y,
            const Texel& key, int reach = kEdgePixels) {
  const Texel& pixel = texels[image.indexOf(x, y, 0)];
  Blend best{pixel, 1};
  for (int v = std::max(y - reach, 0); v <= std::min(y + reach, image.height - 1); ++v) {
    for (int u = std::max(x - reach, 0); u <= std::min(x + reach, image.width - 1); ++u) {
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
      const float share = static_cast<float>(along) / static_cast<float>(inkSquared);
      if (static_cast<float>(pixelSquared) - share * static_cast<float>(along) <
          square(kBlendLevels))
        best = {ink, share};
    }
  }
  // A faint pixel with nothing stronger beside it may be an echo of ink further off.
  const bool isFaint = reach < kRingingPixels && distance(best.ink, key) < 2 * kDistinctLevels;
  return isFaint ? unmix(texels, image, x, y, key, kRingingPixels) : best;
}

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

Box inkBox(const FloatImage& image) {
  const auto alphas = std::span(image.values).last(image.pixels());
  if (*std::min_element(alphas.begin(), alphas.end()) <= kFaintestAlpha)
    return boxOf(image, [&](int x, int y) { return image.at(x, y, 3) > kFaintestAlpha; });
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
  const auto sameLevels = static_cast<int>(std::lround(tolerance * 255));
  // A tight tolerance asks for pale inks, which a long fade would eat.
  const int solidLevels = sameLevels + std::min(kFadeLevels, 2 * sameLevels + 1);
  const std::vector<Texel> texels = encode(image);
  Texel keyTexel{};
  for (int c = 0; c < 3; ++c) keyTexel[c] = static_cast<std::uint8_t>(std::lround(key[c] * 255));
  std::vector<std::uint8_t> isKey(texels.size());
  for (std::size_t i = 0; i < texels.size(); ++i)
    isKey[i] = texels[i][3] > 0 && distance(texels[i], keyTexel) <= sameLevels ? 1 : 0;
  const std::vector<std::uint8_t> isNearKey =
      widen(widen(isKey, image.width, true), image.width, false);
  std::array<float, 256> light{};
  for (int i = 0; i < 256; ++i) light[i] = static_cast<float>(linearFromSrgb(i / 255.0));

  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const std::size_t i = image.indexOf(x, y, 0);
      if (isNearKey[i] == 0) continue;
      const auto [ink, share] =
          isKey[i] != 0 ? Blend{keyTexel, 0} : unmix(texels, image, x, y, keyTexel);
      const float alpha = image.at(x, y, 3) *=
          clamp01((share - kRingingShare) / (1 - 2 * kRingingShare)) *
          smoothstep(static_cast<float>(sameLevels), static_cast<float>(solidLevels),
                     static_cast<float>(distance(ink, keyTexel)));
      for (int c = 0; c < 3; ++c) image.at(x, y, c) = light[ink[c]] * alpha;
    }
  }
}

FloatImage trimmed(const FloatImage& image) {
  const Box box = inkBox(image);
  if (box.right < 0) throw inputError("all of it is clear, so trim leaves nothing");
  FloatImage cut(box.right - box.left + 1, box.bottom - box.top + 1, 4);
  for (int c = 0; c < 4; ++c) {
    for (int y = 0; y < cut.height; ++y)
      std::copy_n(&image.values[image.indexOf(box.left, box.top + y, c)], cut.width,
                  &cut.at(0, y, c));
  }
  return cut;
}

}  // namespace feltbake
