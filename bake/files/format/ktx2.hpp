// The KTX 2.0 container, for 2D textures and arrays with full mip chains under zstd. Where `blocks`
// is given, levels hold blocks of that format in place of the shape's texels.
#pragma once

#include <functional>
#include <memory>

#include "format/block_codecs.hpp"
#include "texture/texture.hpp"

namespace feltbake {

/// Compresses levels as their rows arrive. Each level is one zstd frame, as some readers stop
/// after the first.
class Ktx2Encoder {
 public:
  explicit Ktx2Encoder(const TextureShape& shape, const BlockFormat* blocks = nullptr);
  ~Ktx2Encoder();

  /// The next bytes of `level`. Levels may be filled side by side.
  void add(int level, ByteView texels);
  /// Once every level is whole: hands over the file, piece by piece.
  void finish(const std::function<void(ByteView)>& write);

 private:
  class Level;

  TextureShape shape_;
  const BlockFormat* blocks_;
  std::vector<std::unique_ptr<Level>> levels_;
};

Bytes encodeKtx2(const Texture& texture);

/// Checks the whole structure, and that the file has `expected`'s shape, before it allocates.
Texture decodeKtx2(ByteView file, const TextureShape& expected,
                   const BlockFormat* blocks = nullptr);

}  // namespace feltbake
