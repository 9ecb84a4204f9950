// The GPU's copy of a scene's lighting.
#pragma once

#include "outputs/material.hpp"
#include "runtime/program.hpp"
#include "studio/lighting.hpp"

namespace feltbake {

/// Holds a Lighting on the GPU: the sky, and an ambient map that is prefiltered from the sky and
/// the ground.
class Environment {
 public:
  /// If `isBall`, the ambient map includes the contact shadow and the bounce light of a ball of
  /// `material`. For any other mesh, it includes only an average shadow.
  Environment(Lighting lighting, const Material& material, bool isBall, Programs& programs,
              const GlMesh& quad);

  [[nodiscard]] const Lighting& lighting() const { return lighting_; }
  /// Returns the defines that specialise the stage's shaders for this lighting.
  [[nodiscard]] Names defines() const;

  /// Returns the pre-exposure factor. Radiance is multiplied by it when it is drawn, which keeps
  /// values near 1, within the framebuffer's range.
  [[nodiscard]] float radianceScale() const { return radianceScale_; }

  /// Sets the colour of the light that the felt reflects onto the ground, and filters the ambient
  /// map again if the colour has changed.
  void setBounceColor(const LinearColor& color, Programs& programs, const GlMesh& quad);

  /// Returns the lights and the ambient map for the felt's shaders, scaled by radianceScale().
  [[nodiscard]] ShaderLights shaderLights() const;
  /// Sets the uniforms of shaders/viewer/ground.glsl that describe the sky and the ground.
  void applySky(const Program& program) const;

  [[nodiscard]] std::size_t textureBytes() const { return textureBytes_; }

 private:
  void uploadSky();

  Lighting lighting_;
  bool isBall_;
  float radianceScale_;
  float ambientRange_;          ///< The radiance that a texel of 1 stands for in the ambient map.
  Eigen::Vector3f skyAmbient_;  ///< The sky's irradiance over π on level ground.
  Material material_;
  std::optional<LinearColor> bounceColor_;
  GlTexture sky_;
  GlTarget ambientMap_;
  std::size_t textureBytes_ = 0;
};

}  // namespace feltbake
