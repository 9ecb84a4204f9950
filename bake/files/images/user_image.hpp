// Decodes the images that users supply, and renders text. `longestSide` and `neededWidth` are upper
// limits on the result, in pixels. `use` says whether the samples are colours or raw data.
#pragma once

#include <filesystem>

#include "config/image_source.hpp"

namespace feltbake {

/// Pass this as `neededWidth` to put no limit on an image's width.
inline constexpr int kAnyWidth = 1 << 30;

/// Returns the bytes of an image file or a font file. If the file is a large image, its header is
/// checked against the limits before the rest is read.
Bytes readImageFile(const std::filesystem::path& path);

/// Decodes an image file to upright, premultiplied RGBA with square pixels. The image is downscaled
/// while it is decoded, to the size that shrunkSize() gives for `neededWidth` and `longestSide`. An
/// SVG is rasterised at that size.
FloatImage decodeUserImage(ByteView file, ImageUse use, int longestSide,
                           int neededWidth = kAnyWidth);

/// Returns the size that decodeUserImage() gives for `longestSide`, without decoding the pixels.
std::array<int, 2> userImageSize(ByteView file, int longestSide);

/// Decodes a model's texture as decodeUserImage() does, but can ignore its metadata.
FloatImage decodeModelImage(ByteView file, ImageUse use, ImageMetadata metadata, int longestSide);

/// Decodes an equirectangular environment map. Throws if the image is a cube map, laid out as a
/// strip or a cross.
FloatImage decodeEnvironment(ByteView file, int longestSide = 4096);

/// Renders text `width` pixels wide, cropped to the bounds of its glyphs. The text is black, unless
/// the font has its own colours. Lines are centred. `font` is a TrueType or OpenType file, or empty
/// for the built-in one.
DrawnText drawLettering(const Lettering& lettering, ByteView font, int width);
/// This is the entry point of the module in text/.
extern "C" void feltbakeDrawLettering(const Lettering& lettering, const ByteView& font, int width,
                                      DrawnText& drawn);

}  // namespace feltbake
