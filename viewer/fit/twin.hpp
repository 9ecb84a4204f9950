// A twin is a ball with the camera and the light in which it looks like a photograph.
#pragma once

#include "fit/print.hpp"
#include "fit/seam.hpp"
#include "studio/renderer.hpp"

namespace feltbake::fit {

struct Twin {
  Config config;  ///< The ball, without its print.
  std::optional<Print> print;
  SeamPose pose;  ///< The pose in the photograph's crop.
  LightSettings light;
  ToneMap toneMap = ToneMap::film;
  double apertureMm = 0;
  SrgbColor background{};
  Names without;  ///< The effects that are switched off.
};

/// Rounds a linear colour to 8-bit sRGB, as the output files store it.
SrgbColor roundedSrgb(const Array3f& linear);

struct TwinImage {
  BallImage displayed;  ///< The picture as feltview shows it.
  ColorImage radiance;  ///< The same picture before tone mapping.
};

/// Bakes and draws twins, in the same crop as the photograph. It needs a current OpenGL context.
class TwinRenderer {
 public:
  explicit TwinRenderer(const BallImage& photograph)
      : outline_(photograph.outline), side_(static_cast<int>(photograph.side())) {}

  /// Draws the twin. It is baked first, unless its config is the same as last time.
  TwinImage draw(const Twin& twin);

 private:
  Circle outline_;
  int side_;
  std::string bakedConfig_;  ///< The config that `renderer_` holds, as JSON.
  std::optional<Renderer> renderer_;
};

}  // namespace feltbake::fit
