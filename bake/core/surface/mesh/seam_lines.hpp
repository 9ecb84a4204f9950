#pragma once

#include "config/mesh_config.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::meshing {

/// An edge along which a seam runs. Each line's segments stand in order.
struct Segment {
  std::array<std::uint32_t, 2> points;
  std::uint32_t previous = kNone, next = kNone;  ///< kNone where a line ends or branches
};

/// The edges that `config` asks for, joined into lines. Wherever it can be, a panel is on the left
/// of all its seams or on the right of them all.
std::vector<Segment> traceSeams(const WorkMesh& mesh, const Topology& topology,
                                const MeshSeamsConfig& config);

}  // namespace feltbake::meshing
