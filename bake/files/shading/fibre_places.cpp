// Computes what each point of a fibre needs for the live finish. A fibre is drawn as lint if its
// rank is below a threshold that rises with wear and dirt.
#include "shading/fibre_places.hpp"

#include "base/threads.hpp"
#include "base/vector.hpp"
#include "finish/fields.hpp"

namespace feltbake {
namespace {

/// Returns whether a point is lint, which the loft's file records only through its colour.
bool isLint(const LoftPoint& point) {
  return std::any_of(kLintColors.begin(), kLintColors.end(),
                     [&](const auto& color) { return packedColor(color) == point.color; });
}

}  // namespace

// The baked lint gets ranks below the baked finish's threshold. A few other fibres get ranks above
// it, so that they turn into lint as the live finish gets dirtier.
std::vector<LiveFibrePoint> rankFibresForLint(const Loft& fibres, bool areStrays,
                                              const Config& baked) {
  std::vector<LiveFibrePoint> livePoints(fibres.points.size(),
                                         {.uv = {}, .heightMm = 0, .lintRank = kNeverLint});
  if (areStrays) return livePoints;
  constexpr double kFibresPerRank = 0.001;  // A fraction of all the fibres. Tuned by eye.
  // lintRankOf() gives that threshold for the baked finish, as a fraction of the highest rank.
  const int bakedRanks = static_cast<int>(std::ceil(kNeverLint * lintRankOf(baked)));
  Random random(/*seed=*/0, /*stream=*/0);
  std::size_t first = 0;
  for (const std::size_t count : fibres.pointCounts) {
    const double chance = random.uniform();
    const double rank = isLint(fibres.points[first]) && isLint(fibres.points[first + count - 1])
                            ? chance * bakedRanks
                            : std::min<double>(bakedRanks + chance / kFibresPerRank, kNeverLint);
    for (std::size_t i = 0; i < count; ++i) livePoints[first++].lintRank = static_cast<int>(rank);
  }
  return livePoints;
}

std::vector<LiveFibrePoint> computeLiveFibrePoints(const Loft& fibres, bool areStrays,
                                                   const Surface& surface, const Config& baked) {
  const std::size_t total = fibres.points.size();
  // uvAt() gives a UV in the surface's own layout, and mapUvOf() converts that to the maps' UV.
  const Layout& layout = surface.layout();
  std::vector<LiveFibrePoint> livePoints = rankFibresForLint(fibres, areStrays, baked);
  // The surface is queried for up to kBatch points at once.
  forEachIndex((total + kBatch - 1) / kBatch, [&](std::size_t batch) {
    const std::size_t first = batch * kBatch;
    std::vector<Vector3d> pointsMm;
    for (std::size_t i = first; i < std::min(first + kBatch, total); ++i) {
      const auto [x, y, z] = fibres.points[i].positionMm;
      // Fibre positions are stored relative to the surface's centre.
      pointsMm.emplace_back(Vector3d(x, y, z) + surface.facts.centreMm);
    }
    // A site is the nearest point of the surface, with its normal.
    const Sites sites = surface.sitesNear(pointsMm);
    for (int i = 0; i < std::ssize(pointsMm); ++i) {
      const auto [u, v] = layout.mapUvOf(layout.uvAt(sites, i));
      const double aboveFeltMm =
          (pointsMm[i] - vectorAt(sites.positionMm, i)).dot(vectorAt(sites.normal, i));
      // A loft point stores its own height, in steps of kLoftHeightStepMm. A stray's is measured.
      livePoints[first + i] = {
          {static_cast<float>(u), static_cast<float>(v)},
          areStrays ? std::max(static_cast<float>(aboveFeltMm), 0.0F)
                    : kLoftHeightStepMm * static_cast<float>(fibres.points[first + i].height),
          livePoints[first + i].lintRank};
    }
  });
  return livePoints;
}

}  // namespace feltbake
