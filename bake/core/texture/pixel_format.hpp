#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

namespace feltbake {

/// The formats whose names end in `f` hold half floats, and the others hold normalised bytes.
enum class PixelFormat { r8, r16f, rg16f, rgba8, rgba8Srgb };

struct FormatInfo {
  PixelFormat format;
  std::string_view name;  ///< The Vulkan name, without VK_FORMAT_.
  std::uint32_t vkFormat;
  int channels;
  int channelBytes;  ///< 1 for bytes, or 2 for half floats.

  [[nodiscard]] std::size_t texelBytes() const {
    return static_cast<std::size_t>(channels) * channelBytes;
  }
};

std::span<const FormatInfo> pixelFormats();
const FormatInfo& infoOf(PixelFormat format);

/// One array for each channel. Arrays beyond a format's channel count are not accessed.
using Planes = std::array<float*, 4>;

/// Encodes linear values as texels, rounding to nearest. 8-bit formats clamp to [0, 1].
void encodeTexels(PixelFormat format, const Planes& planes, std::size_t count,
                  std::uint8_t* texels);
/// Rounds `values` to multiples of `step`, which is a power of two, or 0 to leave them alone. The
/// low mantissa bits of their half floats are then zero, so they compress several times better.
void roundToStep(std::span<float> values, float step);
/// Decodes texels to linear values.
void decodeTexels(PixelFormat format, const std::uint8_t* texels, std::size_t count,
                  const Planes& planes);

}  // namespace feltbake
