// What is refused before an image is decoded, beside base/limits.hpp. docs/reliability.md lists it.
#pragma once

#include "base/bytes.hpp"

namespace feltbake {

namespace limits {
inline constexpr int kImageChannels = 64;
inline constexpr std::size_t kSvgBytes = std::size_t{128} << 20;
inline constexpr int kSvgElements = 1'000'000;
inline constexpr int kSvgDepth = 256;
}  // namespace limits

/// Throws unless the image is within the limits.
void checkImageSize(std::int64_t width, std::int64_t height);

/// The same for the size in the header of a file of `format`, by OpenImageIO's name. It is for the
/// formats whose readers allocate the whole picture as they open it; others pass.
void checkDeclaredSize(ByteView file, std::string_view format);

}  // namespace feltbake
