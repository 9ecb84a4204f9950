#include "felt/sites.hpp"

#include <algorithm>

namespace feltbake {

void Sites::placeOnBall(double radiusMm) {
  const auto radius = static_cast<float>(radiusMm);
  for (int i = 0; i < kBatch; ++i) {
    const float x = normal[0][i];
    const float y = normal[1][i];
    const float z = normal[2][i] + 1e-15F;  // gives the poles an east
    const float ring = std::sqrt(x * x + z * z);
    east[0][i] = z / ring;
    east[1][i] = 0;
    east[2][i] = -x / ring;
    north[0][i] = y * east[2][i];
    north[1][i] = ring;
    north[2][i] = -y * east[0][i];
    for (int c = 0; c < 3; ++c) positionMm[c][i] = normal[c][i] * radius;
  }
}

Sites sitesOnBall(std::span<const Direction> directions, double radiusMm) {
  Sites sites;
  for (std::size_t i = 0; i < kBatch; ++i) {
    const Direction& direction = directions[std::min(i, directions.size() - 1)];
    for (int c = 0; c < 3; ++c) sites.normal[c][i] = static_cast<float>(direction[c]);
  }
  sites.placeOnBall(radiusMm);
  return sites;
}

}  // namespace feltbake
