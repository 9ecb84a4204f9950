#include "fibres/drape.hpp"

#include "felt/ramp.hpp"
#include "outputs/loft.hpp"

namespace feltbake {
namespace {

// All of this file's constants were chosen by eye, against photographs.

/// The felt's detail that fibres follow.
constexpr double kDetailMm = 0.25;
constexpr double kMaxAbundance = 4.5;

/// Against the family's count.
double abundanceOf(const Family& family, const Fields& f, int i) {
  constexpr double kFromShag = 0.75;  // the two fields' shares, whose squares sum to 1
  constexpr double kFromWisps = 0.65;
  constexpr double kLintWhenClean = 0.33;
  constexpr double kLintPerDirt = 2;
  const double field =
      family.isForeign ? f.mottle[i] : kFromShag * f.shag[i] + kFromWisps * f.wisps[i];
  const double logNormal = portable::exp(family.patchiness * (field - family.patchiness / 2));
  return logNormal * feltedShareAt(f, i) *
         (family.isForeign ? kLintWhenClean + kLintPerDirt * f.dirt[i]
                           : abundanceAt(f, i, family.perFluff, family.perWater));
}

/// How much taller than usual loose fibres stand.
double vigourOf(const Fields& f, int i) {
  constexpr double kPerShag = 0.24;  // of its logarithm
  return vigourAt(f, i) * portable::exp(kPerShag * f.shag[i]);
}

/// The share of the sky that other loose fibres hide from a point: most, deep in a tuft.
float shadeOf(const LoftConfig& loft, const Fields& f, int i, float heightMm) {
  constexpr double kDepthPerFibre = 6.5e-4;  // optical, for each on a square centimetre
  constexpr float kCrowding = 0.35F;         // for each unit of the tufts' fields
  constexpr float kHalfDepthMm = 0.5F;
  const float crowded = std::max(1 + kCrowding * (f.tufts[i] + f.wisps[i] + f.shag[i]), 0.0F);
  const float depth = static_cast<float>(kDepthPerFibre * loft.perCm2) * crowded /
                      (1 + square(heightMm / kHalfDepthMm));
  return depth / (1 + depth);
}

/// How freely a point at a height slides: the nap holds the lowest, and the highest have nothing to
/// cling to.
float freedomAt(float heightMm) {
  constexpr float kInNap = 0.55F;
  constexpr float kFree = 1.3F;
  constexpr float kAlone = 0.4F;
  constexpr float kFreeFromMm = 0.6F;
  constexpr Ramp kAloneMm = {0.7F, 1.8F};
  return mix(kInNap, kFree, clamp01(heightMm / kFreeFromMm)) +
         (kAlone - kFree) * kAloneMm(heightMm);
}

}  // namespace

/// What chance decides for a whole fibre. The first two are from 0 to 1.
struct Draper::Fate {
  explicit Fate(Fibre& of)
      : fibre(of),
        bridging(static_cast<float>(of.random.uniform())),
        inking(static_cast<float>(of.random.uniform())),
        overhang(static_cast<float>(of.random.exponential())),
        lintColor(kLintColors[of.random.bits() % kLintColors.size()]) {}

  /// Whether the felt's edge, or a bare part, has cut it off before site `i`.
  [[nodiscard]] bool isCut(const Family& family, const Fields& f, int i) const {
    constexpr float kBridgesPerFluff = 0.1F;
    constexpr double kOverhangMm = 0.4;       // on average
    constexpr double kOverhangPerWisp = 0.9;  // of its logarithm
    constexpr float kBareDensity = 0.05F;
    constexpr float kClearOfPuttyMm = 0.3F;
    const float edgeMm = f.putty.edgeMm[i];
    if (edgeMm >= 0) return f.density[i] < kBareDensity && edgeMm > kClearOfPuttyMm;
    return bridging >= family.bridges + kBridgesPerFluff * f.fluff[i] &&
           -edgeMm > kOverhangMm * overhang * portable::exp(kOverhangPerWisp * f.wisps[i]);
  }

  const Fibre& fibre;
  float bridging, inking;
  float overhang;  ///< exponential, with a mean of 1
  LinearColor lintColor;
};

Draper::Draper(const Config& config, const Surface& surface, const Artwork& artwork)
    : ground{config, surface, kMaxAbundance,
             [this](const Family& family, const Sites& sites) { return growthAt(family, sites); }},
      felt_(config, surface, artwork, kDetailMm),
      tufts_({config.seed, surface.facts.periodMm}),
      character_(config.seed) {}

std::array<Growth, kBatch> Draper::growthAt(const Family& family, const Sites& sites) const {
  constexpr double kCombedPerLay = 1.9;
  constexpr double kCombedPerMottle = 0.5;
  constexpr double kClingPerFluff = 0.9;
  constexpr double kClingPerWater = 1.3;
  const Config& config = ground.config;
  const Fields f = felt_.evaluate(sites, {.slope = false});
  std::array<Growth, kBatch> growths;
  for (int i = 0; i < kBatch; ++i) {
    const double combed =
        config.felt.lay * character_.combed * (kCombedPerLay + kCombedPerMottle * f.mottle[i]);
    const double cling =
        config.loft.cling * (1 + kClingPerFluff * f.fluff[i] + kClingPerWater * f.water[i]);
    growths[i] = {.lay = {f.lay[0][i], f.lay[1][i]},
                  .combed = static_cast<float>(combed),
                  .abundance = static_cast<float>(abundanceOf(family, f, i)),
                  .vigour = static_cast<float>(
                      portable::pow(character_.teased * vigourOf(f, i), family.followsVigour)),
                  .cling = static_cast<float>(cling),
                  .isLeftOfSeam = f.seamDistanceMm[i] > 0,
                  .color = {f.unprinted[0][i], f.unprinted[1][i], f.unprinted[2][i]}};
  }
  return growths;
}

/// Slides points up the slopes of the tufts' field, so that fibres gather in webs and knots.
/// Returns those slopes, as the way that a free point would go.
Batch3 Draper::cling(Owned points) const {
  constexpr float kProbeMm = 0.25F;
  // How far a point slides for each unit of slope, in squares of the field's spacing.
  constexpr auto kToWispsMm2 = static_cast<float>(0.015 * kWispMm * kWispMm);
  constexpr auto kToTuftsMm2 = static_cast<float>(0.03 * kTuftMm * kTuftMm);
  Batch3 at{};
  std::array<Batch3, 2> axes{};
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vector3d normal = points[i].first->fibre.normal;
    const Vector3d across = normal.unitOrthogonal();
    const Vector3d along = normal.cross(across);
    for (int c = 0; c < 3; ++c) {
      at[c][i] = points[i].second->placeMm[c];
      axes[0][c][i] = static_cast<float>(across[c]);
      axes[1][c][i] = static_cast<float>(along[c]);
    }
  }
  const auto potential = [&](const Batch3& pointsMm) {
    Batch sum = tufts_.wisps(pointsMm);
    const Batch tufts = tufts_.tufts(pointsMm);
    for (int i = 0; i < kBatch; ++i) sum[i] = kToWispsMm2 * sum[i] + kToTuftsMm2 * tufts[i];
    return sum;
  };
  const Batch here = potential(at);
  Batch3 uphillMm{};
  for (const Batch3& axis : axes) {
    const Batch beside = potential(shifted(at, axis, kProbeMm));
    for (std::size_t i = 0; i < points.size(); ++i) {
      const auto [fate, point] = points[i];
      const float slideMm = (beside[i] - here[i]) / kProbeMm * fate->fibre.growth.cling;
      for (int c = 0; c < 3; ++c) {
        uphillMm[c][i] += axis[c][i] * slideMm;
        point->placeMm[c] += axis[c][i] * slideMm * freedomAt(point->heightMm);
      }
    }
  }
  return uphillMm;
}

void Draper::settle(const Family& family, Owned points, const Sites& sites, const Batch3& uphillMm,
                    std::vector<DrapedPoint>& out) const {
  constexpr float kRisePerTuft = 0.36F;  // of a clinging fibre's height
  constexpr float kRisePerWisp = 0.2F;
  constexpr std::array<float, 2> kRiseRange = {0.3F, 1.6F};
  constexpr float kOverPuttyMm = 0.12F;  // the felt's edge holds a fibre up there
  constexpr Ramp kEmergesMm = {-0.15F, 0.04F};
  constexpr float kClearanceMm = 0.1F;  // fibres cannot follow `height` into a model
  constexpr float kOpeningPerMm = 3;    // a point sees more sky away from its tuft
  const SurfaceFacts& facts = ground.surface.facts;
  const Fields f = felt_.evaluate(sites, {.lay = false});
  for (int i = 0; i < std::ssize(points); ++i) {
    const auto [fate, point] = points[i];
    DrapedPoint& draped = out.emplace_back();
    float& heightMm = draped.heightMm = point->heightMm;
    if (family.clings && heightMm > 0)
      heightMm *= std::clamp(1 + kRisePerTuft * f.tufts[i] + kRisePerWisp * f.wisps[i],
                             kRiseRange[0], kRiseRange[1]);
    heightMm = mix(heightMm, std::max(heightMm, kOverPuttyMm), f.putty.cover[i]);
    draped.normal = (vectorAt(sites.normal, i) - vectorAt(sites.east, i) * f.slope[0][i] -
                     vectorAt(sites.north, i) * f.slope[1][i])
                        .normalized();
    draped.shown = fate->isCut(family, f, i) ? 0 : kEmergesMm(heightMm);
    const float shade = shadeOf(ground.config.loft, f, i, heightMm);
    draped.sky = (f.own ? f.own->openness[i] : 1) * (1 - shade);
    const float footingMm = f.own ? std::max(f.heightMm[i], kClearanceMm) : f.heightMm[i];
    const float inked = inkOnFibreAt(f, i, heightMm, fate->inking, family.missesInk);
    draped.bare = family.isForeign ? 0 : 1 - inked * f.ink.coverage[i];
    for (int c = 0; c < 3; ++c) {
      // On a surface that repeats, sites wrap, and a fibre must not.
      const float footMm = facts.periodMm > 0 ? point->placeMm[c] : sites.positionMm[c][i];
      draped.positionMm[c] = footMm + sites.normal[c][i] * (footingMm + heightMm) -
                             static_cast<float>(facts.centreMm[c]);
      const float own = fate->fibre.growth.color[c];
      const float printed = own * f.ink.keeps[c][i] + f.ink.color[c][i];
      draped.color[c] = family.isForeign ? fate->lintColor[c] : clamp01(mix(own, printed, inked));
      draped.opening[c] = -kOpeningPerMm * shade * uphillMm[c][i];
    }
  }
}

DrapedPatch Draper::drape(const Patch& patch,
                          const std::function<void(const Sites&)>& onSites) const {
  DrapedPatch draped{grow(patch, ground), {}};
  const std::vector<Fate> fates(draped.fibres.begin(), draped.fibres.end());
  std::vector<std::pair<const Fate*, FibrePoint*>> points;
  for (std::size_t i = 0; i < fates.size(); ++i)
    for (FibrePoint& point : draped.fibres[i].points) points.emplace_back(&fates[i], &point);
  for (std::size_t first = 0; first < points.size(); first += kBatch) {
    const Owned batch(&points[first], std::min<std::size_t>(kBatch, points.size() - first));
    const Batch3 uphillMm = patch.family->clings ? cling(batch) : Batch3{};
    std::vector<Vector3d> placesMm;
    for (const auto& [fate, point] : batch) placesMm.emplace_back(point->placeMm.cast<double>());
    const Sites sites = ground.surface.sitesNear(placesMm);
    settle(*patch.family, batch, sites, uphillMm, draped.points);
    if (onSites) onSites(sites);
  }
  return draped;
}

}  // namespace feltbake
