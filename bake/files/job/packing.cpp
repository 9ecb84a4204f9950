#include "job/packing.hpp"

#include <cmath>
#include <cstring>

#include "surface/surface.hpp"
#include "texture/pixel_format.hpp"

namespace feltbake {
namespace {

/// Only a model's nap, which stands on its surface, rises past this.
constexpr double kUsualHeightMm = 8;

Packing packingWithin(double reach) {
  return {2 * reach, -reach};
}

}  // namespace

Packing usualPackingOf(const Surface& surface, MapId id) {
  if (infoOf(infoOf(id).format).channelBytes == 1) return {};
  if (id == MapId::height) return packingWithin(kUsualHeightMm);
  return packingWithin(id == MapId::seamDistance ? surface.facts.seamReachMm : 1);
}

void ReachMeter::addRows(ByteView rows) {
  // Without their signs, half floats are in the same order as their bits.
  constexpr std::uint16_t kAllButSign = 0x7fff;
  std::uint16_t largest = largest_;
  for (std::size_t offset = 0; offset < rows.size(); offset += sizeof(largest)) {
    std::uint16_t half = 0;
    std::memcpy(&half, &rows[offset], sizeof(half));
    largest = std::max<std::uint16_t>(largest, half & kAllButSign);
  }
  largest_ = largest;
}

Packing ReachMeter::widened(const Packing& packing) const {
  float reach = 0;
  decodeTexels(PixelFormat::r16f, reinterpret_cast<const std::uint8_t*>(&largest_), 1, {&reach});
  return reach > -packing.bias ? packingWithin(std::ceil(reach)) : packing;
}

}  // namespace feltbake
