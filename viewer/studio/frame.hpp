// Everything that the studio's passes share while they draw one image.
#pragma once

#include "runtime/felt_frame.hpp"
#include "studio/camera.hpp"
#include "studio/environment.hpp"

namespace feltbake {

/// The stage's GPU resources. The textures are made when they are first drawn.
struct StageResources {
  GlMesh quad = makeQuad();
  std::map<GroundKind, GlTexture> grounds;
  GlTexture groundNoise;
  ShadowMap shadowMap;
  GlTarget groundShadow;  ///< A mesh's shadow on the ground. A ball's shadow is analytic.
};

struct Frame {
  const Settings& settings;
  Camera camera;
  Eigen::Matrix3f worldFromObject;
  Eigen::Matrix3f worldFromSky;
  float groundMm;  ///< The distance of the ground below the origin.
  const Environment& environment;
  StageResources& stage;
  FeltFrame felt;

  /// Makes one of the stage's programs current. It works in the sky's frame, where the ground is
  /// level.
  const Program& useOnStage(const char* vertex, const char* fragment, Names defines) const;
};

bool hasPivot(const Pivot& pivot);

/// Fills in the parts of `frame.felt` that follow from the settings: its motion, the ground, the
/// debug views and the pivot. The frame must not be moved afterwards.
void applySettings(Frame& frame);

}  // namespace feltbake
