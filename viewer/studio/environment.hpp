#pragma once

#include "outputs/material.hpp"
#include "runtime/program.hpp"
#include "studio/lighting.hpp"

namespace feltbake {

/// A set-up's light on the GPU: the sky, and its prefiltered form with the ground's share in it.
class Environment {
 public:
  /// The ground's shadow and bounce are those of a ball of `material`, or else a mesh's mean.
  Environment(Lighting lighting, const Material& material, bool isBall, Programs& programs,
              const GlMesh& quad);

  [[nodiscard]] const Lighting& lighting() const { return lighting_; }
  /// What the shaders can leave out under this light.
  [[nodiscard]] Names defines() const;

  /// Radiance is drawn times this, which brings it near 1, where the framebuffer can hold it.
  [[nodiscard]] float radianceScale() const { return radianceScale_; }

  /// The light that the subject throws on the ground has the felt's `color`.
  void bounce(const LinearColor& color, Programs& programs, const GlMesh& quad);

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
  float ambientRange_;
  Eigen::Vector3f skyAmbient_;
  Material material_;
  std::optional<LinearColor> bounceColor_;
  GlTexture sky_;
  GlTarget filtered_;
  std::size_t textureBytes_ = 0;
};

}  // namespace feltbake
