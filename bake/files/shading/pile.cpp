// Scatters tufts over a mesh, to draw the outline of long pile or thick felt.
//
// A tuft is a bunch of fibres that is drawn as one card.
#include "shading/pile.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "base/random.hpp"
#include "surface/mesh/shape.hpp"

namespace feltbake {

Tufts scatterTufts(const DrawMesh& mesh, float heightMm, float spacingMm, std::size_t maxCount) {
  constexpr double kMaxTufts = 50'000;
  // These two ratios were tuned by eye.
  constexpr float kWidthPerSpacing = 1.25F;
  constexpr float kMaxWidthPerHeight = 5;
  // These are the steps of Roberts's R2 sequence, which leaves no clumps or holes in a large
  // triangle.
  constexpr std::array<double, 2> kSteps = {0.7548776662466927, 0.5698402909980532};

  // A ray that grazes a sharp tip or edge crosses little pile, so tufts must stand closer together
  // there. Spreading them evenly over an inflated copy of the mesh achieves that.
  constexpr float kInflation = 1.5F;  // In fibre heights. Tuned by eye.
  const auto raised = std::make_shared<DrawMesh>(mesh);
  for (DrawVertex& vertex : raised->vertices)
    vertex.positionMm += vertex.normal * (kInflation * heightMm);
  // A Shape adds queries to a mesh, such as its area and the sampling of points on it.
  const meshing::Shape shape(raised);
  const double count = std::min({std::ceil(shape.areaMm2() / square(double{spacingMm})),
                                 static_cast<double>(maxCount), kMaxTufts});
  if (count < 1) return {};
  Tufts tufts;
  tufts.widthMm =
      std::min(kWidthPerSpacing * static_cast<float>(std::sqrt(shape.areaMm2() / count)),
               kMaxWidthPerHeight * heightMm);
  Random random(/*seed=*/0, /*stream=*/0);
  for (int i = 0; i < count; ++i) {
    // The first value chooses a triangle in proportion to its area, and the other two a point in
    // it.
    const meshing::MeshPoint point = shape.samplePoint(
        {(i + random.uniform()) / count, std::fmod(i * kSteps[0], 1), std::fmod(i * kSteps[1], 1)});
    const Vector3f normal = shape.normalAt(point);
    const auto corners =
        meshing::cornersOf(mesh.vertices, mesh.triangles[point.triangle], &DrawVertex::positionMm);
    // The root lies on the original mesh, at the sample's barycentric weights. The lay is projected
    // onto the tangent plane.
    tufts.all.push_back({meshing::blend(corners, point.weights), normal,
                         meshing::tangentToward(shape.at(point, &DrawVertex::lay), normal),
                         shape.at(point, &DrawVertex::uv)});
  }
  return tufts;
}

bool isLongPile(const Material& material) {
  constexpr float kMinHeightMm = 1.5F;  // Tuned by eye.
  // napUpright is the sine of the fibres' elevation, and is 0 for ordinary felt.
  return material.napUpright > 0 && material.napHeightMm >= kMinHeightMm;
}

Tufts pileTufts(const DrawMesh& model, const Material& material, std::size_t maxCount) {
  constexpr float kSpacingPerHeight = 0.4F;  // Tuned by eye.
  // The layers of felt at least this thick would show as rings at the outline.
  constexpr float kThickFeltMm = 2;
  if (!isLongPile(material) && material.napHeightMm < kThickFeltMm) return {};
  return scatterTufts(model, material.napHeightMm, kSpacingPerHeight * material.napHeightMm,
                      maxCount);
}

}  // namespace feltbake
