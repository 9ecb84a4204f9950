// Models whose true shape the tests know.
#pragma once

#include "support/bakes.hpp"
#include "surface/mesh/mesh_surface.hpp"

namespace feltbake::test {

inline constexpr float kRadiusMm = 33.4F;

/// Adds a grid of quads with a material of its own. `vertexAt` takes s and t from 0 to 1; seen from
/// outside, s runs right and t down.
void addPatch(Model& model, const std::string& material, int columns, int rows,
              const std::function<ModelVertex(float s, float t)>& vertexAt);

/// Two materials, "north" and "south". `uvOf` takes a patch's s and t, and whether it is the north.
Model sphereModel(float radiusMm, int columns,
                  const std::function<Vector2f(float s, float t, bool isNorth)>& uvOf = {},
                  const Vector3f& centreMm = Vector3f::Zero());

void addModel(Model& model, const Model& more);

/// With every service; images are read from files.
PreparedMesh prepare(const Model& model, const MeshConfig& config = {});

Sites siteNear(const Surface& surface, const Vector3f& pointMm);

}  // namespace feltbake::test
