#include "maps/maps.hpp"

#include <cassert>

#include "finish/albedo.hpp"

namespace feltbake {

void computeMap(MapId id, const MapSource& source, Batch4& out) {
  assert(id != MapId::napLayers && id != MapId::loftCover);
  const Fields& fields = source.fields;
  const auto copy = [&](const auto&... channels) {
    std::size_t c = 0;
    ((out[c++] = channels), ...);
  };
  switch (id) {
    case MapId::seamMask:
      return computeSeamMask(source, out[0]);
    case MapId::seamDistance:
      return copy(fields.seamDistanceMm);
    case MapId::seamTangent:
      return copy(fields.seamTangent[0], fields.seamTangent[1]);
    case MapId::albedo:
      return computeAlbedo(source.config, fields, out);
    case MapId::fiberDensity:
      return copy(fields.density);
    case MapId::fiberDirection:
      return copy(fields.lay[0], fields.lay[1]);
    case MapId::microNormal:
      return computeMicroNormal(source, out);
    case MapId::aoDepth:
      return computeAoDepth(source, out[0]);
    case MapId::height:
      return copy(fields.heightMm);
    case MapId::roughness:
      return computeRoughness(source, out[0]);
    case MapId::puttyMask:
      return copy(fields.putty.cover);
    case MapId::inkMask:
      return copy(fields.ink.coverage);
    case MapId::napHeight: {
      const float tallest = tallestNapScale(source.config);
      for (int i = 0; i < kBatch; ++i) out[0][i] = fields.napScale[i] / tallest;
      return;
    }
    case MapId::orm:
      computeAoDepth(source, out[0]);
      computeRoughness(source, out[1]);
      out[2].fill(0);
      return out[3].fill(1);
    case MapId::loftCover:
    case MapId::napLayers:
      return;
  }
}

}  // namespace feltbake
