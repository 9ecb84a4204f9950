// Roots the loft's fibres, lets them cling, and drapes them over the felt.
#include "fibres/loft.hpp"

#include "base/limits.hpp"
#include "base/threads.hpp"
#include "base/vector.hpp"
#include "fibres/loft_shapes.hpp"
#include "finish/albedo.hpp"

namespace feltbake {
namespace {

// All chosen by eye, against photographs.

/// Roots tried for each that an average place takes: the most that a shaggy place can want.
constexpr double kCandidates = 3.5;
constexpr double kDetailMm = 0.25;
/// How far a point slides up the slope of the tufts' field, in squares of that field's spacing.
constexpr double kCling = 0.032;

enum class Habit { felt, fringe, dirt };

struct Family {
  Bunch (*shape)(Random&, const Growth&);
  Habit habit;
  double share;       ///< roots for each of loft.perCm2
  double patchiness;  ///< deviation of the logarithm of its density
  double perFluff;    ///< how many times more wear brings
};

constexpr std::array<Family, 6> kFamilies = {{
    {looseFibre, Habit::felt, 0.46, 0.7, 0.4},
    {shortEnd, Habit::felt, 0.5, 0.45, 0},
    {wisp, Habit::felt, 0.0012, 1.1, 2.6},
    {tuft, Habit::felt, 0.0035, 1.1, 3},
    {fringe, Habit::fringe, 0.075, 1.0, 1},
    {lint, Habit::dirt, 0.002, 0.8, 0},
}};

/// Linear colours of what a court and a bag leave on a ball.
constexpr std::array<std::array<float, 3>, 4> kLintColors = {
    {{0.05F, 0.04F, 0.03F}, {0.2F, 0.1F, 0.03F}, {0.03F, 0.04F, 0.07F}, {0.3F, 0.22F, 0.07F}}};

struct Fibre {
  std::size_t first, count;  ///< among the points of its patch
  float widthMm;
  float overhangMm;  ///< how far over the putty it may reach
  float inkedMm;     ///< ink reached the parts of it that are lower than this
  float soiled;
  std::optional<std::array<float, 3>> ownColor;
};

/// What grew from one batch of roots.
struct Patch {
  std::vector<Fibre> fibres;
  std::vector<Direction> placesMm;  ///< beside the nominal surface
  std::vector<Direction> normals;   ///< at their roots
  std::vector<float> heightsMm;
  std::vector<float> clings;
  std::vector<LoftPoint> points;
  std::vector<GrownLoft::Spot> spots;
};

template <class Integer>
Integer quantize(float value, float low, float high) {
  return static_cast<Integer>(std::floor(std::clamp(value, low, high) + 0.5F));
}

class Grower {
 public:
  Grower(const Config& config, const Surface& surface, const Artwork& artwork,
         const TexelGrid& grid)
      : config_(config),
        surface_(surface),
        grid_(grid),
        felt_(config, surface, artwork, kDetailMm),
        tufts_({config.seed, surface.facts.periodMm}),
        character_(config.seed) {}

  [[nodiscard]] Patch grow(const Family& family, std::uint64_t first, int count) const {
    Patch patch;
    root(family, first, count, patch);
    patch.points.resize(patch.placesMm.size());
    patch.spots.resize(patch.placesMm.size());
    std::vector<const Fibre*> owners;
    for (const Fibre& fibre : patch.fibres) owners.insert(owners.end(), fibre.count, &fibre);
    for (std::size_t start = 0; start < owners.size(); start += kBatch) {
      const std::size_t size = std::min<std::size_t>(kBatch, owners.size() - start);
      cling(patch, start, size);
      drape(patch, start, {&owners[start], size});
    }
    return patch;
  }

 private:
  void root(const Family& family, std::uint64_t first, int count, Patch& patch) const {
    std::vector<Random> randoms;
    std::vector<Direction> roots;
    for (int i = 0; i < count; ++i) {
      Random& random = randoms.emplace_back(randomFor(config_.seed, Stream::loft, first + i));
      roots.push_back(family.habit == Habit::fringe ? besideSeam(random)
                                                    : surface_.randomPointMm(random));
    }
    const Sites sites = surface_.sitesNear(roots);
    const Fields f = felt_.evaluate(sites);
    for (int i = 0; i < count; ++i) {
      if (randoms[i].uniform() * kCandidates < abundance(family, f, i))
        plant(family, sites, f, i, randoms[i], patch);
    }
  }

  [[nodiscard]] Direction besideSeam(Random& random) const {
    const std::uint64_t place = random.bits();
    const double offsetMm = config_.seam.widthMm / 2 + random.uniform(0.15, 0.85);
    return surface_.seams()->pointBesideMm(place, random.uniform() < 0.5 ? -offsetMm : offsetMm);
  }

  /// Against the family's share.
  [[nodiscard]] static double abundance(const Family& family, const Fields& f, int i) {
    // Log-normal, with a mean of 1.
    const double field =
        family.habit == Habit::dirt ? f.hue[i] : 0.75 * f.shag[i] + 0.65 * f.wisps[i];
    const double patchy = portable::exp(family.patchiness * (field - family.patchiness / 2));
    const double grows = std::min(2.0 * f.density[i], 1.0) * clamp01(f.napScale[i] * 1.6F);
    if (family.habit == Habit::dirt) return patchy * grows * (0.5 + 3 * f.wear.dirt[i]) / 1.5;
    // The press that prints a ball lays its fibres flat, until play lifts them.
    const double pressed = f.ink.coverage[i] * (0.5 - 0.4 * f.wear.fluff[i]);
    return patchy * grows * (1 - pressed) * (1 + family.perFluff * f.wear.fluff[i]) *
           (1 - 0.35 * f.water[i]);
  }

  void plant(const Family& family, const Sites& sites, const Fields& f, int i, Random& random,
             Patch& patch) const {
    const Vector normal = vectorAt(sites.normal, i);
    const Vector forward =
        vectorAt(sites.east, i) * f.lay[0][i] + vectorAt(sites.north, i) * f.lay[1][i];
    // Beside the seam the lay follows it, so the way across is square to the lay.
    const Vector left = normal.cross(forward) * (f.seamDistanceMm[i] > 0 ? -1 : 1);
    const double fluff = f.wear.fluff[i];
    const double matted = 1 - 0.55 * f.wear.dirt[i];
    const Growth growth{config_.loft.lengthMm,
                        config_.loft.heightMm * character_.teased *
                            std::min<double>(f.napScale[i], 1.2) * (1 + 0.9 * fluff) * matted *
                            portable::exp(0.3 * f.shag[i]),
                        clamp01(config_.felt.lay * character_.combed * (1.4 + 0.5 * f.mottle[i]))};
    const auto cling =
        static_cast<float>(config_.loft.cling * (1 + 0.3 * fluff + 1.3 * f.water[i]));
    for (const Path& path : family.shape(random, growth)) {
      Fibre& fibre = patch.fibres.emplace_back(describe(family, path, f, i, random));
      fibre.first = patch.placesMm.size();
      for (const auto& [x, y, z] : path) {
        patch.placesMm.push_back(toArray(vectorAt(sites.positionMm, i) + forward * x + left * y));
        patch.normals.push_back(toArray(normal));
        patch.heightsMm.push_back(static_cast<float>(z));
        patch.clings.push_back(family.habit == Habit::felt ? cling : 0);
      }
    }
  }

  [[nodiscard]] Fibre describe(const Family& family, const Path& path, const Fields& f, int i,
                               Random& random) const {
    const double widthMm =
        config_.nap.strandWidthMm * (0.5 + 0.27 * std::min(random.exponential(), 4.0));
    const bool bridges =
        family.habit != Habit::felt || random.uniform() < 0.1 + 0.1 * f.wear.fluff[i];
    const double overhangMm =
        bridges ? kNoSeamMm : 0.4 * random.exponential() * portable::exp(0.9 * f.wisps[i]);
    const bool missesInk = random.uniform() < 0.1 + 0.6 * f.wear.fluff[i];
    Fibre fibre{0,
                path.size(),
                static_cast<float>(widthMm),
                static_cast<float>(overhangMm),
                missesInk ? -1 : 0.7F,
                static_cast<float>(random.uniform()),
                {}};
    if (family.habit == Habit::dirt) {
      const bool isCrumb = path.size() <= 3 && random.uniform() < 0.8;
      fibre.widthMm *=
          static_cast<float>(isCrumb ? 1.5 + 2 * std::min(random.exponential(), 4.0) : 0.9);
      fibre.ownColor = kLintColors[random.bits() % kLintColors.size()];
    }
    return fibre;
  }

  /// Slides points up the slopes of the tufts' field, so that fibres gather in webs and knots.
  /// Points in the nap are held by it, and the highest have nothing to cling to.
  void cling(Patch& patch, std::size_t start, std::size_t size) const {
    constexpr float kProbeMm = 0.25F;
    Batch3 at{};
    std::array<Batch3, 2> axes{};
    for (std::size_t i = 0; i < size; ++i) {
      const Vector normal = toVector(patch.normals[start + i]);
      const Vector across = normal.unitOrthogonal();
      const Vector along = normal.cross(across);
      for (int c = 0; c < 3; ++c) {
        at[c][i] = static_cast<float>(patch.placesMm[start + i][c]);
        axes[0][c][i] = static_cast<float>(across[c]);
        axes[1][c][i] = static_cast<float>(along[c]);
      }
    }
    const auto potential = [&](const Batch3& pointsMm) {
      Batch sum = tufts_.wisps(pointsMm);
      const Batch tufts = tufts_.tufts(pointsMm);
      for (int i = 0; i < kBatch; ++i)
        sum[i] = static_cast<float>(
            kCling * (0.35 * square(kWispMm) * sum[i] + 1.25 * square(kTuftMm) * tufts[i]));
      return sum;
    };
    const Batch here = potential(at);
    for (const Batch3& axis : axes) {
      const Batch beside = potential(shifted(at, axis, kProbeMm));
      for (std::size_t i = 0; i < size; ++i) {
        const float freedom = 0.55F + 0.75F * clamp01(patch.heightsMm[start + i] / 0.6F) -
                              0.9F * smoothstep(0.7F, 1.8F, patch.heightsMm[start + i]);
        const float slideMm = (beside[i] - here[i]) / kProbeMm * freedom * patch.clings[start + i];
        for (int c = 0; c < 3; ++c) patch.placesMm[start + i][c] += axis[c][i] * slideMm;
      }
    }
  }

  void drape(Patch& patch, std::size_t start, std::span<const Fibre*> owners) const {
    const Sites sites = surface_.sitesNear({&patch.placesMm[start], owners.size()});
    const Fields f = felt_.evaluate(sites, /*needsLay=*/false);
    const Spots spots = grid_.locate(sites);
    const FibreColors colors = computeFibreColors(config_, f);
    const LinearColor dirt = linearFromSrgb(config_.wear.dirtColor);
    const bool repeats = surface_.facts.periodMm > 0;
    const Direction centreMm = surface_.facts.centreMm;
    for (int i = 0; i < static_cast<int>(owners.size()); ++i) {
      const Fibre& fibre = *owners[i];
      float heightMm = patch.heightsMm[start + i];
      if (heightMm > 0)
        heightMm *= std::clamp(1 + 0.36F * f.tufts[i] + 0.2F * f.wisps[i], 0.3F, 1.6F);
      // Over the putty nothing hides a fibre, and it is held up by the felt's edge.
      heightMm = mix(heightMm, std::max(heightMm, 0.12F), f.putty.cover[i]);
      // On a surface that repeats, sites wrap, and a fibre must not.
      const Vector footMm =
          repeats ? toVector(patch.placesMm[start + i]) : vectorAt(sites.positionMm, i);
      const Vector placeMm = footMm + vectorAt(sites.normal, i) * (f.footingMm(i) + heightMm);
      const float inked = 1 - smoothstep(0.6F * fibre.inkedMm - 0.4F, fibre.inkedMm, heightMm);
      // Dirt is picked up by the tips of tufts.
      const float soiled = clamp01(f.wear.dirt[i] * fibre.soiled *
                                   smoothstep(-0.1F, 0.5F, heightMm) * (1.0F + 0.4F * f.wisps[i]));
      const bool isCut = f.putty.edgeMm[i] < -fibre.overhangMm ||
                         (f.density[i] < 0.05F && f.putty.edgeMm[i] > 0.3F);

      LoftPoint& point = patch.points[start + i];
      const Vector normal = (vectorAt(sites.normal, i) - vectorAt(sites.east, i) * f.slope[0][i] -
                             vectorAt(sites.north, i) * f.slope[1][i])
                                .normalized();
      float brightness = 0;
      for (int c = 0; c < 3; ++c) {
        point.positionMm[c] = static_cast<float>(placeMm[c] - centreMm[c]);
        point.normal[c] = quantize<std::int8_t>(127 * static_cast<float>(normal[c]), -127, 127);
        const float color =
            mix(mix(colors.plain[c][i], colors.inked[c][i], fibre.inkedMm > 0 ? inked : 0), dirt[c],
                soiled);
        point.color[c] = quantize<std::uint8_t>(
            255 * std::sqrt(fibre.ownColor ? (*fibre.ownColor)[c] : color), 0, 255);
        brightness += color / std::max(3 * colors.plain[c][i], 1e-3F);
      }
      const float shown = isCut ? 0 : smoothstep(-0.15F, 0.04F, heightMm);
      point.sky = f.own ? quantize<std::uint8_t>(255 * f.own->openness[i], 0, 255) : 255;
      point.height = quantize<std::uint8_t>(heightMm / kLoftHeightStepMm, 0, 255);
      point.width = quantize<std::uint8_t>(fibre.widthMm * shown / kLoftWidthStepMm, 0, 255);
      patch.spots[start + i] = {spots.x[i], spots.y[i], spots.widthMm[i], spots.heightMm[i],
                                fibre.ownColor ? 0 : fibre.widthMm * shown * clamp01(brightness)};
    }
  }

  const Config& config_;
  const Surface& surface_;
  const TexelGrid& grid_;
  FeltModel felt_;
  TuftField tufts_;
  Character character_;
};

/// The patches' fibres in random order, without the ends of each that do not show.
GrownLoft shuffle(const std::vector<Patch>& patches, Random random) {
  std::vector<std::pair<const Patch*, const Fibre*>> order;
  std::size_t points = 0;
  for (const Patch& patch : patches) {
    for (const Fibre& fibre : patch.fibres) order.emplace_back(&patch, &fibre);
    points += patch.points.size();
  }
  for (std::size_t i = order.size(); i > 1; --i) std::swap(order[i - 1], order[random.bits() % i]);
  GrownLoft grown;
  grown.loft.points.reserve(points);
  grown.spots.reserve(points);
  for (const auto& [patch, fibre] : order) {
    std::size_t first = fibre->first;
    std::size_t last = first + fibre->count - 1;
    while (first < last && patch->points[first].width + patch->points[first + 1].width == 0)
      ++first;
    while (first < last && patch->points[last].width + patch->points[last - 1].width == 0) --last;
    if (first == last) continue;
    grown.loft.pointCounts.push_back(static_cast<std::uint8_t>(last - first + 1));
    grown.loft.points.insert(grown.loft.points.end(), &patch->points[first],
                             &patch->points[last] + 1);
    grown.spots.insert(grown.spots.end(), &patch->spots[first], &patch->spots[last] + 1);
  }
  return grown;
}

}  // namespace

GrownLoft growLoft(const Config& config, const Surface& surface, const Artwork& artwork,
                   const TexelGrid& grid) {
  const double roots =
      std::min<double>(config.loft.perCm2 * surface.facts.areaMm2 / 100, limits::kLoftRoots);
  struct Job {
    const Family* family;
    std::uint64_t first;
    int count;
  };
  std::vector<Job> jobs;
  for (const Family& family : kFamilies) {
    if (family.habit == Habit::fringe && surface.seams() == nullptr) continue;
    const double dirt =
        config.loft.lint * (1 + 30 * config.wear.amount * std::min(config.wear.dirt, 1.0));
    const auto count = static_cast<int>(roots * family.share * kCandidates *
                                        (family.habit == Habit::dirt ? dirt : 1));
    const auto stream = static_cast<std::uint64_t>(&family - kFamilies.data()) << 32;
    for (int first = 0; first < count; first += kBatch)
      jobs.push_back(
          {&family, stream | static_cast<std::uint64_t>(first), std::min(kBatch, count - first)});
  }
  const Grower grower(config, surface, artwork, grid);
  std::vector<Patch> patches(jobs.size());
  forEachIndex(jobs.size(), [&](std::size_t i) {
    Patch grown = grower.grow(*jobs[i].family, jobs[i].first, jobs[i].count);
    patches[i].fibres = std::move(grown.fibres);
    patches[i].points = std::move(grown.points);
    patches[i].spots = std::move(grown.spots);
  });
  return shuffle(patches, randomFor(config.seed, Stream::loftOrder));
}

float meanHeightMm(const Loft& loft) {
  std::uint64_t sum = 0;
  for (const LoftPoint& point : loft.points) sum += point.height;
  return static_cast<float>(sum) * kLoftHeightStepMm /
         static_cast<float>(std::max<std::size_t>(loft.points.size(), 1));
}

}  // namespace feltbake
