#include "shading/fibre_places.hpp"

#include "base/threads.hpp"
#include "base/vector.hpp"
#include "finish/fields.hpp"

namespace feltbake {
namespace {

/// The loft's file tells lint only by its colour.
bool isLint(const LoftPoint& point) {
  return std::any_of(kLintColors.begin(), kLintColors.end(),
                     [&](const auto& color) { return packedColor(color) == point.color; });
}

}  // namespace

/// The bake's own lint ranks below its finish, and a few other fibres rank above it.
std::vector<FibrePlace> rankFibres(const Loft& fibres, bool areStrays, const Config& baked) {
  std::vector<FibrePlace> places(fibres.points.size(), {{}, 0, kNeverLint});
  if (areStrays) return places;
  constexpr double kFibresPerRank = 0.001;  // by eye, as a share of all
  const int bakedRanks = static_cast<int>(std::ceil(kNeverLint * lintRankOf(baked)));
  Random random(0, 0);
  std::size_t first = 0;
  for (const std::size_t count : fibres.pointCounts) {
    const double chance = random.uniform();
    const double rank = isLint(fibres.points[first]) && isLint(fibres.points[first + count - 1])
                            ? chance * bakedRanks
                            : std::min<double>(bakedRanks + chance / kFibresPerRank, kNeverLint);
    for (std::size_t i = 0; i < count; ++i) places[first++].lintRank = static_cast<int>(rank);
  }
  return places;
}

std::vector<FibrePlace> placeFibres(const Loft& fibres, bool areStrays, const Surface& surface,
                                    const Config& baked) {
  const std::size_t total = fibres.points.size();
  const Layout& layout = surface.layout();
  std::vector<FibrePlace> places = rankFibres(fibres, areStrays, baked);
  forEachIndex((total + kBatch - 1) / kBatch, [&](std::size_t batch) {
    const std::size_t first = batch * kBatch;
    std::vector<Vector3d> pointsMm;
    for (std::size_t i = first; i < std::min(first + kBatch, total); ++i) {
      const auto [x, y, z] = fibres.points[i].positionMm;
      pointsMm.emplace_back(Vector3d(x, y, z) + surface.facts.centreMm);
    }
    const Sites sites = surface.sitesNear(pointsMm);
    for (int i = 0; i < std::ssize(pointsMm); ++i) {
      const auto [u, v] = layout.mapUvOf(layout.uvAt(sites, i));
      const double overMm =
          (pointsMm[i] - vectorAt(sites.positionMm, i)).dot(vectorAt(sites.normal, i));
      places[first + i] = {
          {static_cast<float>(u), static_cast<float>(v)},
          areStrays ? std::max(static_cast<float>(overMm), 0.0F)
                    : kLoftHeightStepMm * static_cast<float>(fibres.points[first + i].height),
          places[first + i].lintRank};
    }
  });
  return places;
}

}  // namespace feltbake
