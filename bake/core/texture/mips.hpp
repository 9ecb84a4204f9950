#pragma once

#include <functional>

#include "texture/texture.hpp"

namespace feltbake {

enum class MipRule {
  mean,       ///< of the linear values
  normal,     ///< mean, brought back to unit length
  direction,  ///< mean of the double angles, so that opposite directions agree
};

/// Makes every smaller level from the rows of level 0 as they arrive, holding one row a level.
///
/// A texel is the mean of exactly the part of the surface that it covers, weighted by area on the
/// sphere. Footprints tile the map without overlap, so coverage is kept at any size, and nothing is
/// ever read across an edge that the mapping does not join. Levels are made from unrounded sums.
class MipChain {
 public:
  using RowSink = std::function<void(int level, ByteView row)>;

  MipChain(const TextureShape& shape, MipRule rule, Mapping mapping, RowSink sink);

  /// Whole rows of level 0, in order; one layer follows another.
  void addRows(ByteView rows);

 private:
  struct Level {
    int width;
    int height;
    int row = 0;              ///< the one being summed
    std::vector<float> sums;  ///< planes of `width` values times area; the last is the area
  };

  void weigh(const std::uint8_t* texels);
  void passDown(std::size_t level);
  void addShare(const Level& from, float share, Level& to) const;
  void emit(std::size_t level);

  PixelFormat format_;
  MipRule rule_;
  Mapping mapping_;
  RowSink sink_;
  int planes_;
  std::vector<Level> levels_;
  std::vector<float> means_;
  Bytes encoded_;
};

/// Replaces all of `texture`'s levels but the first with a full chain.
void buildMips(Texture& texture, MipRule rule, Mapping mapping);

}  // namespace feltbake
