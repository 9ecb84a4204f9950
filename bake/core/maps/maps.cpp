// Converts the felt's properties to each map's channels.
//
// Each Batch is an array with one float for each texel, and `out` is indexed [channel][texel].
#include "maps/maps.hpp"

#include <cassert>

namespace feltbake {
namespace {

/// Converts the slope to a tangent-space normal n, encoded as 0.5 + 0.5 n.
void computeMicroNormal(const Batch2& slope, Batch4& out) {
  for (int i = 0; i < kBatch; ++i) {
    const float scale = 0.5F / std::sqrt(1 + square(slope[0][i]) + square(slope[1][i]));
    out[0][i] = 0.5F - slope[0][i] * scale;
    out[1][i] = 0.5F - slope[1][i] * scale;
    out[2][i] = 0.5F + scale;
  }
}

/// Computes the premultiplied `print` map. The map cannot express ink that multiplies the felt's
/// colour, so such ink is stored as it looks on this felt.
void computePrint(const Fields& f, Batch4& out) {
  out[3] = f.ink.coverage;
  for (int c = 0; c < 3; ++c) {
    for (int i = 0; i < kBatch; ++i)
      out[c][i] =
          f.ink.color[c][i] + (f.ink.transmittance[c][i] - 1 + out[3][i]) * f.unprinted[c][i];
  }
}

}  // namespace

void computeMap(MapId id, const MapSource& source, Batch4& out) {
  assert(id != MapId::napLayers && id != MapId::loftCover);
  const Fields& fields = source.fields;
  const auto copy = [&](const auto&... channels) {
    std::size_t c = 0;
    ((out[c++] = channels), ...);
  };
  // The catalogue names a channel "one" if it is a constant, opaque alpha.
  if (infoOf(id).channels[3] == "one") out[3].fill(1);
  switch (id) {
    case MapId::seamMask:
      return computeSeamMask(source, out[0]);
    case MapId::seamDistance:
      return copy(fields.seamDistanceMm);
    case MapId::seamTangent:
      return copy(fields.seamTangent[0], fields.seamTangent[1]);
    case MapId::albedo:
      return copy(fields.albedo[0], fields.albedo[1], fields.albedo[2]);
    case MapId::fiberDensity:
      return copy(fields.density);
    case MapId::fiberDirection:
      return copy(fields.lay[0], fields.lay[1]);
    case MapId::microNormal:
      return computeMicroNormal(fields.slope, out);
    case MapId::aoDepth:
      return computeAoDepth(source, out[0]);
    case MapId::height:
      return copy(fields.heightMm);
    case MapId::roughness:
      return copy(fields.roughness);
    case MapId::puttyMask:
      return copy(fields.putty.cover);
    case MapId::inkMask:
      for (int i = 0; i < kBatch; ++i) out[0][i] = fields.ink.coverage[i] * fields.inkLeft[i];
      return;
    // `napScale` is the nap's relative thickness. The map stores it as a fraction of the maximum.
    case MapId::napHeight: {
      const float maxScale = maxNapScale(source.config);
      for (int i = 0; i < kBatch; ++i) out[0][i] = fields.napScale[i] / maxScale;
      return;
    }
    case MapId::orm:
      computeAoDepth(source, out[0]);
      out[1] = fields.roughness;
      return out[2].fill(0);
    case MapId::finishOrder:
      copy(fields.dye, fields.rubbed, fields.soiled, fields.wetted);
      for (int c = 0; c < 4; ++c) {
        const auto [low, high] = kFinishMaskRanges[c];
        for (float& value : out[c]) value = (value - low) / (high - low);
      }
      return;
    case MapId::print:
      return computePrint(fields, out);
    case MapId::ownColor:
      return copy(fields.ownColor[0], fields.ownColor[1], fields.ownColor[2], fields.ownColor[3]);
    case MapId::loftCover:
    case MapId::napLayers:
      return;
  }
}

}  // namespace feltbake
