#pragma once

#include "gl/program.hpp"
#include "outputs/material.hpp"
#include "scene/lighting.hpp"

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

  /// Sets what shaders/host.glsl and shaders/ground.glsl read.
  void apply(const Program& program, const Eigen::Matrix3f& skyFromObject) const;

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
