// Validates a user's model, converts it to +Y up, and centres and scales it.
#include "surface/mesh/model.hpp"

#include <utility>

#include "surface/mesh/arrays.hpp"
#include "surface/mesh/distinct.hpp"

namespace feltbake {
namespace {

using namespace meshing;

/// A model is flat if it is thinner than this fraction of its size. On a hand-held object, that is
/// less than one layer of a 3D print.
constexpr float kMinThickness = 1e-4F;

Box boxOfFaces(const Model& model) {
  Box box;
  for (const Triangle& triangle : model.triangles)
    box.add(boxOf(cornersOf(model.vertices, triangle, &ModelVertex::positionMm)));
  return box;
}

/// Returns whether all the vertices lie in one plane. The three steps find the vertex that is
/// farthest from a point, then from a line and then from a plane (Gram-Schmidt).
bool isFlat(const Model& model, float sizeMm) {
  std::vector<Vector3f> axes;
  for (int step = 0; step < 3; ++step) {
    Vector3f farthest = Vector3f::Zero();
    for (const ModelVertex& vertex : model.vertices) {
      Vector3f offset = vertex.positionMm - model.vertices[0].positionMm;
      for (const Vector3f& axis : axes) offset = projectOntoPlane(offset, axis);
      if (dot(offset, offset) > dot(farthest, farthest)) farthest = offset;
    }
    if (length(farthest) < kMinThickness * sizeMm) return true;
    axes.push_back(unitOrZero(farthest));
  }
  return false;
}

}  // namespace

void checkModel(const Model& model) {
  checkTriangleCount(model.triangles.size());
  checkTriangles(model.vertices, model.triangles);
  if (model.materialOf.size() != model.triangles.size() ||
      *std::max_element(model.materialOf.begin(), model.materialOf.end()) >= model.materials.size())
    throw inputError("a face has no material");
  for (const ModelMaterial& material : model.materials) {
    if (material.image < -1 || material.image >= static_cast<int>(model.images.size()) ||
        !std::isfinite(length(material.color) + material.roughness + material.alphaCutoff))
      throw inputError("the material \"{}\" is damaged", material.name);
  }
  const auto isPartBefore = [](std::uint32_t part, std::size_t end) {
    return part == kNone || part < end;
  };
  bool isValid = model.partOf.size() == (model.parts.empty() ? 0 : model.triangles.size());
  for (std::size_t p = 0; p < model.parts.size(); ++p)
    isValid = isValid && isPartBefore(model.parts[p].parent, p);
  for (const std::uint32_t part : model.partOf)
    isValid = isValid && isPartBefore(part, model.parts.size());
  if (!isValid) throw inputError("the model's list of parts is damaged");
}

double sizeOf(const Model& model) {
  return boxOfFaces(model).longestSide();
}

void orientModel(Model& model, double yawDeg) {
  // `axes` holds the rows of the matrix from the file's axes to +Y up. kYUp is the identity.
  const Axes axes = std::exchange(model.axes, kYUp);
  if (axes == kYUp && yawDeg == 0) return;
  const auto [sin, cos] = portable::sinCos(yawDeg * kRadiansPerDegree);
  for (ModelVertex& vertex : model.vertices) {
    const Vector3f p = vertex.positionMm;
    const Vector3f upright = {dot(axes[0], p), dot(axes[1], p), dot(axes[2], p)};
    vertex.positionMm = Vector3d{cos * upright.x() + sin * upright.z(), upright.y(),
                                 cos * upright.z() - sin * upright.x()}
                            .cast<float>();
  }
  const bool isMirrored = dot(cross(axes[0], axes[1]), axes[2]) < 0;
  if (isMirrored)
    for (Triangle& triangle : model.triangles) std::swap(triangle[1], triangle[2]);
}

void fitModel(Model& model, double sizeMm) {
  checkModel(model);
  const Box box = boxOfFaces(model);
  const double size = box.longestSide();
  if (!std::isfinite(size + length(box.centre())))
    throw inputError("the model's coordinates are too large");
  if (size == 0) throw inputError("the model is flat: all of it is at one point");
  // A model that is already centred and of the right size is left bit for bit as it is.
  const bool fits = std::abs(size - sizeMm) + length(box.centre()) < 1e-6 * sizeMm;
  // `distinct` welds equal vertices: add() returns a vertex's index in `values`.
  Distinct<ModelVertex> distinct;
  std::vector<std::uint32_t> newIndexOf(model.vertices.size(), kNone);
  for (Triangle& triangle : model.triangles) {
    for (std::uint32_t& index : triangle) {
      if (newIndexOf[index] == kNone) {
        ModelVertex vertex = model.vertices[index];
        const Vector3f p = vertex.positionMm - box.centre();
        const double scale = sizeMm / size;
        if (!fits) vertex.positionMm = (p.cast<double>() * scale).cast<float>();
        newIndexOf[index] = distinct.add(vertex);
      }
      index = newIndexOf[index];
    }
  }
  model.vertices = std::move(distinct.values);
  model.mmPerUnit = 1;
  if (isFlat(model, static_cast<float>(sizeMm))) {
    throw inputError(
        "the model is flat: all of it lies in one plane. Give it a thickness, or bake a swatch "
        "with mapping=tile");
  }
}

}  // namespace feltbake
