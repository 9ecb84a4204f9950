// Checks an image against the limits before it is decoded. base/limits.hpp has the other limits,
// and docs/reliability.md lists them all.
#pragma once

#include "base/bytes.hpp"

namespace feltbake {

namespace limits {
inline constexpr int kImageChannels = 64;  ///< The maximum number of channels.
inline constexpr std::size_t kSvgBytes = std::size_t{128} << 20;  ///< The maximum file size.
inline constexpr int kSvgElements = 1'000'000;  ///< The maximum number of elements.
inline constexpr int kSvgDepth = 256;           ///< The maximum nesting of elements.
}  // namespace limits

/// Throws unless the image is within the limits.
void checkImageSize(std::int64_t width, std::int64_t height);

/// Calls checkImageSize() on the size that the file's header declares. `format` is OpenImageIO's
/// name for the format. Only the formats whose readers allocate the whole image on opening are
/// checked.
void checkDeclaredSize(ByteView file, std::string_view format);

}  // namespace feltbake
