#pragma once

#include <filesystem>

#include "config/image_source.hpp"

namespace feltbake {

/// A `neededWidth` that never shrinks an image.
inline constexpr int kAnyWidth = 1 << 30;

/// The bytes of an image or a font. A large image that is past a limit is refused before it is
/// read.
Bytes readImageFile(const std::filesystem::path& path);

/// Somebody's image file as upright, premultiplied RGBA with square pixels. It is shrunk while it
/// is read, to no side longer than `longestSide`, and as shrunkSize() allows for `neededWidth`. An
/// SVG is drawn at that size.
FloatImage decodeUserImage(ByteView file, ImageUse use, int longestSide,
                           int neededWidth = kAnyWidth);

/// The size that decodeUserImage() gives for `longestSide`, found without decoding the pixels.
std::array<int, 2> userImageSize(ByteView file, int longestSide);

/// Decodes a model's texture as decodeUserImage() does, but can ignore its metadata.
FloatImage decodeModelImage(ByteView file, ImageUse use, ImageMetadata metadata, int longestSide);

/// An equirect picture of the light from all around. Cube strips and crosses are refused.
FloatImage decodeEnvironment(ByteView file, int longestSide = 4096);

/// Lettering, `width` pixels across and cut to its ink: black, but for a colour font's own colours.
/// Lines are centred. `font` is a TrueType or OpenType file, or empty for the built-in one.
DrawnText drawLettering(const Lettering& lettering, ByteView font, int width);
/// What the module in text/ exports.
extern "C" void feltbakeDrawLettering(const Lettering& lettering, const ByteView& font, int width,
                                      DrawnText& drawn);

}  // namespace feltbake
