// Everything that the studio's passes share while they draw one image.
// The studio is the scene that feltview puts around the felt.
//
// The sky's frame is the space of the lights, in which +Y is up.
#pragma once

#include "runtime/felt_frame.hpp"
#include "studio/camera.hpp"
#include "studio/environment.hpp"

namespace feltbake {

/// The GPU resources of the stage, which is the ground and the sky around the subject. Each texture
/// is made when it is first drawn.
struct StageResources {
  GlMesh quad = makeQuad();  ///< Covers the screen, for full-image passes.
  std::map<GroundKind, GlTexture> grounds;
  GlTexture groundNoise;  ///< Noise that roughens the ground's lines and stains.
  ShadowMap shadowMap;
  GlTarget groundShadow;  ///< A mesh's shadow on the ground. A ball's shadow is analytic.
};

/// The state of one rendered image. It is not a coordinate frame.
struct Frame {
  const Settings& settings;
  Camera camera;
  Eigen::Matrix3f worldFromObject;
  Eigen::Matrix3f worldFromSky;
  float groundMm;  ///< The distance of the ground below the origin.
  const Environment& environment;
  StageResources& stage;
  FeltFrame felt;  ///< The part of this state that the runtime's passes read.

  /// Makes one of the stage's programs current. Such a program works in the sky's frame, in which
  /// the ground is level.
  const Program& useOnStage(const char* vertex, const char* fragment, Names defines) const;
};

/// Returns whether the pivot transforms the texture or shows its marker.
bool hasPivot(const Pivot& pivot);

/// Fills in the parts of `frame.felt` that follow from the settings: its motion, the ground, the
/// debug views and the pivot. The frame must not be moved afterwards.
void applySettings(Frame& frame);

}  // namespace feltbake
