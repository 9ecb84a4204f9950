// Stores a map as a GPU-compressed KTX2 file: the `astc` and `bc` formats of docs/bake-format.md.
#pragma once

#include "format/ktx2.hpp"
#include "format/manifest.hpp"

namespace feltbake {

/// Returns the block format of map `id`. `format` must be astc or bc.
const BlockFormat& blockFormatOf(MapId id, FileFormat format);

/// Compresses a map's levels as their rows arrive. Half floats are packed into 8 bits.
class BlockMapEncoder {
 public:
  BlockMapEncoder(MapId id, FileFormat format, const TextureEntry& entry);

  /// Adds the next whole rows of `level`, in the map's pixel format. Layers follow one another.
  void add(int level, ByteView rows);
  /// Passes the completed file to `write` in pieces.
  void finish(const std::function<void(ByteView)>& write) { file_.finish(write); }

 private:
  struct Level {
    Bytes pendingRgba;  ///< Rows that have not been compressed yet.
    int rowsDone = 0;   ///< The number of texel rows that have been compressed.
  };

  /// Compresses the first `rows` pending texel rows of mip level `level`.
  void compress(int level, int rows);

  const BlockFormat& format_;
  TextureShape shape_;
  Packing packing_;  ///< The scale and bias that map half floats to the range 0 to 1.
  std::vector<Level> levels_;
  Ktx2Encoder file_;
};

/// Decodes every mip level into the map's own pixel format.
Texture decodeBlockMap(ByteView file, MapId id, FileFormat format, const TextureEntry& entry);

}  // namespace feltbake
