#include "finish/albedo.hpp"

#include "base/widest.hpp"
#include "felt/ramp.hpp"
#include "finish/material.hpp"

namespace feltbake {
namespace {

// All of this file's constants were chosen by eye. First, what each does to the dye in each
// channel.
constexpr LinearColor kCementStain = {0.0F, 0.6F, 0.35F};
constexpr LinearColor kDyeLot = {0.045F, -0.025F, 0.07F};
constexpr LinearColor kGapDye = {0.045F, 0.045F, 0.06F};
/// And more in optic yellow, as the blue light that drives its glow is spent near the top.
constexpr LinearColor kOpticGapDye = {0.011F, 0.094F, 0.044F};
constexpr LinearColor kGlueTan = {0.0F, 0.12F, 0.22F};
constexpr float kDyePerMottle = 0.06F;
/// Linear colour of what gathers in the seam.
constexpr LinearColor kGrime = {0.2F, 0.15F, 0.075F};

/// `color` with more dye (`amount` > 0) or less: about color^(1 + amount). White stays white.
float dyed(float color, float amount) {
  constexpr float kLeastDye = 0.05F;
  return color / (color + (1 - color) * std::max(1 + amount, kLeastDye));
}

/// The eye sees a shift of hue less in a strong colour, and dye lots match as well as it can tell.
float dyeLotOf(const SrgbColor& color, int c) {
  constexpr float kInWeakColors = 0.25F;
  constexpr Ramp kStrongChroma = {0.42F, 0.53F};
  const auto [least, most] = std::minmax_element(color.begin(), color.end());
  return kDyeLot[c] * mix(kInWeakColors, 1.0F, kStrongChroma(static_cast<float>(*most - *least)));
}

/// Light that goes into a gap between tufts meets more dye before it is out again.
float gapDyeOf(const SrgbColor& color, int c) {
  constexpr Ramp kYellow = {0.2F, 0.4F};
  constexpr Ramp kNotOrange = {-0.1F, -0.02F};
  const auto [red, green, blue] = color;
  return kGapDye[c] + kOpticGapDye[c] * kYellow(static_cast<float>(std::min(red, green) - blue)) *
                          kNotOrange(static_cast<float>(green - red));
}

/// Channel `c` of the felt before it is printed.
Batch dyedFelt(const Config& config, const Fields& f, int c) {
  constexpr Ramp kStainFadesMm = {-0.3F, 1.1F};  // from the putty's edge
  constexpr float kUsualStain = 0.3F;
  constexpr float kStainPerLot = 0.45F;
  constexpr float kStainPerPatch = 0.3F;
  constexpr float kGapsFilledByWater = 1.5F;
  constexpr std::array<float, 2> kGapRange = {-1.2F, 1.4F};
  const auto color = static_cast<float>(linearFromSrgb(config.felt.color[c]));
  const auto mottle = static_cast<float>(config.felt.mottle);
  const float lot = dyeLotOf(config.felt.color, c);
  const float gapDye = gapDyeOf(config.felt.color, c);
  Batch felt;
  for (int i = 0; i < kBatch; ++i) {
    const float stain = (1 - kStainFadesMm(f.putty.edgeMm[i])) *
                        clamp01(kUsualStain + kStainPerLot * f.dyeLot[i] +
                                kStainPerPatch * (f.mottle[i] + f.tufts[i]));
    const float gap =
        std::clamp(f.hollow[i] / (1 + kGapsFilledByWater * f.water[i]), kGapRange[0], kGapRange[1]);
    const float uneven = kDyePerMottle * f.mottle[i] + gapDye * gap + lot * f.dyeLot[i];
    felt[i] = dyed(color * (1 - f.feltColor[3][i]) + f.feltColor[c][i],
                   mottle * uneven + kCementStain[c] * f.stained * stain);
  }
  return felt;
}

/// Fading, dirt and water, which come after all else.
class Patina {
 public:
  Patina(const Config& config, const Fields& fields)
      : f_(fields), dirt_(linearFromSrgb(config.wear.dirtColor)) {
    constexpr LinearColor kToGrey = {0.2F, 0.55F, 0.1F};
    const LinearColor felt = linearFromSrgb(config.felt.color);
    bleached_ = kToGrey[0] * felt[0] + kToGrey[1] * felt[1] + kToGrey[2] * felt[2];
  }

  [[nodiscard]] float faded(float color, int i) const {
    constexpr float kWhenFaded = 0.11F;
    constexpr float kWhenBald = 0.16F;
    return mix(color, bleached_, kWhenFaded * f_.wear.faded[i] + kWhenBald * f_.wear.bald[i]);
  }

  /// Dirt is rubbed onto the tops of tufts.
  [[nodiscard]] float soiled(float color, int c, int i) const {
    constexpr float kPerHollow = 0.2F;
    constexpr float kPerSpeck = 0.12F;
    return wetted(
        mix(color, dirt_[c],
            clamp01(f_.wear.dirt[i] * (1 - kPerHollow * f_.hollow[i] + kPerSpeck * f_.specks[i]))),
        f_.water[i]);
  }

 private:
  const Fields& f_;
  LinearColor dirt_;
  float bleached_;
};

}  // namespace

void computeAlbedo(const Config& config, const Fields& fields, Batch4& out) {
  constexpr float kDyePerPore = 2.6F;
  constexpr float kFibresInGlue = 0.25F;
  constexpr Ramp kFibresInGlueMm = {-0.4F, 0.05F};
  withWidestVectors([&] {
    const Fields& f = fields;
    const Putty& p = f.putty;
    const Patina patina(config, f);
    const LinearColor puttyColor = linearFromSrgb(config.seam.color);
    for (int c = 0; c < 3; ++c) {
      const Batch plain = dyedFelt(config, f, c);
      const float grime = mix(kGrime[c], puttyColor[c], square(square(puttyColor[2])));
      for (int i = 0; i < kBatch; ++i) {
        const float felt = patina.faded(plain[i] * f.ink.keeps[c][i] + f.ink.color[c][i], i);
        float putty = dyed(puttyColor[c], kDyePerMottle * (f.mottle[i] + f.specks[i]) +
                                              kGlueTan[c] * (f.dyeLot[i] + f.tan) +
                                              kDyePerPore * f.wear.pores[i]);
        putty = mix(putty, std::min(putty, grime), f.wear.grime[i]);
        // Fibres lie in the glue at its edge.
        putty = mix(putty, putty * felt, kFibresInGlue * kFibresInGlueMm(p.edgeMm[i]));
        out[c][i] = patina.soiled(mix(felt, putty, p.cover[i]), c, i);
      }
    }
    for (int c = 0; c < 3 && f.own; ++c) {
      for (int i = 0; i < kBatch; ++i)
        out[c][i] = mix(out[c][i], f.own->bareColor[c][i], f.own->bare[i]);
    }
    out[3].fill(1);
  });
}

FibreColors computeFibreColors(const Config& config, const Fields& fields) {
  return withWidestVectors([&] {
    const Patina patina(config, fields);
    const Ink& ink = fields.ink;
    FibreColors colors;
    for (int c = 0; c < 3; ++c) {
      const Batch plain = dyedFelt(config, fields, c);
      for (int i = 0; i < kBatch; ++i) {
        colors.plain[c][i] = patina.soiled(patina.faded(plain[i], i), c, i);
        colors.inked[c][i] =
            patina.soiled(patina.faded(plain[i] * ink.keeps[c][i] + ink.color[c][i], i), c, i);
      }
    }
    return colors;
  });
}

}  // namespace feltbake
