// The loadable module that compresses ASTC with astcenc, and BC1 to BC5 with libsquish. A format's
// `side` is the width and height of its blocks, in texels.
#include "format/block_codecs.hpp"

#define ASTCENC_DYNAMIC_LIBRARY  // Debian builds astcenc as a shared library.
#include <astcenc.h>
#include <squish.h>

#include <algorithm>
#include <array>
#include <map>
#include <memory>

namespace feltbake {
namespace {

constexpr astcenc_swizzle kIdentitySwizzle = {ASTCENC_SWZ_R, ASTCENC_SWZ_G, ASTCENC_SWZ_B,
                                              ASTCENC_SWZ_A};

void check(astcenc_error status) {
  if (status != ASTCENC_SUCCESS) throw ioError("astcenc: {}", astcenc_get_error_string(status));
}

/// Allocates a single-threaded context. Since astcenc 5.4, `allocate` also takes a parent context,
/// which may be null.
template <class Allocate>
astcenc_error allocateContext(Allocate& allocate, const astcenc_config& config,
                              astcenc_context*& created) {
  if constexpr (std::is_invocable_v<Allocate, const astcenc_config*, unsigned, astcenc_context**>) {
    return allocate(&config, 1, &created);
  } else {
    return allocate(&config, 1, &created, nullptr);
  }
}

/// Returns this thread's cached context. Building its tables takes longer than compressing a row of
/// blocks.
astcenc_context* astcContext(const BlockFormat& format) {
  using Context =
      std::unique_ptr<astcenc_context,
                      decltype([](astcenc_context* context) { astcenc_context_free(context); })>;
  thread_local std::map<std::uint32_t, Context> contexts;
  Context& context = contexts[format.vkFormat];
  if (!context) {
    astcenc_config config{};
    // The blocks are 1 texel deep, and no flags are set.
    check(astcenc_config_init(format.isSrgb ? ASTCENC_PRF_LDR_SRGB : ASTCENC_PRF_LDR, format.side,
                              format.side, 1, ASTCENC_PRE_FASTEST, 0, &config));
    astcenc_context* created = nullptr;
    check(allocateContext(astcenc_context_alloc, config, created));
    context.reset(created);
  }
  return context.get();
}

astcenc_image astcImage(void** texels, int width, int height) {
  return {static_cast<unsigned>(width), static_cast<unsigned>(height), 1, ASTCENC_TYPE_U8, texels};
}

int squishFlags(BlockModel model) {
  switch (model) {
    case BlockModel::bc1:
      return squish::kDxt1 | squish::kColourClusterFit;
    case BlockModel::bc3:
      return squish::kDxt5 | squish::kColourClusterFit;
    case BlockModel::bc4:
      return squish::kBc4;
    default:
      return squish::kBc5;
  }
}

using BlockTexels = std::array<std::array<std::uint8_t, 4>, 16>;

/// Decodes one block. libsquish cannot decode BC4 or BC5, but each of their channels is stored like
/// BC3's alpha.
BlockTexels decodeBc(const BlockFormat& format, const std::uint8_t* block) {
  BlockTexels texels{};
  if (format.model == BlockModel::bc1 || format.model == BlockModel::bc3) {
    squish::Decompress(texels[0].data(), block, squishFlags(format.model));
  } else {
    for (int channel = 0; channel < format.blockBytes / 8; ++channel, block += 8) {
      std::array<std::uint8_t, 16> asBc3{};
      std::copy_n(block, 8, asBc3.begin());
      BlockTexels alphas{};
      squish::Decompress(alphas[0].data(), asBc3.data(), squish::kDxt5);
      for (int i = 0; i < 16; ++i) texels[i][channel] = alphas[i][3];
    }
  }
  if (format.model != BlockModel::bc3) {
    for (auto& texel : texels) texel[3] = 255;
  }
  return texels;
}

/// Calls `visit` with the byte offset of each block and the byte offsets of its 16 texels. Texels
/// beyond the image are clamped to its edge.
template <class Visit>
void forEachBcBlock(const BlockFormat& format, int width, int height, const Visit& visit) {
  std::size_t block = 0;
  for (int top = 0; top < height; top += 4) {
    for (int left = 0; left < width; left += 4, block += format.blockBytes) {
      std::array<std::size_t, 16> texels{};
      for (int i = 0; i < 16; ++i) {
        const std::size_t y = std::min(top + i / 4, height - 1);
        texels[i] = 4 * (y * width + std::min(left + i % 4, width - 1));
      }
      visit(block, texels);
    }
  }
}

class Codecs : public BlockCodecs {
 public:
  [[nodiscard]] Bytes encode(const BlockFormat& format, ByteView rgba, int width) const override {
    const auto height = static_cast<int>(rgba.size() / 4 / width);
    Bytes blocks(format.bytesOf(width, height));
    if (format.model == BlockModel::astc) {
      Bytes copy(rgba.begin(), rgba.end());  // astcenc does not accept a const image.
      void* texels = copy.data();
      astcenc_image image = astcImage(&texels, width, height);
      astcenc_context* context = astcContext(format);
      // The last argument is the index of the context's only thread.
      check(astcenc_compress_image(context, &image, &kIdentitySwizzle, blocks.data(), blocks.size(),
                                   0));
      check(astcenc_compress_reset(context));
      return blocks;
    }
    forEachBcBlock(format, width, height, [&](std::size_t block, const auto& offsets) {
      BlockTexels texels{};
      for (int i = 0; i < 16; ++i) std::copy_n(&rgba[offsets[i]], 4, texels[i].begin());
      squish::Compress(texels[0].data(), &blocks[block], squishFlags(format.model));
    });
    return blocks;
  }

  [[nodiscard]] Bytes decode(const BlockFormat& format, ByteView blocks, int width,
                             int height) const override {
    Bytes rgba(std::size_t{4} * width * height);
    if (format.model == BlockModel::astc) {
      void* texels = rgba.data();
      astcenc_image image = astcImage(&texels, width, height);
      astcenc_context* context = astcContext(format);
      check(astcenc_decompress_image(context, blocks.data(), blocks.size(), &image,
                                     &kIdentitySwizzle, 0));
      check(astcenc_decompress_reset(context));
      return rgba;
    }
    forEachBcBlock(format, width, height, [&](std::size_t block, const auto& offsets) {
      const BlockTexels texels = decodeBc(format, &blocks[block]);
      // Iterate backwards, so that an edge texel is written after the padding that is clamped onto
      // it.
      for (int i = 15; i >= 0; --i) std::copy_n(texels[i].begin(), 4, &rgba[offsets[i]]);
    });
    return rgba;
  }
};

}  // namespace

const BlockCodecs* feltbakeBlockCodecs() {
  static const Codecs codecs;
  return &codecs;
}

}  // namespace feltbake
