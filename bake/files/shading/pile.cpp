#include "shading/pile.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "base/random.hpp"
#include "surface/mesh/shape.hpp"

namespace feltbake {

Tufts scatterTufts(const DrawMesh& mesh, float heightMm, float spacingMm, std::size_t most) {
  constexpr double kMaxTufts = 50'000;
  constexpr float kWidthPerSpacing = 1.25F;  // these two are by eye
  constexpr float kMaxWidthPerHeight = 5;
  // Roberts's R2 sequence, which leaves no clumps or holes in a large triangle.
  constexpr std::array<double, 2> kSteps = {0.7548776662466927, 0.5698402909980532};

  // A ray that grazes a horn or an edge crosses little of it, so tufts must stand closer there.
  // They are spread evenly over a swollen copy of the mesh.
  constexpr float kSwelling = 1.5F;  // by eye, in heights
  const auto raised = std::make_shared<DrawMesh>(mesh);
  for (DrawVertex& vertex : raised->vertices)
    vertex.positionMm += vertex.normal * (kSwelling * heightMm);
  const meshing::Shape shape(raised);
  const double count = std::min({std::ceil(shape.areaMm2() / square(double{spacingMm})),
                                 static_cast<double>(most), kMaxTufts});
  if (count < 1) return {};
  Tufts tufts;
  tufts.widthMm =
      std::min(kWidthPerSpacing * static_cast<float>(std::sqrt(shape.areaMm2() / count)),
               kMaxWidthPerHeight * heightMm);
  Random random(0, 0);
  for (int i = 0; i < count; ++i) {
    const meshing::Place place = shape.placeFrom(
        {(i + random.uniform()) / count, std::fmod(i * kSteps[0], 1), std::fmod(i * kSteps[1], 1)});
    const Vector3f normal = shape.normalAt(place);
    const auto corners =
        meshing::cornersOf(mesh.vertices, mesh.triangles[place.triangle], &DrawVertex::positionMm);
    tufts.all.push_back({meshing::blend(corners, place.weights), normal,
                         meshing::tangentToward(shape.at(place, &DrawVertex::lay), normal),
                         shape.at(place, &DrawVertex::uv)});
  }
  return tufts;
}

bool isLongPile(const Material& material) {
  constexpr float kShortestMm = 1.5F;  // by eye
  return material.napUpright > 0 && material.napHeightMm >= kShortestMm;
}

Tufts pileTufts(const DrawMesh& model, const Material& material, std::size_t most) {
  constexpr float kSpacingPerHeight = 0.4F;  // by eye
  constexpr float kThickFeltMm = 2;          // from here up, its slabs would show as rings
  if (!isLongPile(material) && material.napHeightMm < kThickFeltMm) return {};
  return scatterTufts(model, material.napHeightMm, kSpacingPerHeight * material.napHeightMm, most);
}

}  // namespace feltbake
