#include "asset/material.hpp"

namespace feltbake {

std::vector<MaterialConstant> materialConstants(Material& m) {
  const auto one = [](float& value) { return std::span<float>(&value, 1); };
  // clang-format off
  return {
      {"radiusMm", one(m.radiusMm), 1, 1000, "Nominal radius of the ball"},
      {"mapSizeMm", m.mapSizeMm, 1, 10000, "Width and height of the surface that the maps cover"},
      {"heightRangeMm", m.heightRangeMm, -32, 32, "Lowest and highest value in `height`"},
      {"panelTurn", m.panelTurn, -1, 1,
       "Cosine and sine of the turn about +Z from the frame in which the +Z panel is long along Y"},
      {"napTileMm", one(m.napTileMm), 0.5F, 1000, "Width of one repeat of `napLayers`"},
      {"napHeightMm", one(m.napHeightMm), 0.01F, 100, "Thickness of the nap where `napHeight` is 1"},
      {"napSink", one(m.napSink), 0, 1, "Share of the nap's thickness that lies below `height`"},
      {"napUpright", one(m.napUpright), 0, 1, "How steeply strands stand: sine of their elevation"},
      {"napMeanLight", m.napMeanLight, 0, 1,
       "Mean sky visibility of the nap seen from above, and the mean of its fourth power"},
      {"layStrength", one(m.layStrength), 0, 1, "How strongly `fiberDirection` picks strands"},
      {"layFollowMm", one(m.layFollowMm), 0.1F, 100, "Distance from the centreline within which that strength rises to its square root"},
      {"feltColor", m.feltColor, 0, 1, "Linear colour of fibres that lie over ink or putty"},
      {"depthTint", one(m.depthTint), 0, 2, "How much colour deepens from the nap's top to its base"},
      {"fluorescence", one(m.fluorescence), 0, 1, "Share of the felt's green that blue light drives"},
      {"diffuseRoughness", one(m.diffuseRoughness), 0, 1, "Oren-Nayar roughness"},
      {"fibreScatter", one(m.fibreScatter), 0, 1, "Weight of light scattered once, by lit fibres"},
      {"highlight", one(m.highlight), 0, 1, "Share of that light in the Kajiya-Kay lobe"},
      {"highlightExponent", one(m.highlightExponent), 1, 1000, "Kajiya-Kay exponent"},
      {"sheen", one(m.sheen), 0, 1, "Weight of the Charlie sheen"},
      {"sheenRoughness", one(m.sheenRoughness), 0.4F, 1, "Charlie roughness"},
      {"sheenAlbedo", m.sheenAlbedo, 0, 2, "Albedo of the sheen where N·V is 0, 1/9, 4/9 and 1"},
      {"looseFibres", one(m.looseFibres), 0, 1, "Share of the top fibres that ink has missed"},
      {"wetness", one(m.wetness), 0, 1, "Share of the surface under a film of water"},
  };
  // clang-format on
}

}  // namespace feltbake
