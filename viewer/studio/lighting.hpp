#pragma once

#include <map>
#include <memory>

#include "studio/scenery.hpp"
#include "studio/settings.hpp"
#include "texture/texture.hpp"

namespace feltbake {

class Meter;

/// A set-up's light, in its own frame, with +Y up.
struct Lighting {
  std::vector<Light> lights;          ///< the strongest first
  FloatImage sky;                     ///< radiance without the lights; see skyDirection()
  std::optional<SrgbColor> backdrop;  ///< shown with no ground, in place of the sky
  bool hasGround = true;
  Eigen::Vector3f groundAlbedo = {0.14F, 0.135F, 0.13F};
  GroundKind ground = GroundKind::court;
  GroundLayout layout;
  float tiltDeg = 0;  ///< how far the ground tips toward the camera
  float exposure = 1;
  std::shared_ptr<const Meter> meter;  ///< if there is one, `exposure` is only rough
};

/// The environments that have been read, by path. Each is read once, so it may then move or go.
using SkyFiles = std::map<std::string, FloatImage>;

/// `seed` decides the scenery. Throws if the environment's file cannot be read.
Lighting makeLighting(const LightSettings& settings, SkyFiles& skies, std::uint32_t seed = 0);

/// Equirect from inside, as three.js reads it: the middle of the image is +X, and +Z is to its
/// right.
Eigen::Vector3f skyDirection(const FloatImage& sky, int x, int y);

/// Irradiance over π from the sky, on a surface that faces `normal`.
Eigen::Vector3f skyAmbient(const FloatImage& sky, const Eigen::Vector3f& normal);

/// Moves up to `most` bright spots out of `sky` and returns them as lights, which can cast shadows
/// and make fibres glint. No energy is lost.
std::vector<Light> extractLights(FloatImage& sky, int most);

}  // namespace feltbake
