// The components from which the mesh Surface is built. This header is private to surface/mesh.
//
// A body is a set of vertices that one bone or animated node moves. A WorkMesh is the mesh while it
// is being prepared, a DrawMesh is the final one, and a Shape adds spatial queries to a DrawMesh.
#pragma once

#include "surface/mesh/mesh_surface.hpp"
#include "surface/mesh/shape.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::meshing {

/// Returns the texel grid of a square map on the mesh. `shape` must outlive the grid.
std::unique_ptr<TexelGrid> makeMeshGrid(const Shape& shape, int width);

/// Returns the seams that `config` selects, or null if the mesh has none. Distances to the seams
/// are clamped to `maxDistanceMm`.
std::unique_ptr<Seams> makeMeshSeams(const WorkMesh& mesh, const Topology& topology,
                                     const DrawMesh& drawn, const MeshSeamsConfig& config,
                                     double maxDistanceMm);

/// Cuts away the areas that the model's alpha masks hide, at the resolution of the mesh's edges.
void cutAlphaMasks(WorkMesh& mesh, const Model& model, const MeshServices& services, Names& notes);

/// Sets each vertex's `lay` from the combing direction `comb` and the flow map `flow`, which may be
/// empty.
void combMesh(DrawMesh& mesh, const Topology& topology, const Vector3f& comb,
              const FloatImage& flow);

/// Returns the cosine-weighted sky visibility (ambient occlusion) of each vertex. Only the vertex's
/// own body occludes it, because the other bodies may move away when the model is animated.
std::vector<float> measureOpenness(const Shape& shape, const Topology& topology,
                                   const std::vector<std::uint32_t>& bodyOf);

}  // namespace feltbake::meshing
