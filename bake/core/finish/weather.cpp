// Constants were chosen by eye, against photographs.
#include "finish/weather.hpp"

#include "base/widest.hpp"
#include "felt/nap_size.hpp"
#include "felt/ramp.hpp"

namespace feltbake {
namespace {

/// Of wear.amount, as a place feels it.
constexpr Ramp kFluffs = {0, 0.75F};
constexpr Ramp kBalds = {0.68F, 1.25F};
/// How much taller fully fluffed nap stands, in units of nap.heightMm.
constexpr float kFluffGrowth = 0.9F;

/// Layers of dirt hide each other.
float coverOf(float soil) {
  return soil / (1 + soil);
}

void wearFelt(const WearConfig& config, const WearOrder& order, Wear& wear) {
  constexpr float kFluffInShelter = 0.4F;
  constexpr float kFading = 0.8F;
  const auto amount = static_cast<float>(config.amount);
  const auto soil = static_cast<float>(config.amount * config.dirt);
  for (int i = 0; i < kBatch && amount > 0; ++i) {
    const float rubbed = amount * order.rubbed[i];
    wear.bald[i] = kBalds(rubbed) * order.exposed[i];
    wear.fluff[i] =
        kFluffs(rubbed) * (1 - wear.bald[i]) * mix(kFluffInShelter, 1.0F, order.exposed[i]);
    wear.faded[i] = clamp01(kFading * rubbed);
    wear.dirt[i] = coverOf(soil * order.soiled[i]);
  }
}

void soilPutty(const Config& config, const Putty& putty, Wear& wear) {
  constexpr Ramp kPoreShows = {-0.5F, 0.9F};
  constexpr float kPoresPerSoil = 2.5F;
  constexpr float kMostFromSoil = 0.9F;
  constexpr float kGrimeWhenNew = 0.45F;
  constexpr float kGrimeFromPlay = 3.6F;
  const auto soil = static_cast<float>(config.wear.amount * config.wear.dirt);
  const auto porosity = static_cast<float>(config.seam.pores);
  const float broughtOut = std::min(kPoresPerSoil * soil, kMostFromSoil);
  const float grime = kGrimeWhenNew + kGrimeFromPlay * coverOf(2 * soil);
  for (int i = 0; i < kBatch; ++i) {
    wear.pores[i] = std::max(clamp01(porosity * kPoreShows(putty.poreOrder[i] + broughtOut)),
                             porosity * putty.hairlines[i]);
    wear.grime[i] = coverOf(grime * putty.grimeOrder[i]);
  }
}

/// Water lies in patches, which join up as there is more of it.
void wet(float amount, const WearOrder& order, Batch& water) {
  constexpr float kMean = 1.1F;
  constexpr float kSpreadWhenDamp = 0.82F;
  constexpr float kSpreadWhenSoaked = 0.12F;
  const float spread = mix(kSpreadWhenDamp, kSpreadWhenSoaked, amount);
  for (int i = 0; i < kBatch; ++i) water[i] = clamp01(amount * (kMean + spread * order.wetted[i]));
}

/// How deep the gaps between tufts are. A matted place is even; wet and loose fibres both gather.
float tuftedAt(float mottle, const Structure& s, const Weathered& w, int i) {
  constexpr float kUsual = 0.85F;
  constexpr float kPerShag = 0.4F;
  constexpr std::array<float, 2> kRange = {0.2F, 1.6F};
  constexpr float kPerWater = 0.7F;
  constexpr float kPerFluff = 0.3F;
  return mottle * std::clamp(kUsual + kPerShag * s.shag[i], kRange[0], kRange[1]) +
         kPerWater * w.water[i] + kPerFluff * w.wear.fluff[i];
}

float densityAt(float mottle, float clumps, const Structure& s, const Weathered& w, int i) {
  constexpr float kPerClump = 0.055F;
  constexpr float kPerShag = 0.025F;
  constexpr float kLostWhenBald = 0.85F;
  constexpr Ramp kEndsMm = {-0.6F,
                            0.15F};  // from the putty's edge, which tufts and the lip overhang
  constexpr float kTuftOverhangMm = 0.16F;
  constexpr float kLipOverhangMm = 0.3F;
  constexpr float kLipOverhangsFrom = 0.3F;
  const float edgeMm = s.putty.edgeMm[i] - kTuftOverhangMm * w.hollow[i] +
                       kLipOverhangMm * std::max(s.lip[i] - kLipOverhangsFrom, 0.0F);
  return clamp01(0.5F + kPerClump * clumps + kPerShag * mottle * s.shag[i]) *
         (1 - kLostWhenBald * w.wear.bald[i]) * s.densityScale[i] * kEndsMm(edgeMm);
}

float napScaleAt(float clumps, const Structure& s, const Weathered& w, int i) {
  constexpr Ramp kRollsDownMm = {-0.4F, 1.8F};  // to the putty
  constexpr float kAtEdge = 0.5F;
  constexpr float kPerLip = 0.28F;
  constexpr std::array<float, 2> kEdgeRange = {0.15F, 1.3F};
  constexpr float kPerClump = 0.14F;
  constexpr float kLostWhenBald = 0.6F;
  constexpr float kLostWhenWet = 0.45F;
  constexpr float kLostWhenDirty = 0.2F;
  const float atEdge = std::clamp(kAtEdge + kPerLip * s.lip[i], kEdgeRange[0], kEdgeRange[1]);
  return mix(atEdge, 1.0F, kRollsDownMm(s.putty.edgeMm[i])) * s.heightScale[i] *
         (1 + kPerClump * clumps + kFluffGrowth * w.wear.fluff[i]) *
         (1 - kLostWhenBald * w.wear.bald[i]) * (1 - kLostWhenWet * w.water[i]) *
         (1 - kLostWhenDirty * w.wear.dirt[i]);
}

}  // namespace

float tallestNapScale(const Config& config) {
  constexpr double kTallestTuft = 1.3;
  constexpr double kFirstFluffedAt = 0.4;  // of wear.amount
  return static_cast<float>(kTallestTuft +
                            kFluffGrowth * smoothstep(0.0, kFirstFluffedAt, config.wear.amount));
}

Weathered weather(const Config& config, bool isDisplaced, const Structure& s) {
  constexpr float kKneading = 1.3F;  // play makes the whole cover lumpier
  constexpr float kBaldSinksMm = 0.25F;
  const auto mottle = static_cast<float>(config.felt.mottle);
  const float tallest = tallestNapScale(config);
  const float kneaded = 1 + kKneading * kFluffs(static_cast<float>(config.wear.amount));
  // A ball's size is that of its felt, so the nap is sunk into it.
  const float liftMm =
      isDisplaced ? 0 : napSinkOf(config) * static_cast<float>(napThicknessMm(config));
  return withWidestVectors([&] {
    Weathered out;
    wearFelt(config.wear, s.order, out.wear);
    soilPutty(config, s.putty, out.wear);
    wet(static_cast<float>(config.wetAmount), s.order, out.water);
    for (int i = 0; i < kBatch; ++i) {
      const float clumps = s.clumps[i] * tuftedAt(mottle, s, out, i);
      out.hollow[i] = -clumps * (1 - s.putty.cover[i]);
      out.density[i] = densityAt(mottle, clumps, s, out, i);
      out.napScale[i] = std::clamp(napScaleAt(clumps, s, out, i), kShortestNapScale, tallest);
      out.heightMm[i] = s.seamHeightMm[i] + kneaded * s.lumpsMm[i] + liftMm * out.napScale[i] -
                        kBaldSinksMm * out.wear.bald[i];
      out.slope[0][i] = s.seamSlope[0][i] + kneaded * s.lumpSlope[0][i];
      out.slope[1][i] = s.seamSlope[1][i] + kneaded * s.lumpSlope[1][i];
    }
    return out;
  });
}

/// Ink comes off the tops of tufts first, and never takes on the putty.
Batch inkLeft(const Config& config, const Structure& s, const Weathered& weathered) {
  constexpr float kHoldsWhenNew = 5.4F;  // in deviations of WearOrder::unprinted
  constexpr float kHoldsWhenWornOut = -1.7F;
  constexpr float kHoldsPerHollow = 0.5F;
  constexpr float kPerSpeck = 0.2F;
  constexpr Ramp kComesOff = {-0.9F, 0.9F};
  constexpr float kMostLost = 0.92F;
  const float holds =
      mix(kHoldsWhenNew, kHoldsWhenWornOut, std::sqrt(static_cast<float>(config.wear.amount)));
  Batch left;
  for (int i = 0; i < kBatch; ++i) {
    const float lost = kComesOff(s.order.unprinted[i] - kHoldsPerHollow * weathered.hollow[i] +
                                 kPerSpeck * s.specks[i] - holds);
    left[i] = (1 - kMostLost * lost) * (1 - s.putty.cover[i]);
  }
  return left;
}

}  // namespace feltbake
