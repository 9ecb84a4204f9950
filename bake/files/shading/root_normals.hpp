#pragma once

#include "base/vector.hpp"
#include "outputs/strands.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// The surface's normal where each strand grows.
std::vector<Eigen::Vector3f> rootNormals(const std::vector<Strand>& strands,
                                         const Surface& surface);

}  // namespace feltbake
