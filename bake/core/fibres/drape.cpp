// Places grown fibres on the curved felt, and colours them.
//
// `f` holds the finished felt's properties at a batch of sites, and `i` is one site. Its `shag`,
// `wisps`, `tufts` and `mottle` are noise with unit variance. `substrate` is the surface that the
// fibres grow on, with its config. `variation_` holds the random factors that the seed chooses once
// for the whole ball. A Ramp is a smoothstep between its two values.
#include "fibres/drape.hpp"

#include "felt/ramp.hpp"
#include "outputs/loft.hpp"

namespace feltbake {
namespace {

// The constants in this file were tuned by eye against photographs.

/// The sample spacing of the felt that fibres follow. Finer detail is ignored.
constexpr double kDetailMm = 0.25;
constexpr double kMaxAbundance = 4.5;  // The largest factor on the density of roots.

/// Returns the density of roots at site `i`, as a multiple of the family's average density.
double abundanceOf(const Family& family, const Fields& f, int i) {
  // The squares of these two weights sum to about 1, so the weighted noise keeps unit variance.
  constexpr double kShagWeight = 0.75;
  constexpr double kWispWeight = 0.65;
  constexpr double kLintWhenClean = 0.33;  // The abundance of debris on clean felt.
  constexpr double kLintPerDirt = 2;       // The extra abundance under full dirt.
  const double field =
      family.isDebris ? f.mottle[i] : kShagWeight * f.shag[i] + kWispWeight * f.wisps[i];
  // This log-normal factor has a mean of 1, so patchiness does not change the total count.
  const double logNormal = portable::exp(family.patchiness * (field - family.patchiness / 2));
  return logNormal * retainedFibreFractionAt(f, i) *
         (family.isDebris ? kLintWhenClean + kLintPerDirt * f.dirt[i]
                          : abundanceAt(f, i, family.perFluff, family.perWater));
}

/// Returns the factor on the height of loose fibres, from the finish and the shag field.
double vigourOf(const Fields& f, int i) {
  constexpr double kPerShag = 0.2;  // The change in the factor's logarithm per unit of shag.
  return vigourAt(f, i) * portable::exp(kPerShag * f.shag[i]);
}

/// Returns the fraction of the sky that other loose fibres hide from a point. It is greatest deep
/// inside a tuft.
float occlusionOf(const LoftConfig& loft, const Fields& f, int i, float heightMm) {
  constexpr double kDepthPerFibre = 6.5e-4;  // The optical depth per fibre per square centimetre.
  constexpr float kCrowding = 0.35F;         // The extra density per unit of the tuft noise.
  constexpr float kHalfDepthMm = 0.5F;       // The height at which the optical depth has halved.
  const float crowded = std::max(1 + kCrowding * (f.tufts[i] + f.wisps[i] + f.shag[i]), 0.0F);
  const float depth = static_cast<float>(kDepthPerFibre * loft.perCm2) * crowded /
                      (1 + square(heightMm / kHalfDepthMm));
  return depth / (1 + depth);
}

/// Returns how freely a point at this height slides toward a tuft. The nap holds low points in
/// place, and high points have no neighbours to cling to.
float mobilityAt(float heightMm) {
  constexpr float kMobilityInNap = 0.55F;
  constexpr float kMaxMobility = 1.3F;
  constexpr float kMobilityWhenIsolated = 0.4F;
  constexpr float kMaxMobilityHeightMm = 0.6F;
  constexpr Ramp kIsolatedHeightMm = {0.7F, 1.8F};
  return mix(kMobilityInNap, kMaxMobility, clamp01(heightMm / kMaxMobilityHeightMm)) +
         (kMobilityWhenIsolated - kMaxMobility) * kIsolatedHeightMm(heightMm);
}

}  // namespace

/// The random values that all points of one fibre have in common.
struct Draper::FibreRandoms {
  explicit FibreRandoms(Fibre& owner)
      : fibre(owner),
        crossing(static_cast<float>(owner.random.uniform())),
        inking(static_cast<float>(owner.random.uniform())),
        overhang(static_cast<float>(owner.random.exponential())),
        lintColor(kLintColors[owner.random.bits() % kLintColors.size()]) {}

  /// Returns whether the fibre is hidden at site `i`, because the site is on a bare patch or too
  /// far over the putty.
  [[nodiscard]] bool isCut(const Family& family, double wear, const Fields& f, int i) const {
    // The extra fraction of fibres that cross the putty, per unit of wear.amount.
    constexpr double kCrossingPerWear = 1.5;
    constexpr double kOverhangMm = 0.5;  // The mean distance that a fibre overhangs the putty.
    // The change in its logarithm per unit of wisp noise.
    constexpr double kOverhangPerWisp = 0.9;
    constexpr float kBareDensity = 0.05F;  // Felt of a lower density counts as bare.
    // Nearer to the putty, low density is only the felt's edge.
    constexpr float kClearOfPuttyMm = 0.3F;
    const float edgeMm = f.putty.edgeMm[i];
    if (edgeMm >= 0) return f.density[i] < kBareDensity && edgeMm > kClearOfPuttyMm;
    return crossing >= family.seamCrossingFraction + kCrossingPerWear * wear &&
           -edgeMm > kOverhangMm * overhang * portable::exp(kOverhangPerWisp * f.wisps[i]);
  }

  const Fibre& fibre;
  float crossing;  ///< Uniform in [0, 1); decides whether the fibre may cross the putty.
  float inking;    ///< Uniform in [0, 1); decides whether the fibre takes ink.
  float overhang;  ///< Exponential with a mean of 1; scales the overhang.
  LinearColor lintColor;
};

Draper::Draper(const Config& config, const Surface& surface, const Artwork& artwork)
    : substrate{config, surface, kMaxAbundance,
                [this](const Family& family, const Sites& sites) {
                  return growthAt(family, sites);
                }},
      felt_(config, surface, artwork, kDetailMm),
      tufts_({config.seed, surface.facts.periodMm}),
      variation_(config.seed) {}

std::array<Growth, kBatch> Draper::growthAt(const Family& family, const Sites& sites) const {
  // The key felt.lay is a strength from 0 to 1, and not a direction. These two turn it into the
  // probability that a fibre follows the lay.
  constexpr double kAlignmentPerLay = 1.9;
  constexpr double kAlignmentPerMottle = 0.5;
  // Fluffed and wet fibres gather into tufts more strongly, by these fractions.
  constexpr double kClingPerFluff = 0.4;
  constexpr double kClingPerWater = 1.3;
  const Config& config = substrate.config;
  const Fields f = felt_.evaluate(sites, {.slope = false});
  std::array<Growth, kBatch> growths;
  for (int i = 0; i < kBatch; ++i) {
    const double alignment = config.felt.lay * variation_.alignmentScale *
                             (kAlignmentPerLay + kAlignmentPerMottle * f.mottle[i]);
    const double cling =
        config.loft.cling * (1 + kClingPerFluff * f.fluff[i] + kClingPerWater * f.water[i]);
    growths[i] = {.lay = {f.lay[0][i], f.lay[1][i]},
                  .alignment = static_cast<float>(alignment),
                  .abundance = static_cast<float>(abundanceOf(family, f, i)),
                  .vigour = static_cast<float>(portable::pow(
                      variation_.fibreHeightScale * vigourOf(f, i), family.followsVigour)),
                  .cling = static_cast<float>(cling),
                  .isLeftOfSeam = f.seamDistanceMm[i] > 0,
                  .color = {f.unprinted[0][i], f.unprinted[1][i], f.unprinted[2][i]}};
  }
  return growths;
}

/// Moves points up the gradient of the tuft noise, so that fibres gather into webs and knots.
/// Returns each point's displacement before it is scaled by mobilityAt().
Batch3 Draper::cling(PointBatch points) const {
  constexpr float kProbeMm = 0.1F;  // The step of the finite difference.
  // The distance that a point moves per unit of gradient is proportional to the square of the
  // noise's cell size.
  constexpr auto kToWispsMm2 = static_cast<float>(0.013 * kWispMm * kWispMm);
  constexpr auto kToTuftsMm2 = static_cast<float>(0.042 * kTuftMm * kTuftMm);
  constexpr auto kToWebsMm2 = static_cast<float>(0.06 * kWebMm * kWebMm);
  Batch3 positionsMm{};
  std::array<Batch3, 2> axes{};
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vector3d normal = points[i].first->fibre.normal;
    const Vector3d tangent = normal.unitOrthogonal();
    const Vector3d bitangent = normal.cross(tangent);
    for (int c = 0; c < 3; ++c) {
      positionsMm[c][i] = points[i].second->positionMm[c];
      axes[0][c][i] = static_cast<float>(tangent[c]);
      axes[1][c][i] = static_cast<float>(bitangent[c]);
    }
  }
  // Returns the weighted sum of the three noise fields, whose gradient the points climb.
  const auto potential = [&](const Batch3& pointsMm) {
    Batch sum = tufts_.wisps(pointsMm);
    const Batch tufts = tufts_.tufts(pointsMm);
    const Batch webs = tufts_.webs(pointsMm);
    for (int i = 0; i < kBatch; ++i)
      sum[i] = kToWispsMm2 * sum[i] + kToTuftsMm2 * tufts[i] + kToWebsMm2 * webs[i];
    return sum;
  };
  const Batch here = potential(positionsMm);
  Batch3 uphillMm{};
  for (const Batch3& axis : axes) {
    const Batch offset = potential(shifted(positionsMm, axis, kProbeMm));
    for (std::size_t i = 0; i < points.size(); ++i) {
      const auto [randoms, point] = points[i];
      const float slideMm = (offset[i] - here[i]) / kProbeMm * randoms->fibre.growth.cling;
      for (int c = 0; c < 3; ++c) {
        uphillMm[c][i] += axis[c][i] * slideMm;
        point->positionMm[c] += axis[c][i] * slideMm * mobilityAt(point->heightMm);
      }
    }
  }
  return uphillMm;
}

/// Places a batch of points on the felt, works out their colour and occlusion, and appends them to
/// `out`. `uphillMm` is the result of cling().
void Draper::placeOnFelt(const Family& family, PointBatch points, const Sites& sites,
                         const Batch3& uphillMm, std::vector<DrapedPoint>& out) const {
  // Clinging fibres are taller in tufts and wisps, by these fractions per unit of noise.
  constexpr float kRisePerTuft = 0.36F;
  constexpr float kRisePerWisp = 0.1F;
  constexpr std::array<float, 2> kRiseRange = {0.3F, 1.6F};
  // The minimum height over putty, where the felt's edge holds a fibre up.
  constexpr float kOverPuttyMm = 0.12F;
  // The heights over which a fibre emerges from the nap.
  constexpr Ramp kEmergesMm = {-0.15F, 0.04F};
  // The minimum height of the felt under a fibre on a model. A model is drawn without the height
  // map's dips, so a fibre that followed one would be inside the mesh.
  constexpr float kClearanceMm = 0.1F;
  // The length of the opening (the bent normal) per millimetre of `uphillMm`, at full occlusion. It
  // points away from the tuft, where more sky is visible.
  constexpr float kOpeningPerMm = 3;
  const SurfaceProperties& facts = substrate.surface.facts;
  const Fields f = felt_.evaluate(sites, {.lay = false});
  for (int i = 0; i < std::ssize(points); ++i) {
    const auto [randoms, point] = points[i];
    DrapedPoint& draped = out.emplace_back();
    float& heightMm = draped.heightMm = point->heightMm;
    if (family.clings && heightMm > 0)
      heightMm *= std::clamp(1 + kRisePerTuft * f.tufts[i] + kRisePerWisp * f.wisps[i],
                             kRiseRange[0], kRiseRange[1]);
    heightMm = mix(heightMm, std::max(heightMm, kOverPuttyMm), f.putty.cover[i]);
    draped.normal = (vectorAt(sites.normal, i) - vectorAt(sites.east, i) * f.slope[0][i] -
                     vectorAt(sites.north, i) * f.slope[1][i])
                        .normalized();
    draped.visibility =
        randoms->isCut(family, substrate.config.wear.amount, f, i) ? 0 : kEmergesMm(heightMm);
    const float occlusion = occlusionOf(substrate.config.loft, f, i, heightMm);
    // A model's `openness` is the sky visibility that the mesh's own shape leaves. `occlusion` is
    // the fraction of that which other fibres hide.
    draped.sky = (f.model ? f.model->openness[i] : 1) * (1 - occlusion);
    const float baseHeightMm = f.model ? std::max(f.heightMm[i], kClearanceMm) : f.heightMm[i];
    const float inked = inkOnFibreAt(f, i, heightMm, randoms->inking, family.missesInk);
    draped.feltColorWeight = family.isDebris ? 0 : 1 - inked * f.ink.coverage[i];
    for (int c = 0; c < 3; ++c) {
      // On a periodic surface, site positions wrap around, but a fibre must stay continuous.
      const float baseMm = facts.periodMm > 0 ? point->positionMm[c] : sites.positionMm[c][i];
      draped.positionMm[c] = baseMm + sites.normal[c][i] * (baseHeightMm + heightMm) -
                             static_cast<float>(facts.centreMm[c]);
      const float unprinted = randoms->fibre.growth.color[c];
      const float printed = unprinted * f.ink.transmittance[c][i] + f.ink.color[c][i];
      draped.color[c] =
          family.isDebris ? randoms->lintColor[c] : clamp01(mix(unprinted, printed, inked));
      draped.opening[c] = -kOpeningPerMm * occlusion * uphillMm[c][i];
    }
  }
}

DrapedBatch Draper::drape(const RootBatch& rootBatch,
                          const std::function<void(const Sites&)>& onSites) const {
  DrapedBatch draped{grow(rootBatch, substrate), {}};
  const std::vector<FibreRandoms> fibreRandoms(draped.fibres.begin(), draped.fibres.end());
  std::vector<std::pair<const FibreRandoms*, FibrePoint*>> points;
  for (std::size_t i = 0; i < fibreRandoms.size(); ++i)
    for (FibrePoint& point : draped.fibres[i].points) points.emplace_back(&fibreRandoms[i], &point);
  for (std::size_t first = 0; first < points.size(); first += kBatch) {
    const PointBatch batch(&points[first], std::min<std::size_t>(kBatch, points.size() - first));
    const Batch3 uphillMm = rootBatch.family->clings ? cling(batch) : Batch3{};
    std::vector<Vector3d> positionsMm;
    for (const auto& [randoms, point] : batch)
      positionsMm.emplace_back(point->positionMm.cast<double>());
    const Sites sites = substrate.surface.sitesNear(positionsMm);
    placeOnFelt(*rootBatch.family, batch, sites, uphillMm, draped.points);
    if (onSites) onSites(sites);
  }
  return draped;
}

}  // namespace feltbake
