// The KTX 2.0 container, for uncompressed 2D textures and arrays with full mip chains under zstd.
#pragma once

#include <functional>
#include <memory>

#include "texture/texture.hpp"

namespace feltbake {

/// Compresses levels as their rows arrive. Each level is one zstd frame, as some readers stop
/// after the first.
class Ktx2Encoder {
 public:
  explicit Ktx2Encoder(const TextureShape& shape);
  ~Ktx2Encoder();

  /// The next bytes of `level`. Levels may be filled side by side.
  void add(int level, ByteView texels);
  /// Once every level is whole: hands over the file, piece by piece.
  void finish(const std::function<void(ByteView)>& write);

 private:
  class Level;

  TextureShape shape_;
  std::vector<std::unique_ptr<Level>> levels_;
};

Bytes encodeKtx2(const Texture& texture);

/// Checks the whole structure, and that the file has `expected`'s shape, before it allocates.
Texture decodeKtx2(ByteView file, const TextureShape& expected);

}  // namespace feltbake
