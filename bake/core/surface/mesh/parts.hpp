// The parts of the mesh Surface. For this folder alone.
#pragma once

#include "surface/mesh/mesh_surface.hpp"
#include "surface/mesh/shape.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::meshing {

/// `shape` must outlive it.
std::unique_ptr<TexelGrid> makeMeshGrid(const Shape& shape, int width);

/// Null if `config` finds none on the mesh. No distance is larger than `reachMm`.
std::unique_ptr<Seams> makeMeshSeams(const WorkMesh& mesh, const Topology& topology,
                                     const DrawMesh& drawn, const MeshSeamsConfig& config,
                                     double reachMm);

/// Cuts away what the model's alpha masks hide, as finely as the mesh's edges allow.
void cutAlphaMasks(WorkMesh& mesh, const Model& model, const MeshServices& services, Names& notes);

/// Gives each vertex its lay. `flow` may be empty.
void combMesh(DrawMesh& mesh, const Topology& topology, const Vector3f& comb,
              const FloatImage& flow);

/// For each vertex, the share of the sky that it sees. Only its own body hides any, as the others
/// may move away.
std::vector<float> measureOpenness(const Shape& shape, const Topology& topology,
                                   const std::vector<std::uint32_t>& bodyOf);

}  // namespace feltbake::meshing
