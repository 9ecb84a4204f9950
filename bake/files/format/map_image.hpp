// Stores a map's level 0 as an EXR or PNG file. Layers are stacked, with the first on top. One
// channel is stored as grey, and two as red and green with blue 0, because importers read those
// layouts correctly.
#pragma once

#include "format/manifest.hpp"
#include "images/image_io.hpp"

namespace feltbake {

class MapImageEncoder {
 public:
  MapImageEncoder(FileFormat format, const TextureEntry& entry, ImageEncoder::WriteAt write);

  /// Adds whole rows of texels, in the map's pixel format.
  void addRows(ByteView rows);
  void finish() { encoder_->finish(); }

 private:
  /// Adds rows to an EXR file, converting them to half floats.
  void addAsHalves(ByteView rows);

  TextureShape shape_;
  Packing packing_;  ///< The scale and bias that map half floats to a PNG's integers.
  ImageLayout layout_;
  /// The half float for each 8-bit value, with 256 entries per channel.
  std::vector<std::uint16_t> halvesByByte_;
  std::unique_ptr<ImageEncoder> encoder_;
};

/// Decodes a map's level 0. The result is exact, except for half floats in a 16-bit PNG.
Texture decodeMapImage(ByteView file, FileFormat format, const TextureEntry& entry);

/// Encodes level 0 of an 8-bit texture as a PNG file.
Bytes encodePng(const Texture& texture);

}  // namespace feltbake
