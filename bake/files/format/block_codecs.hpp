// Encodes and decodes GPU block-compressed formats. The interface hides astcenc and libsquish.
#pragma once

#include "base/bytes.hpp"

namespace feltbake {

/// The values are those of the Khronos data format's colour models.
enum class BlockModel : std::uint8_t { bc1 = 128, bc3 = 130, bc4 = 131, bc5 = 132, astc = 162 };

struct BlockFormat {
  std::string_view name;   ///< Vulkan's name, without the VK_FORMAT_ prefix.
  std::uint32_t vkFormat;  ///< The value of Vulkan's VkFormat.
  BlockModel model;
  int side;        ///< The width and height of a block, in texels.
  int blockBytes;  ///< The size of one compressed block.
  bool isSrgb = false;

  /// Returns the number of blocks that cover a row or a column of this many texels.
  [[nodiscard]] int blocksIn(int texels) const { return (texels + side - 1) / side; }
  /// Returns the compressed size of an image of this many texels.
  [[nodiscard]] std::size_t bytesOf(int width, int height) const {
    return static_cast<std::size_t>(blocksIn(width)) * blocksIn(height) * blockBytes;
  }
};

/// A block depends only on its own texels, so an image may be split between threads at any row of
/// blocks.
class BlockCodecs {
 public:
  virtual ~BlockCodecs() = default;

  /// Compresses `rgba`, which holds whole rows of `width` texels with four bytes each.
  [[nodiscard]] virtual Bytes encode(const BlockFormat& format, ByteView rgba, int width) const = 0;
  /// Returns RGBA bytes. As on a GPU, a missing colour channel is 0 and a missing alpha is 255.
  [[nodiscard]] virtual Bytes decode(const BlockFormat& format, ByteView blocks, int width,
                                     int height) const = 0;
};

/// The entry point of the loadable module in format/module.
extern "C" const BlockCodecs* feltbakeBlockCodecs();

}  // namespace feltbake
