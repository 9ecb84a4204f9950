// A map's level 0 as an EXR or PNG file. Layers are stacked, the first on top. One channel is
// grey; two are red and green, with blue 0. Neither way do importers misread them.
#pragma once

#include "format/manifest.hpp"
#include "images/image_io.hpp"

namespace feltbake {

class MapImageEncoder {
 public:
  MapImageEncoder(FileFormat format, const TextureEntry& entry, ImageEncoder::WriteAt write);

  /// Whole rows of stored texels.
  void addRows(ByteView rows);
  void finish() { encoder_->finish(); }

 private:
  void addAsHalves(ByteView rows);

  TextureShape shape_;
  Packing packing_;
  ImageLayout layout_;
  std::vector<std::uint16_t> halvesByByte_;
  std::unique_ptr<ImageEncoder> encoder_;
};

/// The stored texels again: exactly, but for half floats that went through a 16-bit PNG.
Texture decodeMapImage(ByteView file, FileFormat format, const TextureEntry& entry);

/// Level 0 of an 8-bit texture, as a PNG file.
Bytes encodePng(const Texture& texture);

}  // namespace feltbake
