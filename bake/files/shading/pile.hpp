// Tufts spread evenly over a mesh: where the outline's cards stand.
#pragma once

#include <cstdint>
#include <vector>

#include "outputs/material.hpp"
#include "surface/mesh/draw_mesh.hpp"

namespace feltbake {

/// A place on a mesh.
struct Tuft {
  Vector3f rootMm;
  Vector3f normal;
  Vector3f lay;
  Vector2f uv;
};

struct Tufts {
  std::vector<Tuft> all;  ///< in the order of the mesh's triangles
  float widthMm = 0;      ///< of a card, so that together they leave no gap
};

/// For fibres `heightMm` tall: a tuft every `spacingMm`, or `most` wider ones.
Tufts scatterTufts(const DrawMesh& mesh, float heightMm, float spacingMm, std::size_t most);

/// Whether the nap is upright strands, long enough to show one by one at the outline.
bool isLongPile(const Material& material);

/// The tufts that shaders/pile.vert draws on a model. None unless it has long pile or thick felt.
Tufts pileTufts(const DrawMesh& model, const Material& material, std::size_t most = SIZE_MAX);

/// Each tuft is this many points of one strip: root, middle and tip, and both ends again with no
/// width.
inline constexpr int kTuftPoints = 5;

}  // namespace feltbake
