// Everything that the felt's passes need in order to draw one object once.
//
// The sky's frame is the space of the lights, in which +Y is up.
#pragma once

#include <functional>

#include "runtime/detail.hpp"
#include "runtime/lights.hpp"

namespace feltbake {

/// The camera in the object's frame, as shaders/view.glsl reads it.
struct View {
  Eigen::Matrix4f clipFromObject = Eigen::Matrix4f::Identity();
  Eigen::Vector3f eyeMm = Eigen::Vector3f::UnitZ();  ///< An orthographic camera's eye is far away.
  bool isOrthographic = false;
  /// The width of a pixel is x + y * distance.
  Eigen::Vector2f pixelMm = Eigen::Vector2f::Zero();
  float apertureMm = 0;  ///< The textures are blurred as by a lens of this diameter.
  float focusDistanceMm = 1;

  [[nodiscard]] float pixelWidthAtOriginMm() const {
    return pixelMm.x() + pixelMm.y() * eyeMm.norm();
  }
  /// Sets the camera's uniforms on `program`.
  void apply(const Program& program) const;
};

/// The depth of a mesh as one light sees it. drawShadowMap() fills it.
struct ShadowMap {
  GlTarget target;
  /// Transforms to the map's texture coordinates and depth, each of which runs from 0 to 1.
  Eigen::Affine3f mapFromSky = Eigen::Affine3f::Identity();
  float spanMm = 1;  ///< The side of the cube that the map covers.

  /// Sets the uniforms with which `program` looks up the shadow of an object with this rotation.
  void apply(const Program& program, const Eigen::Matrix3f& skyFromObject) const;
};

/// The state of one draw. "Frame" here means a rendered frame, and not a coordinate frame.
struct FeltFrame {
  GpuBake& bake;
  const FeltMesh& mesh;
  Programs& programs;  ///< The cache of compiled shaders.
  ShadowMap& shadowMap;
  Subject subject;  ///< What kind of object is drawn: a ball, a model or another shape.
  Detail detail;    ///< The level of detail that was chosen.
  View view;
  ShaderLights lights;
  /// The object's rotation in the sky's frame, which is the frame of the lights.
  Eigen::Matrix3f skyFromObject;

  // These two vectors are in the object's frame.
  Eigen::Vector3f spinAxis = Eigen::Vector3f::UnitY();  ///< The axis of the motion blur.
  /// The nap leans as the object rotates. This is the axis about which the nap's top is displaced,
  /// and its length is that displacement at the equator, in nap thicknesses.
  Eigen::Vector3f sway = Eigen::Vector3f::Zero();
  /// The distance below the origin of a ground that flattens the fibres, if there is one.
  std::optional<float> groundMm = {};
  float shellSpacing = 1;  ///< The exponent that spaces the shells; 1 spaces them evenly.

  // The host, which is the program that uses the runtime, can add its own variants of the shaders.
  Names hostDefines = {};
  std::function<void(const Program&)> setHostUniforms = {};
  /// False if a host's define moves the fibres, so that they cannot be culled by their positions.
  bool canCullFibres = true;

  [[nodiscard]] bool shadowsItself() const { return subject.isModel && !lights.lights.empty(); }

  /// Makes a program of the shader library current, and sets all of its uniforms.
  const Program& use(const char* vertex, const char* fragment, Names defines = {}) const;
};

}  // namespace feltbake
