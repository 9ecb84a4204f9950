// Roots fibres on a surface, and lays their paths along it. Every layer grows this way.
#pragma once

#include <functional>

#include "base/vector.hpp"
#include "fibres/walk.hpp"

namespace feltbake {

/// What the felt at a root asks of the fibres there.
struct Growth {
  std::array<float, 2> lay = {1, 0};  ///< unit (east, north)
  float combed = 0;                   ///< from 0, any way, to 1, along the lay
  float abundance = 1;                ///< against the family's count
  float vigour = 1;                   ///< scales their height
  float cling = 0;                    ///< how strongly they gather into tufts
  bool isLeftOfSeam = false;
  LinearColor color{};
};

struct Fibre {
  Path points;
  float widthMm;
  Vector3d normal;  ///< at its root
  Growth growth;    ///< there
  Random random;    ///< its own, for whatever else must be decided of it
};

/// The felt that a layer grows on.
struct Ground {
  const Config& config;
  const Surface& surface;
  /// No place has a greater Growth::abundance. So many roots are tried for each that is wanted.
  double mostAbundance;
  std::function<std::array<Growth, kBatch>(const Family&, const Sites&)> growthAt;
};

/// Up to kBatch roots of one family.
struct Patch {
  const Family* family;
  int first;
  int count;
};

/// `families` must outlive them.
std::vector<Patch> patchesOf(const std::vector<Family>& families, const Ground& ground);

/// The same for a patch on any thread, in any order.
std::vector<Fibre> grow(const Patch& patch, const Ground& ground);

}  // namespace feltbake
