// Chooses packings. A packing is the scale and bias with which a half-float map is stored as
// integers.
#include "job/packing.hpp"

#include <cmath>
#include <cstring>

#include "surface/surface.hpp"
#include "texture/pixel_format.hpp"

namespace feltbake {
namespace {

/// The default range of the height map. Only a model's nap, which stands on top of the model's
/// surface, can be higher.
constexpr double kDefaultMaxHeightMm = 8;

/// Returns the scale and bias that map [0, 1] to [-maxMagnitude, maxMagnitude].
Packing symmetricPacking(double maxMagnitude) {
  return {2 * maxMagnitude, -maxMagnitude};
}

}  // namespace

Packing defaultPackingOf(const Surface& surface, MapId id) {
  // An 8-bit map is already made of integers, so it gets the identity packing.
  if (infoOf(infoOf(id).format).channelBytes == 1) return {};
  if (id == MapId::height) return symmetricPacking(kDefaultMaxHeightMm);
  // A surface's `facts` are its fixed properties. Any other half-float map starts with the range -1
  // to 1.
  return symmetricPacking(id == MapId::seamDistance ? surface.facts.maxSeamDistanceMm : 1);
}

void MagnitudeMeter::addRows(ByteView rows) {
  // With the sign bit cleared, half floats sort in the same order as their bit patterns.
  constexpr std::uint16_t kMagnitudeMask = 0x7fff;
  std::uint16_t maxBits = maxMagnitudeBits_;
  for (std::size_t offset = 0; offset < rows.size(); offset += sizeof(maxBits)) {
    std::uint16_t halfFloatBits = 0;
    std::memcpy(&halfFloatBits, &rows[offset], sizeof(halfFloatBits));
    maxBits = std::max<std::uint16_t>(maxBits, halfFloatBits & kMagnitudeMask);
  }
  maxMagnitudeBits_ = maxBits;
}

Packing MagnitudeMeter::widened(const Packing& packing) const {
  float maxMagnitude = 0;
  decodeTexels(PixelFormat::r16f, reinterpret_cast<const std::uint8_t*>(&maxMagnitudeBits_), 1,
               {&maxMagnitude});
  // The packing is symmetric, so -bias is the largest magnitude that it can store.
  return maxMagnitude > -packing.bias ? symmetricPacking(std::ceil(maxMagnitude)) : packing;
}

}  // namespace feltbake
