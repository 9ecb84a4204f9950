// Builds the lights, the sky and the ground of each lighting set-up.
#pragma once

#include <map>
#include <memory>

#include "studio/scenery.hpp"
#include "studio/settings.hpp"
#include "texture/texture.hpp"

namespace feltbake {

// A light meter, which chooses the exposure as a camera would.
class Meter;

/// The lighting of a scene. Directions are in the sky's frame, in which +Y is up.
struct Lighting {
  std::vector<Light> lights;  ///< The strongest light is first.
  FloatImage sky;             ///< The radiance of everything but the lights. See skyDirection().
  /// A colour that is shown instead of the sky when there is no ground.
  std::optional<SrgbColor> backdrop;
  bool hasGround = true;
  Eigen::Vector3f groundAlbedo = {0.14F, 0.135F, 0.13F};
  GroundKind ground = GroundKind::court;
  GroundLayout layout;  ///< The positions of the lines on the ground.
  float tiltDeg = 0;    ///< The angle by which the ground tilts toward the camera.
  float exposure = 1;   ///< The factor on radiance before tone mapping.
  /// If set, the meter chooses the exposure, and `exposure` is only an estimate.
  std::shared_ptr<const Meter> meter;
};

/// A cache of environment images, by path. Each file is read once, so it may be moved or deleted
/// afterwards.
using SkyFiles = std::map<std::string, FloatImage>;

/// Builds the lighting that `settings` describe. `seed` chooses the scenery. Throws if the
/// environment's file cannot be read.
Lighting makeLighting(const LightSettings& settings, SkyFiles& skies, std::uint32_t seed = 0);

/// Returns the direction of a texel's centre. The sky is an equirectangular image seen from inside,
/// as in three.js: the middle of the image is +X, and +Z is to its right.
Eigen::Vector3f skyDirection(const FloatImage& sky, int x, int y);

/// Returns the sky's irradiance over π on a surface that faces `normal`.
Eigen::Vector3f skyAmbient(const FloatImage& sky, const Eigen::Vector3f& normal);

/// Moves up to `maxLights` bright spots out of `sky` and returns them as lights, which can cast
/// shadows and make fibres glint. No energy is lost.
std::vector<Light> extractLights(FloatImage& sky, int maxLights);

}  // namespace feltbake
