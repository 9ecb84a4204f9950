// Scatters roots over a surface, and grows fibres from them.
// The constants in this file were tuned by eye.
//
// `substrate` is the surface that the fibres grow on, with its config. A Growth holds the local
// conditions at one root. A RandomRange is a uniform distribution, {low, high}.
#include "fibres/grow.hpp"

#include "felt/noise.hpp"

namespace feltbake {
namespace {

// The distance from the putty to the root of a crossing fibre.
constexpr RandomRange kFromPuttyMm = {0.15, 0.85};
constexpr RandomRange kMemberHeight = {0.7, 1.3};  // A fibre's height relative to its bunch.
constexpr RandomRange kMemberLength = {0.6, 1.3};  // A fibre's length relative to its bunch.

/// Returns the 32-bit FNV-1a hash of `name`.
std::uint32_t hashOf(std::string_view name) {
  std::uint32_t hash = 2166136261;
  for (const char character : name) hash = (hash ^ static_cast<std::uint8_t>(character)) * 16777619;
  return hash;
}

/// Returns a random position for a root: anywhere, or beside the seam if the family crosses it.
Vector3d pickRoot(const Family& family, const GrowthSurface& substrate, Random& random) {
  if (family.rooting != Rooting::acrossSeam) return substrate.surface.randomPointMm(random);
  const std::uint64_t seamPosition = random.bits();
  const double offsetMm = substrate.config.seam.widthMm / 2 + kFromPuttyMm.draw(random);
  return substrate.surface.seams()->pointBesideMm(seamPosition,
                                                  random.uniform() < 0.5 ? -offsetMm : offsetMm);
}

/// Returns a fibre's initial heading, in radians anticlockwise from the lay. Near the seam the lay
/// is parallel to the seam, so a right angle points across it.
double pickHeading(const Family& family, const Growth& growth, Random& random) {
  const double scatterRad = family.scatterRad * random.gaussian();
  if (family.rooting == Rooting::withLay) return scatterRad;
  if (family.rooting == Rooting::acrossSeam)
    return scatterRad + (growth.isLeftOfSeam ? -kPi : kPi) / 2;
  if (random.uniform() >= growth.alignment) return random.uniform(0, 2 * kPi);
  return scatterRad + (random.uniform() < 0.5 ? 0 : kPi);
}

/// Returns the paths of the fibres that grow from one root, on flat felt.
std::vector<Path> walkBunch(const Family& family, const Growth& growth, Random& random) {
  const PathShape& shape = family.shape;
  const Bunch& bunch = family.bunch;
  const PathExtent extent{shape.spanMm.draw(random), shape.heightMm.draw(random) * growth.vigour};
  const auto walkOne = [&] {
    return walk(shape, extent, pickHeading(family, growth, random), random);
  };
  std::vector<Path> paths = {walkOne()};
  if (bunch.count.high <= 1) return paths;

  // Blend each fibre toward a common guide path, and then shift it to pass near the knot.
  const Path guide = std::move(paths[0]);
  paths.resize(static_cast<std::size_t>(bunch.count.draw(random)));
  const auto coherence = static_cast<float>(bunch.coherence);
  for (Path& path : paths) {
    path = walkOne();
    const double heightScale = kMemberHeight.draw(random);
    for (std::size_t i = 0; i < path.size(); ++i) {
      for (int c = 0; c < 2; ++c)
        path[i].positionMm[c] = mix(path[i].positionMm[c], guide[i].positionMm[c], coherence);
      const double heightMm = mix(path[i].heightMm, guide[i].heightMm, coherence);
      path[i].heightMm = static_cast<float>(mix(shape.rootMm, heightMm, heightScale));
    }
    const auto points = static_cast<double>(path.size());
    const Vector3f knotMm = path[static_cast<std::size_t>(bunch.knot * (points - 1))].positionMm;
    for (int c = 0; c < 2; ++c) {
      const auto shiftMm = static_cast<float>(bunch.spreadMm * random.gaussian()) - knotMm[c];
      for (FibrePoint& point : path) point.positionMm[c] += shiftMm;
    }
    path.resize(static_cast<std::size_t>(
        std::clamp(points * kMemberLength.draw(random) + 0.5, 2.0, points)));
  }
  return paths;
}

}  // namespace

std::vector<RootBatch> rootBatchesOf(const std::vector<Family>& families,
                                     const GrowthSurface& substrate) {
  std::vector<RootBatch> rootBatches;
  for (const Family& family : families) {
    const auto candidates = static_cast<int>(std::lround(family.count * substrate.maxAbundance));
    for (int first = 0; first < candidates; first += kBatch)
      rootBatches.push_back({&family, first, std::min(kBatch, candidates - first)});
  }
  return rootBatches;
}

std::vector<Fibre> grow(const RootBatch& rootBatch, const GrowthSurface& substrate) {
  const Family& family = *rootBatch.family;
  // Each root has its own random stream, indexed by its family's hash and its own number.
  const std::uint64_t first = (std::uint64_t{hashOf(family.name)} << 32) + rootBatch.first;
  std::vector<Random> randoms;
  std::vector<Vector3d> roots;
  for (int i = 0; i < rootBatch.count; ++i) {
    Random& random =
        randoms.emplace_back(randomFor(substrate.config.seed, Stream::fibres, first + i));
    roots.push_back(pickRoot(family, substrate, random));
  }
  const Sites sites = substrate.surface.sitesNear(roots);
  const std::array<Growth, kBatch> growths = substrate.growthAt(family, sites);

  std::vector<Fibre> fibres;
  for (int i = 0; i < rootBatch.count; ++i) {
    Random& random = randoms[i];
    const Growth& growth = growths[i];
    // Rejection sampling keeps each candidate root with a probability proportional to abundance.
    if (random.uniform() * substrate.maxAbundance >= growth.abundance) continue;
    const Vector3d normal = vectorAt(sites.normal, i);
    const Vector3d lay =
        vectorAt(sites.east, i) * growth.lay[0] + vectorAt(sites.north, i) * growth.lay[1];
    const Vector3d left = normal.cross(lay);
    for (Path& path : walkBunch(family, growth, random)) {
      for (FibrePoint& point : path) {
        const Vector3d positionMm =
            vectorAt(sites.positionMm, i) + lay * point.positionMm[0] + left * point.positionMm[1];
        point.positionMm = positionMm.cast<float>();
      }
      const auto widthMm = static_cast<float>(family.widthMm.draw(random));
      fibres.push_back(
          {std::move(path), widthMm, normal, growth, Random(random.bits(), /*stream=*/0)});
    }
  }
  return fibres;
}

}  // namespace feltbake
