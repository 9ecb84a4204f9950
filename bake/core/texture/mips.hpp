#pragma once

#include <functional>

#include "texture/texture.hpp"

namespace feltbake {

enum class MipRule {
  mean,       ///< The mean of the linear values.
  normal,     ///< The mean, renormalised to unit length.
  direction,  ///< The mean of the doubled angles, so that opposite directions agree.
};

/// Builds the smaller mip levels from the rows of level 0 as they arrive, holding only one row of
/// each level in memory.
///
/// Each texel is the box-filtered mean of the texels that it covers, weighted by their area on the
/// sphere. The footprints do not overlap, so coverage is preserved at every size, and nothing is
/// read across the map's edges. Each level is computed from unrounded sums.
class MipChain {
 public:
  using RowSink = std::function<void(int level, ByteView row)>;

  MipChain(const TextureShape& shape, MipRule rule, Mapping mapping, RowSink sink);

  /// Receives whole rows of level 0, in order. The layers of an array arrive one after another.
  void addRows(ByteView rows);

 private:
  struct Level {
    int width;
    int height;
    int row = 0;  ///< The row that is being accumulated.
    /// Area-weighted planes of `width` values; the last holds the areas.
    std::vector<float> sums;
  };

  void loadWeightedRow(const std::uint8_t* texels);
  void propagateRow(std::size_t level);
  void accumulateRow(const Level& from, float weight, Level& to) const;
  void emitRow(std::size_t level);

  PixelFormat format_;
  MipRule rule_;
  Mapping mapping_;
  RowSink sink_;
  int planes_;  ///< The number of planes in `sums`, including the areas.
  std::vector<Level> levels_;
  std::vector<float> means_;  ///< Scratch space for one row of averaged values.
  Bytes encoded_;             ///< Scratch space for one encoded row.
};

/// Rebuilds the full mip chain of `texture` from its level 0.
void buildMips(Texture& texture, MipRule rule, Mapping mapping);

}  // namespace feltbake
