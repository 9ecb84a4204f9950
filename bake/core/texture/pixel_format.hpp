#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

namespace feltbake {

enum class PixelFormat { r8, r16f, rg16f, rgba8, rgba8Srgb };

struct FormatInfo {
  PixelFormat format;
  std::string_view name;  ///< Vulkan's, without VK_FORMAT_
  std::uint32_t vkFormat;
  int channels;
  int channelBytes;  ///< 2 means half floats

  [[nodiscard]] std::size_t texelBytes() const {
    return static_cast<std::size_t>(channels) * channelBytes;
  }
};

std::span<const FormatInfo> pixelFormats();
const FormatInfo& infoOf(PixelFormat format);

/// One array a channel; those past a format's channels are not touched.
using Planes = std::array<float*, 4>;

/// Linear values to stored texels, rounded to nearest. 8-bit formats clamp to 0..1.
void encodeTexels(PixelFormat format, const Planes& planes, std::size_t count,
                  std::uint8_t* texels);
/// Stored texels to linear values.
void decodeTexels(PixelFormat format, const std::uint8_t* texels, std::size_t count,
                  const Planes& planes);

}  // namespace feltbake
