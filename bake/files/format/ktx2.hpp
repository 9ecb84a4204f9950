// Reads and writes KTX 2.0 files of 2D textures and arrays, with full mip chains and zstd
// supercompression. If `blocks` is given, the levels hold blocks of that format instead of texels.
#pragma once

#include <functional>
#include <memory>

#include "format/block_codecs.hpp"
#include "texture/texture.hpp"

namespace feltbake {

/// Compresses levels as their rows arrive. Each level is one zstd frame, because some readers stop
/// after the first frame.
class Ktx2Encoder {
 public:
  explicit Ktx2Encoder(const TextureShape& shape, const BlockFormat* blocks = nullptr);
  ~Ktx2Encoder();

  /// Appends the next bytes of `level`. Calls for different levels may be interleaved.
  void add(int level, ByteView texels);
  /// Passes the file to `write` in pieces. Every level must be complete.
  void finish(const std::function<void(ByteView)>& write);

 private:
  class Level;  ///< The zstd stream of one mip level.

  TextureShape shape_;
  const BlockFormat* blocks_;  ///< Null if the levels hold plain texels.
  std::vector<std::unique_ptr<Level>> levels_;
};

Bytes encodeKtx2(const Texture& texture);

/// Decodes a file. Its structure, and that its shape is `expected`, are checked before any texels
/// are allocated.
Texture decodeKtx2(ByteView file, const TextureShape& expected,
                   const BlockFormat* blocks = nullptr);

}  // namespace feltbake
