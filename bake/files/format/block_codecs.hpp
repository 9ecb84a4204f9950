// The GPU's block formats, through astcenc and libsquish, whose headers stay behind this one.
#pragma once

#include "base/bytes.hpp"

namespace feltbake {

/// The values are those of the Khronos data format's colour models.
enum class BlockModel : std::uint8_t { bc1 = 128, bc3 = 130, bc4 = 131, bc5 = 132, astc = 162 };

struct BlockFormat {
  std::string_view name;  ///< Vulkan's, without VK_FORMAT_
  std::uint32_t vkFormat;
  BlockModel model;
  int side;  ///< of a block, in texels
  int blockBytes;
  bool isSrgb = false;

  [[nodiscard]] int blocksIn(int texels) const { return (texels + side - 1) / side; }
  [[nodiscard]] std::size_t bytesOf(int width, int height) const {
    return static_cast<std::size_t>(blocksIn(width)) * blocksIn(height) * blockBytes;
  }
};

/// A block depends on its own texels alone, so an image may be cut into any whole rows of blocks,
/// for any threads.
class BlockCodecs {
 public:
  virtual ~BlockCodecs() = default;

  /// `rgba` is whole rows of `width` texels, four bytes each.
  [[nodiscard]] virtual Bytes encode(const BlockFormat& format, ByteView rgba, int width) const = 0;
  /// Channels that the format lacks are 0, and alpha 255, as a GPU gives them.
  [[nodiscard]] virtual Bytes decode(const BlockFormat& format, ByteView blocks, int width,
                                     int height) const = 0;
};

/// What the module in format/module exports.
extern "C" const BlockCodecs* feltbakeBlockCodecs();

}  // namespace feltbake
