// Scatters tufts evenly over a mesh. Each tuft is drawn as a card of fibres at the outline.
#pragma once

#include <cstdint>
#include <vector>

#include "outputs/material.hpp"
#include "surface/mesh/draw_mesh.hpp"

namespace feltbake {

/// The root of one tuft on a mesh.
struct Tuft {
  Vector3f rootMm;
  Vector3f normal;
  Vector3f lay;  ///< The unit tangent along which the fibres are combed.
  Vector2f uv;
};

struct Tufts {
  std::vector<Tuft> all;  ///< In the order of the mesh's triangles.
  float widthMm = 0;      ///< The card width at which the tufts leave no gaps.
};

/// Scatters tufts of fibres `heightMm` tall, about `spacingMm` apart, over `mesh`, which is a model
/// as it is drawn, in millimetres. If that would exceed `maxCount`, it returns that many wider
/// tufts.
Tufts scatterTufts(const DrawMesh& mesh, float heightMm, float spacingMm, std::size_t maxCount);

/// Returns whether the nap has upright fibres that are long enough to be seen singly at the
/// outline.
bool isLongPile(const Material& material);

/// Returns the tufts that shaders/pile.vert draws on a model. There are none unless the model has
/// long pile or thick felt.
Tufts pileTufts(const DrawMesh& model, const Material& material, std::size_t maxCount = SIZE_MAX);

/// The number of points that each tuft adds to the triangle strip: its root, middle and tip, and
/// both ends again with zero width.
inline constexpr int kTuftPoints = 5;

}  // namespace feltbake
