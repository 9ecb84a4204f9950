// Applies a model's alpha masks. Felt cannot be transparent, so the mesh itself is cut away where a
// mask hides the surface. The WorkMesh is the user's model while it is being prepared for baking,
// and `notes` collects sentences for the user.
#include <map>

#include "surface/mesh/distinct.hpp"
#include "surface/mesh/paint.hpp"
#include "surface/mesh/parts.hpp"

namespace feltbake::meshing {
namespace {

/// A mask's longest side in pixels, which gives a few pixels for each edge of the refined mesh.
/// Finer detail would only make the cut ragged.
constexpr int kMaskSide = 256;
/// Bisection finds the mask's outline to 1/32 of an edge. That limit also avoids creating slivers.
constexpr int kBisectionSteps = 4;

struct Mask {
  const ModelMaterial& material;
  const FloatImage& image;

  /// Returns whether the material's image is opaque enough at the vertex for the surface to stay.
  [[nodiscard]] bool keeps(const WorkVertex& vertex) const {
    return sampleImageOf(material, image, vertex.imageUv)[3] >= material.alphaCutoff;
  }

  /// Returns the vertex at which the mask's outline crosses an edge. Both triangles of the edge get
  /// the same result, so no crack opens.
  [[nodiscard]] WorkVertex outlineBetween(WorkVertex kept, WorkVertex removed) const {
    for (int i = 0; i < kBisectionSteps; ++i) {
      const WorkVertex middle = interpolateVertex(kept, removed, 0.5F);
      (keeps(middle) ? kept : removed) = middle;
    }
    return interpolateVertex(kept, removed, 0.5F);
  }

  /// Clips a triangle to the mask, and returns a polygon of zero, three or four corners.
  [[nodiscard]] std::vector<WorkVertex> clip(const std::vector<WorkVertex>& corners) const {
    std::vector<WorkVertex> polygon;
    for (int k = 0; k < 3; ++k) {
      const WorkVertex& from = corners[k];
      const WorkVertex& to = corners[(k + 1) % 3];
      if (keeps(from)) polygon.push_back(from);
      if (keeps(from) != keeps(to))
        polygon.push_back(keeps(from) ? outlineBetween(from, to) : outlineBetween(to, from));
    }
    return polygon;
  }
};

}  // namespace

void cutAlphaMasks(WorkMesh& mesh, const Model& model, const MeshServices& services, Names& notes) {
  const auto isMasked = [](const ModelMaterial& material) {
    return material.alpha == ImageAlpha::mask && material.image >= 0;
  };
  std::map<int, FloatImage> images;
  for (const ModelMaterial& material : model.materials) {
    if (isMasked(material) && !images.contains(material.image))
      images[material.image] = decodeImageOf(material, model, services, kMaskSide);
  }
  if (images.empty()) return;

  WorkMesh cut;
  // This set welds equal vertices: add() returns a vertex's index in `values`.
  Distinct<WorkVertex> distinct;
  Names cutMaterials;
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    const ModelMaterial& material = model.materials[mesh.materialOf[t]];
    std::vector<WorkVertex> corners;
    for (const std::uint32_t v : mesh.triangles[t]) corners.push_back(mesh.vertices[v]);
    if (isMasked(material)) corners = Mask{material, images.at(material.image)}.clip(corners);
    if (corners.size() != 3 && !contains(cutMaterials, material.name))
      cutMaterials.push_back(material.name);
    for (std::size_t k = 2; k < corners.size(); ++k) {
      const std::array p = {corners[0].positionMm, corners[k - 1].positionMm,
                            corners[k].positionMm};
      if (length(areaVector(p)) == 0) continue;
      cut.triangles.push_back(
          {distinct.add(corners[0]), distinct.add(corners[k - 1]), distinct.add(corners[k])});
      cut.materialOf.push_back(mesh.materialOf[t]);
    }
  }
  if (cut.triangles.empty()) throw inputError("the model is empty: its alpha masks hide all of it");
  cut.vertices = std::move(distinct.values);
  mesh = std::move(cut);
  if (cutMaterials.empty()) return;
  notes.push_back(fmt::format(
      "The model is cut away where the alpha mask of \"{}\" hides it. Detail finer than about a "
      "hundredth of the model is lost.",
      join(cutMaterials, "\", \"")));
}

}  // namespace feltbake::meshing
