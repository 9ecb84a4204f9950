// The lights and the ambient light, in the form that shaders/host.glsl reads. Their directions are
// in the sky's frame, in which +Y is up.
#pragma once

#include <optional>

#include "runtime/program.hpp"

namespace feltbake {

inline constexpr int kMaxLights = 4;

/// The ambient map is an octahedral texture array. Layer 0 holds the irradiance over π, and layer 1
/// the radiance for glossy reflections. It stores square roots, for precision in 8 bits.
inline constexpr int kAmbientMapSide = 41;
inline constexpr int kAmbientMapLayers = 2;

struct Light {
  Eigen::Vector3f position;    ///< The direction to the light, or a point light's position in mm.
  Eigen::Vector3f irradiance;  ///< The irradiance at the object's centre.
  float radius = 0;            ///< The sine of the light's angular radius.
  bool isPoint = false;
};

/// Puts the strongest light first, as the shaders require.
void sortByStrength(std::vector<Light>& lights);

/// All of the light that reaches one object: its direct lights and its ambient map.
struct ShaderLights {
  std::vector<Light> lights;
  const GlTexture* ambientMap = nullptr;
  float ambientRange = 1;  ///< The radiance that a texel of 1 stands for.

  /// Returns the defines that let the shaders leave out whatever these lights do not need.
  [[nodiscard]] Names defines() const;
  /// Sets the lighting uniforms on `program`, in the frame of an object with this rotation.
  void apply(const Program& program, const Eigen::Matrix3f& skyFromObject) const;
};

/// An ambient map for a sky and a ground that each have one colour.
class HemisphereAmbient {
 public:
  /// Uploads the map if the colours have changed, and returns it with no lights.
  ShaderLights update(const Eigen::Vector3f& sky, const Eigen::Vector3f& ground);

 private:
  GlTexture map_;
  std::optional<std::pair<Eigen::Vector3f, Eigen::Vector3f>> colors_;
};

}  // namespace feltbake
