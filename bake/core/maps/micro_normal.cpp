#include "maps/maps.hpp"

namespace feltbake {

void computeMicroNormal(const MapSource& source, Batch4& out) {
  const Batch2& slope = source.fields.slope;
  for (int i = 0; i < kBatch; ++i) {
    const float half = 0.5F / std::sqrt(1 + square(slope[0][i]) + square(slope[1][i]));
    out[0][i] = 0.5F - slope[0][i] * half;
    out[1][i] = 0.5F - slope[1][i] * half;
    out[2][i] = 0.5F + half;
  }
  out[3].fill(1);
}

}  // namespace feltbake
