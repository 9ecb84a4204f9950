#include "finish/albedo.hpp"

#include "base/widest.hpp"
#include "felt/material.hpp"

namespace feltbake {
namespace {

// What each does to the dye in each channel; chosen by eye.
constexpr LinearColor kCementStain = {0.0F, 0.6F, 0.35F};
constexpr LinearColor kDyeLot = {0.045F, -0.025F, 0.07F};
constexpr LinearColor kGapDye = {0.045F, 0.045F, 0.06F};
/// And more in optic yellow, as the blue light that drives its glow is spent near the top.
constexpr LinearColor kOpticGapDye = {0.011F, 0.094F, 0.044F};
constexpr LinearColor kGlueTan = {0.0F, 0.12F, 0.22F};
/// Linear colour of what gathers in the seam.
constexpr LinearColor kGrime = {0.2F, 0.15F, 0.075F};

/// `color` with more dye (`amount` > 0) or less: about color^(1 + amount). White stays white.
float dyed(float color, float amount) {
  return color / (color + (1 - color) * std::max(1 + amount, 0.05F));
}

/// Channel `c` of the felt before it is printed.
Batch dyedFelt(const Config& config, const Fields& f, int c) {
  const auto color = static_cast<float>(linearFromSrgb(config.felt.color[c]));
  const auto mottle = static_cast<float>(config.felt.mottle);
  // The eye sees a shift of hue less in a strong colour, and real dye lots match as well as it can
  // tell.
  const auto [least, most] =
      std::minmax_element(config.felt.color.begin(), config.felt.color.end());
  const float lot =
      kDyeLot[c] * mix(0.25F, 1.0F, smoothstep(0.42F, 0.53F, static_cast<float>(*most - *least)));
  const auto [red, green, blue] = config.felt.color;
  const double isOptic =
      smoothstep(0.2, 0.4, std::min(red, green) - blue) * smoothstep(-0.1, -0.02, green - red);
  const float gap = kGapDye[c] + kOpticGapDye[c] * static_cast<float>(isOptic);
  Batch felt;
  for (int i = 0; i < kBatch; ++i) {
    const float stain = (1 - smoothstep(-0.3F, 1.1F, f.putty.edgeMm[i])) *
                        clamp01(0.3F + 0.45F * f.hue[i] + 0.3F * f.mottle[i] + 0.3F * f.tufts[i]);
    // Light that goes into a gap between tufts meets more dye before it is out again.
    const float uneven = 0.06F * f.mottle[i] +
                         gap * std::clamp(f.hollow[i] / (1 + 1.5F * f.water[i]), -1.2F, 1.4F) +
                         lot * f.hue[i];
    felt[i] = dyed(color * (1 - f.feltColor[3][i]) + f.feltColor[c][i],
                   mottle * uneven + kCementStain[c] * f.stained * stain);
  }
  return felt;
}

/// Fading, dirt and water, which come after all else.
class Weather {
 public:
  Weather(const Config& config, const Fields& fields)
      : f_(fields), dirt_(linearFromSrgb(config.wear.dirtColor)) {
    const LinearColor felt = linearFromSrgb(config.felt.color);
    bleached_ = 0.2F * felt[0] + 0.55F * felt[1] + 0.1F * felt[2];
  }

  [[nodiscard]] float faded(float color, int i) const {
    return mix(color, bleached_, 0.11F * f_.wear.faded[i] + 0.16F * f_.wear.bald[i]);
  }

  /// Dirt is rubbed onto the tops of tufts.
  [[nodiscard]] float soiled(float color, int c, int i) const {
    return wetted(mix(color, dirt_[c],
                      clamp01(f_.wear.dirt[i] * (1 - 0.2F * f_.hollow[i] + 0.12F * f_.specks[i]))),
                  f_.water[i]);
  }

 private:
  const Fields& f_;
  LinearColor dirt_;
  float bleached_;
};

}  // namespace

void computeAlbedo(const Config& config, const Fields& fields, Batch4& out) {
  withWidestVectors([&] {
    const Fields& f = fields;
    const Putty& p = f.putty;
    const Weather weather(config, f);
    const LinearColor puttyColor = linearFromSrgb(config.seam.color);
    for (int c = 0; c < 3; ++c) {
      const Batch plain = dyedFelt(config, f, c);
      const float grime = mix(kGrime[c], puttyColor[c], square(square(puttyColor[2])));
      for (int i = 0; i < kBatch; ++i) {
        const float felt = weather.faded(plain[i] * f.ink.keeps[c][i] + f.ink.color[c][i], i);
        float putty = dyed(puttyColor[c], 0.06F * f.mottle[i] + 0.06F * f.specks[i] +
                                              kGlueTan[c] * (f.hue[i] + f.tan) + 2.6F * p.pores[i]);
        putty = mix(putty, std::min(putty, grime), p.grime[i]);
        // Fibres lie in the glue at its edge.
        putty = mix(putty, putty * felt, 0.25F * smoothstep(-0.4F, 0.05F, p.edgeMm[i]));
        out[c][i] = weather.soiled(mix(felt, putty, p.cover[i]), c, i);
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
    const Weather weather(config, fields);
    const Ink& ink = fields.ink;
    FibreColors colors;
    for (int c = 0; c < 3; ++c) {
      const Batch plain = dyedFelt(config, fields, c);
      for (int i = 0; i < kBatch; ++i) {
        colors.plain[c][i] = weather.soiled(weather.faded(plain[i], i), c, i);
        colors.inked[c][i] =
            weather.soiled(weather.faded(plain[i] * ink.keeps[c][i] + ink.color[c][i], i), c, i);
      }
    }
    return colors;
  });
}

}  // namespace feltbake
