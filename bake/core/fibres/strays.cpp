#include "fibres/strays.hpp"

#include "base/threads.hpp"
#include "base/vector.hpp"
#include "fibres/stray_shapes.hpp"
#include "finish/albedo.hpp"

namespace feltbake {
namespace {

/// Candidates for each stray that the config asks for: the most that clusters and wear can want.
constexpr int kCandidates = 3;
constexpr double kDetailMm = 0.25;

struct Family {
  StrandKind kind;
  int count;
  Path (*shape)(Random&, double);
  double clustering;
  double widthScale;
};

class Grower {
 public:
  Grower(const Config& config, const Surface& surface, const Artwork& artwork)
      : config_(config),
        surface_(surface),
        felt_(config, surface, artwork, kDetailMm),
        clusters_({config.seed, surface.facts.periodMm}, Stream::strayClusters,
                  {{16, 0.8}, {5, 0.6}}) {}

  /// Those that take root, of kBatch candidates from `first` on.
  [[nodiscard]] std::vector<Strand> grow(const Family& family, int first) const {
    std::vector<Random> randoms;
    std::vector<Direction> roots;
    for (int i = first; i < std::min(first + kBatch, family.count * kCandidates); ++i) {
      const std::uint64_t index = std::uint64_t{static_cast<std::uint8_t>(family.kind)} << 32 | i;
      Random& random = randoms.emplace_back(randomFor(config_.seed, Stream::strays, index));
      roots.push_back(family.kind == StrandKind::crossing ? besideSeam(random)
                                                          : surface_.randomPointMm(random));
    }
    const Sites sites = surface_.sitesNear(roots);
    const Fields fields = felt_.evaluate(sites);
    const Batch clusters = clusters_(sites.positionMm);
    // Ink is printed on the felt that a stray comes from, but seldom on the stray.
    const FibreColors fibres = computeFibreColors(config_, fields);

    std::vector<Strand> strands;
    for (int i = 0; i < static_cast<int>(roots.size()); ++i) {
      // Log-normal, with a mean of 1.
      const double cluster = portable::exp(
          family.clustering * (0.7 * (clusters[i] + fields.shag[i]) - family.clustering / 2));
      const double wanted = cluster * std::min(2.0 * fields.density[i], 1.0) *
                            clamp01(fields.napScale[i] * 1.6F) * (1 + 1.3 * fields.wear.fluff[i]) *
                            (1 - 0.75 * fields.water[i]);
      if (randoms[i].uniform() * kCandidates < wanted) {
        Strand& strand = strands.emplace_back(plant(family, sites, fields, i, randoms[i]));
        const Batch3& colors = randoms[i].uniform() < 0.08 ? fibres.inked : fibres.plain;
        for (int c = 0; c < 3; ++c) strand.color[c] = clamp01(colors[c][i]);
      }
    }
    followSurface(strands);
    return strands;
  }

 private:
  [[nodiscard]] Direction besideSeam(Random& random) const {
    const std::uint64_t place = random.bits();
    const double offsetMm = config_.seam.widthMm / 2 + random.uniform(0.1, 0.9);
    return surface_.seams()->pointBesideMm(place, random.uniform() < 0.5 ? -offsetMm : offsetMm);
  }

  /// Lays a path on the nominal surface.
  [[nodiscard]] Strand plant(const Family& family, const Sites& sites, const Fields& fields, int i,
                             Random& random) const {
    const Vector normal = vectorAt(sites.normal, i);
    const Vector lay =
        vectorAt(sites.east, i) * fields.lay[0][i] + vectorAt(sites.north, i) * fields.lay[1][i];
    const double way = random.uniform() < 0.5 ? -1 : 1;
    // Beside the seam the lay follows it, so the way across is square to the lay.
    const double sideways = family.kind == StrandKind::crossing
                                ? std::copysign(random.uniform(0.2, 2.5), -fields.seamDistanceMm[i])
                                : 1.5 * random.bell();
    const Vector forward = (way * lay + sideways * normal.cross(lay)).normalized();
    const Vector left = normal.cross(forward);
    const double scale =
        config_.strays.scale * (1 + 0.25 * fields.wear.fluff[i]) * (1 - 0.4 * fields.water[i]);
    const double widthMm =
        config_.nap.strandWidthMm * family.widthScale * random.uniform(0.55, 1.4);

    Strand strand{family.kind, static_cast<float>(widthMm), {}, {}};
    for (const auto& [x, y, z] : family.shape(random, scale)) {
      const Eigen::Vector3f point =
          toVector(surface_.standOffMm(
                       toArray(vectorAt(sites.positionMm, i) + forward * x + left * y), z))
              .cast<float>();
      strand.pointsMm.push_back({point.x(), point.y(), point.z()});
    }
    return strand;
  }

  /// Moves every point in or out by the surface's height under it.
  void followSurface(std::vector<Strand>& strands) const {
    std::vector<std::array<float, 3>*> points;
    std::vector<Direction> placesMm;
    for (Strand& strand : strands) {
      for (auto& point : strand.pointsMm) {
        points.push_back(&point);
        placesMm.push_back({point[0], point[1], point[2]});
      }
    }
    for (std::size_t first = 0; first < points.size(); first += kBatch) {
      const std::size_t count = std::min<std::size_t>(kBatch, points.size() - first);
      const Sites sites = surface_.sitesNear({&placesMm[first], count});
      const Fields fields = felt_.evaluate(sites);
      for (std::size_t i = 0; i < count; ++i) {
        for (int c = 0; c < 3; ++c) {
          (*points[first + i])[c] += sites.normal[c][i] * fields.footingMm(static_cast<int>(i)) -
                                     static_cast<float>(surface_.facts.centreMm[c]);
        }
      }
    }
  }

  const Config& config_;
  const Surface& surface_;
  FeltModel felt_;
  Noise clusters_;
};

}  // namespace

std::vector<Strand> growStrays(const Config& config, const Surface& surface,
                               const Artwork& artwork) {
  // The counts are for the ball of the config; another surface gets as many to the area, up to a
  // point.
  const double share =
      std::min(surface.facts.areaMm2 / (4 * kPi * square(config.ballRadiusMm)), 3.0);
  const auto scaled = [&](int count) { return static_cast<int>(std::lround(count * share)); };
  const StraysConfig& counts = config.strays;
  const std::array<Family, 4> families = {{
      {StrandKind::fuzz, scaled(counts.fuzz), fuzzPath, 0.6, 0.92},
      {StrandKind::loop, scaled(counts.loops), loopPath, 0.9, 0.7},
      {StrandKind::flyaway, scaled(counts.flyaways), flyawayPath, 1.1, 1.05},
      {StrandKind::crossing, surface.seams() != nullptr ? counts.crossing : 0, crossingPath, 0.7,
       0.85},
  }};
  std::vector<std::pair<const Family*, int>> batches;
  for (const Family& family : families) {
    for (int first = 0; first < family.count * kCandidates; first += kBatch)
      batches.emplace_back(&family, first);
  }
  const Grower grower(config, surface, artwork);
  std::vector<std::vector<Strand>> grown(batches.size());
  forEachIndex(batches.size(), [&](std::size_t i) {
    grown[i] = grower.grow(*batches[i].first, batches[i].second);
  });
  std::vector<Strand> strands;
  for (std::vector<Strand>& batch : grown)
    std::move(batch.begin(), batch.end(), std::back_inserter(strands));
  return strands;
}

}  // namespace feltbake
