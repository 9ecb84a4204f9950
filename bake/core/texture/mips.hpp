#pragma once

#include <functional>

#include "texture/texture.hpp"

namespace feltbake {

/// How texels are averaged to make a smaller mip level.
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
  /// Receives each finished, encoded row of the levels after level 0.
  using RowSink = std::function<void(int level, ByteView row)>;

  /// The levels' values are rounded to `step`, as by roundToStep().
  MipChain(const TextureShape& shape, MipRule rule, Mapping mapping, float step, RowSink sink);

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

  /// Decodes one row into level 0's sums, weighted by each texel's area.
  void loadWeightedRow(const std::uint8_t* texels);
  /// Adds the current row of `level` to the next level, and emits any row that this completes.
  void propagateRow(std::size_t level);
  /// Adds `weight` times the row of `from` to that of `to`, filtering it horizontally.
  void accumulateRow(const Level& from, float weight, Level& to) const;
  /// Averages and encodes the finished row of `level`, and passes it to the sink.
  void emitRow(std::size_t level);

  PixelFormat format_;
  MipRule rule_;
  Mapping mapping_;
  float step_;
  RowSink sink_;
  int planes_;  ///< The number of planes in `sums`, including the areas.
  std::vector<Level> levels_;
  std::vector<float> means_;  ///< Scratch space for one row of averaged values.
  Bytes encoded_;             ///< Scratch space for one encoded row.
};

/// Rebuilds the full mip chain of `texture` from its level 0.
void buildMips(Texture& texture, MipRule rule, Mapping mapping, float step = 0);

}  // namespace feltbake
