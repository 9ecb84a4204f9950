// The maximum sizes of inputs, which are checked before memory is allocated. docs/reliability.md
// lists these limits for users.
#pragma once

#include <cstdint>

namespace feltbake::limits {

inline constexpr int kMapWidth = 16384;     ///< In texels.
inline constexpr int kNapWidth = 2048;      ///< The width of the nap tile, in texels.
inline constexpr int kNapLayers = 64;       ///< The number of layers in the nap tile.
inline constexpr int kStrands = 1'000'000;  ///< The number of strands in a file.
/// The number of points from which the loft's fibres grow. A surface that would need more gets a
/// sparser loft instead of an error.
inline constexpr int kLoftRoots = 60'000;
inline constexpr int kStrandPoints = 256;  ///< The number of points in one strand.
inline constexpr int kDecals = 64;
inline constexpr int kImageSide = 32768;  ///< An input image's width or height, in pixels.
inline constexpr std::int64_t kImagePixels = std::int64_t{16384} * 16384;
inline constexpr std::uint64_t kImageFileBytes = std::uint64_t{1} << 30;
/// The size of any one file of a bake.
inline constexpr std::uint64_t kBakeFileBytes = std::uint64_t{4} << 30;
inline constexpr std::uint64_t kJsonBytes = std::uint64_t{4} << 20;
inline constexpr int kJsonDepth = 32;     ///< The nesting of arrays and objects.
inline constexpr int kExtendsDepth = 32;  ///< The length of a chain of configs that extend others.

}  // namespace feltbake::limits
