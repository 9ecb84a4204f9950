#pragma once

#include "draw/environment.hpp"
#include "draw/gpu_bake.hpp"
#include "scene/camera.hpp"
#include "scene/detail.hpp"

namespace feltbake {

/// What a mesh hides of the light. A ball's shadow needs none of it.
struct MeshShadows {
  GlTarget depth;
  GlTarget ground;
  Eigen::Affine3f mapFromWorld = Eigen::Affine3f::Identity();
  float spanMm = 1;
};

/// What the passes draw.
struct Geometry {
  GlMesh quad = makeQuad();
  GlMesh trimmedQuad = makeTrimmedQuad();
  std::map<GroundKind, GlTexture> grounds;  ///< each painted when it is first drawn
  GlTexture groundNoise;
  GlMesh mesh;
  std::vector<Eigen::Vector3f> pointsMm;  ///< its vertices, one of which touches the ground
  MeshShadows shadows;
  float radiusMm = 0;  ///< this and the rest are the mesh's
  float reachMm = 0;
  float vertexMm = 0;

  void load(const MeshSettings& settings, const Material& material);
  void load(const DrawMesh& model);
  /// How far the mesh reaches against `up`.
  [[nodiscard]] float lowestMm(const Eigen::Vector3f& up) const;
};

/// All that the passes of one picture share.
struct Frame {
  const Settings& settings;
  Subject subject;
  Detail detail;
  Camera camera;
  Eigen::Matrix3f worldFromObject;
  Eigen::Matrix3f worldFromSky;
  float groundMm;  ///< how far below the origin the ground lies
  GpuBake& bake;
  const Environment& environment;
  Geometry& geometry;
  Programs& programs;

  [[nodiscard]] bool shadowsItself() const {
    return subject.isModel && !environment.lighting().lights.empty();
  }

  /// Puts a program in use, with all that the felt's shaders read, in the object's frame.
  const Program& use(const char* vertex, const char* fragment, const Names& more = {}) const;
  /// The same in the sky's frame, where the ground is level.
  const Program& useOnStage(const char* vertex, const char* fragment, const Names& more) const;
};

bool hasPivot(const Pivot& pivot);

}  // namespace feltbake
