#pragma once

#include "config/mesh_config.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::meshing {

/// A mesh edge along which a seam runs. The segments of one polyline are stored consecutively.
struct Segment {
  std::array<std::uint32_t, 2> points;  ///< The ends, as indices of welded positions.
  /// Adjacent segments; kNone at an end or a branch.
  std::uint32_t previous = kNone, next = kNone;
};

/// Returns the edges that `config` selects as seams, joined into polylines. Where possible, the
/// lines are oriented so that each panel (a region bounded by seams) is on the same side (left or
/// right) of all its seams.
std::vector<Segment> traceSeams(const WorkMesh& mesh, const Topology& topology,
                                const MeshSeamsConfig& config);

}  // namespace feltbake::meshing
