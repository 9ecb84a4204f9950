// Builds test models whose exact shape is known.
#pragma once

#include "support/bakes.hpp"
#include "surface/mesh/mesh_surface.hpp"

namespace feltbake::test {

inline constexpr float kRadiusMm = 33.4F;  ///< The default ball's radius.

/// Adds a grid of quads with its own material. `vertexAt` takes s and t from 0 to 1. Seen from
/// outside, s runs to the right and t runs down.
void addPatch(Model& model, const std::string& material, int columns, int rows,
              const std::function<ModelVertex(float s, float t)>& vertexAt);

/// Returns a sphere of two patches, with the materials "north" and "south". `uvOf` takes a patch's
/// s and t, and whether the patch is the northern one. `columns` is the number of quads around the
/// equator.
Model sphereModel(float radiusMm, int columns,
                  const std::function<Vector2f(float s, float t, bool isNorth)>& uvOf = {},
                  const Vector3f& centreMm = Vector3f::Zero());

/// Appends the triangles of `more` to `model`, with `model`'s first material.
void addModel(Model& model, const Model& more);

/// Repairs and refines a model into a surface to bake on. Any images are read from files.
PreparedMesh prepare(const Model& model, const MeshConfig& config = {});

/// Returns a batch whose first site is the surface's nearest point to `pointMm`. A site is a
/// position on the surface with its tangent frame.
Sites siteNear(const Surface& surface, const Vector3f& pointMm);

}  // namespace feltbake::test
