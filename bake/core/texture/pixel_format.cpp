// Converts between packed texels and `Planes`, which hold one float array for each channel.
// "Halves" are 16-bit floats, converted kBatch at a time in a buffer on the stack.
#include "texture/pixel_format.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <vector>

#include "base/batch.hpp"
#include "base/color.hpp"
#include "base/portable_math.hpp"
#include "base/widest.hpp"
#include "texture/texel_kernels.hpp"

namespace feltbake {
namespace {

// A row is {format, Vulkan name, VkFormat value, channels, bytes per channel}.
constexpr std::array<FormatInfo, 5> kFormats = {{
    {PixelFormat::r8, "R8_UNORM", 9, 1, 1},

    {PixelFormat::r16f, "R16_SFLOAT", 76, 1, 2},
    {PixelFormat::rg16f, "R16G16_SFLOAT", 83, 2, 2},
    {PixelFormat::rgba8, "R8G8B8A8_UNORM", 37, 4, 1},
    {PixelFormat::rgba8Srgb, "R8G8B8A8_SRGB", 43, 4, 1},
}};

/// Lookup tables: `linear` decodes an sRGB byte, and `encoded` gives the sRGB byte for a linear
/// value that has been quantised to kSteps.
struct SrgbTables {
  static constexpr int kSteps = 65535;
  std::array<float, 256> linear{};
  std::vector<std::uint8_t> encoded = std::vector<std::uint8_t>(kSteps + 1);

  SrgbTables() {
    for (int code = 0; code < 256; ++code) {
      linear[code] = static_cast<float>(linearFromSrgb(code / 255.0));
    }
    int step = 0;
    for (int code = 0; code < 256; ++code) {
      const double end = linearFromSrgb((code + 0.5) / 255) * kSteps;
      for (; step <= kSteps && step < end; ++step) encoded[step] = static_cast<std::uint8_t>(code);
    }
  }
};

const SrgbTables& srgbTables() {
  static const SrgbTables tables;
  return tables;
}

/// Clamps `value` to [0, 1], and rounds it to an integer from 0 to `steps`.
int quantize(float value, float steps) {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative, and lround does not vectorize
  return static_cast<int>(clamp01(value) * steps + 0.5F);
}

template <int Channels>
void encodeBytes(Planes planes, std::size_t count, std::uint8_t* __restrict texels) {
  for (std::size_t i = 0; i < count; ++i) {
    for (int c = 0; c < Channels; ++c) {
      texels[i * Channels + c] = static_cast<std::uint8_t>(quantize(planes[c][i], 255));
    }
  }
}

template <int Channels>
void decodeBytes(const std::uint8_t* __restrict texels, std::size_t count, Planes planes) {
  for (std::size_t i = 0; i < count; ++i) {
    for (int c = 0; c < Channels; ++c) {
      planes[c][i] = static_cast<float>(texels[i * Channels + c]) / 255;
    }
  }
}

void encodeSrgb(Planes planes, std::size_t count, std::uint8_t* __restrict texels) {
  const std::uint8_t* table = srgbTables().encoded.data();
  for (std::size_t i = 0; i < count; ++i) {
    for (int c = 0; c < 3; ++c)
      texels[i * 4 + c] = table[quantize(planes[c][i], SrgbTables::kSteps)];
    texels[i * 4 + 3] = static_cast<std::uint8_t>(quantize(planes[3][i], 255));
  }
}

void decodeSrgb(const std::uint8_t* __restrict texels, std::size_t count, Planes planes) {
  const auto& table = srgbTables().linear;
  for (std::size_t i = 0; i < count; ++i) {
    for (int c = 0; c < 3; ++c) planes[c][i] = table[texels[i * 4 + c]];
    planes[3][i] = static_cast<float>(texels[i * 4 + 3]) / 255;
  }
}

template <int Channels>
void encodeHalves(Planes planes, std::size_t count, std::uint8_t* __restrict texels) {
  std::array<std::uint16_t, kBatch> halves{};
  for (std::size_t first = 0; first < count; first += kBatch) {
    const std::size_t size = std::min<std::size_t>(kBatch, count - first);
    for (int c = 0; c < Channels; ++c) {
      halvesFromFloats(planes[c] + first, size, halves.data());
      for (std::size_t i = 0; i < size; ++i) {
        std::memcpy(texels + ((first + i) * Channels + c) * 2, &halves[i], 2);
      }
    }
  }
}

template <int Channels>
void decodeHalves(const std::uint8_t* __restrict texels, std::size_t count, Planes planes) {
  std::array<std::uint16_t, kBatch> halves{};
  for (std::size_t first = 0; first < count; first += kBatch) {
    const std::size_t size = std::min<std::size_t>(kBatch, count - first);
    for (int c = 0; c < Channels; ++c) {
      for (std::size_t i = 0; i < size; ++i) {
        std::memcpy(&halves[i], texels + ((first + i) * Channels + c) * 2, 2);
      }
      floatsFromHalves(halves.data(), size, planes[c] + first);
    }
  }
}

using Encoder = void(Planes, std::size_t, std::uint8_t*);
using Decoder = void(const std::uint8_t*, std::size_t, Planes);

/// These two wrappers run a conversion with the widest SIMD instructions that the CPU has.
template <Encoder Encode>
void vectorized(Planes planes, std::size_t count, std::uint8_t* texels) {
  withWidestVectors([&] { Encode(planes, count, texels); });
}

template <Decoder Decode>
void vectorized(const std::uint8_t* texels, std::size_t count, Planes planes) {
  withWidestVectors([&] { Decode(texels, count, planes); });
}

// Both tables are in the order of PixelFormat.
constexpr std::array<Encoder*, 5> kEncoders = {
    vectorized<encodeBytes<1>>, vectorized<encodeHalves<1>>, vectorized<encodeHalves<2>>,
    vectorized<encodeBytes<4>>, vectorized<encodeSrgb>};
constexpr std::array<Decoder*, 5> kDecoders = {
    vectorized<decodeBytes<1>>, vectorized<decodeHalves<1>>, vectorized<decodeHalves<2>>,
    vectorized<decodeBytes<4>>, vectorized<decodeSrgb>};

}  // namespace

std::span<const FormatInfo> pixelFormats() {
  return kFormats;
}

const FormatInfo& infoOf(PixelFormat format) {
  return kFormats[static_cast<std::size_t>(format)];
}

void encodeTexels(PixelFormat format, const Planes& planes, std::size_t count,
                  std::uint8_t* texels) {
  kEncoders[static_cast<std::size_t>(format)](planes, count, texels);
}

void roundToStep(std::span<float> values, float step) {
  if (step == 0) return;
  // Floats of this magnitude are `step` apart, so the addition does the rounding.
  const float bias = 0x1.8p23F * step;
  // Half floats beyond this are already multiples of `step`. Rounding twice would add to the error.
  const float limit = 1024 * step;
  withWidestVectors([&] {
    for (float& value : values) value = std::abs(value) < limit ? (value + bias) - bias : value;
  });
}

void decodeTexels(PixelFormat format, const std::uint8_t* texels, std::size_t count,
                  const Planes& planes) {
  kDecoders[static_cast<std::size_t>(format)](texels, count, planes);
}

}  // namespace feltbake
