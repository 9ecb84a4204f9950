#pragma once

#include "draw/environment.hpp"
#include "draw/gpu_bake.hpp"
#include "scene/camera.hpp"
#include "scene/detail.hpp"

namespace feltbake {

/// What the passes draw.
struct Geometry {
  GlMesh quad = makeQuad();
  GlMesh trimmedQuad = makeTrimmedQuad();
  std::map<GroundKind, GlTexture> grounds;  ///< each painted when it is first drawn
  GlMesh mesh;
  float radiusMm = 0;  ///< this and the rest are the mesh's
  float reachMm = 0;
  float vertexMm = 0;
};

/// All that the passes of one picture share.
struct Frame {
  const Settings& settings;
  bool isBall;
  Detail detail;
  Camera camera;
  Eigen::Matrix3f worldFromObject;
  Eigen::Matrix3f worldFromSky;
  GpuBake& bake;
  const Environment& environment;
  Geometry& geometry;
  Programs& programs;

  /// Puts a program in use, with all that the felt's shaders read, in the object's frame.
  const Program& use(const char* vertex, const char* fragment, const Names& more = {}) const;
  /// The same in the sky's frame, where the ground is level.
  const Program& useOnStage(const char* vertex, const char* fragment, const Names& more) const;
};

bool hasPivot(const Pivot& pivot);

}  // namespace feltbake
