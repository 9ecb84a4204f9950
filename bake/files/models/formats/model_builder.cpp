// Assembles a Model from the faces that the readers produce. A body is a set of vertices that one
// bone or animated node moves. A part is a named node or group of faces. `Sources` opens the files
// that a model refers to, and collects notes for the user; its leaveOut() reports a feature that
// the bake ignores.
#include "models/formats/model_builder.hpp"

#include "base/color.hpp"
#include "models/formats/polygon.hpp"

namespace feltbake::importing {
namespace {

/// Returns whether a triangle's winding must be reversed. A mirroring transform reverses it, and so
/// do vertex normals that all point against the face's normal.
bool needsWindingFlip(const Corner& a, const Corner& b, const Corner& c) {
  const Vector3d face =
      (b.position - a.position).cross(c.position - a.position) * (a.isMirrored ? -1 : 1);
  const auto facesAway = [&](const Corner& corner) { return dot(face, corner.normal) < 0; };
  return a.isMirrored != (facesAway(a) && facesAway(b) && facesAway(c));
}

}  // namespace

void Corner::transform(const Transform& matrix) {
  const Vector3d x = matrix.linear().col(0);
  const Vector3d y = matrix.linear().col(1);
  const Vector3d z = matrix.linear().col(2);
  position = x * position.x() + y * position.y() + z * position.z() + matrix.translation();
  isMirrored = dot(x.cross(y), z) < 0;
  // Normals are transformed by the cofactor matrix, which is the inverse transpose times the
  // determinant.
  normal = (y.cross(z) * normal.x() + z.cross(x) * normal.y() + x.cross(y) * normal.z()) *
           (isMirrored ? -1 : 1);
}

void BoneBlend::add(const Transform& pose, double weight, std::uint32_t body) {
  sum_ += weight * pose.matrix();
  totalWeight_ += weight;
  if (weight <= maxWeight_) return;
  maxWeight_ = weight;
  body_ = body;
}

bool BoneBlend::apply(Corner& corner) const {
  if (!(totalWeight_ > 0)) return false;
  corner.transform(Transform(Eigen::Matrix4d(sum_ / totalWeight_)));
  corner.body = body_;
  return true;
}

std::uint32_t ModelBuilder::addMaterial(ModelMaterial material) {
  materials_.push_back({std::move(material), {}});
  return static_cast<std::uint32_t>(materials_.size() - 1);
}

std::uint32_t ModelBuilder::addPart(std::string_view name, std::uint32_t parent) {
  // This is Assimp's limit too. It bounds memory use, because a mesh's name is stored once for each
  // node that uses the mesh.
  constexpr std::size_t kMaxNameLength = 1023;
  if (name.empty()) return parent;
  const std::string truncated(name.substr(0, kMaxNameLength));
  const auto [entry, isNew] =
      parts_.try_emplace({parent, truncated}, static_cast<std::uint32_t>(model_.parts.size()));
  if (isNew) model_.parts.push_back({truncated, parent});
  return entry->second;
}

/// Returns the index of the material's copy for faces with these attributes, and creates the copy
/// on first use. A copy is `painted` if it has an image or vertex colours.
std::uint32_t ModelBuilder::variantFor(const FaceAttributes& attributes) {
  FileMaterial& from = materials_[attributes.material];
  std::optional<std::uint32_t>& variant = from.variants[attributes.hasUvs][attributes.hasColors];
  if (variant) return *variant;
  ModelMaterial& material = model_.materials.emplace_back(from.material);
  if (material.image >= 0 && !attributes.hasUvs) {
    material.image = -1;
    sources_.note(fmt::format("Some faces of \"{}\" have no UVs, so its image is left out there.",
                              material.name));
  }
  if (material.image >= 0 || attributes.hasColors) {
    material.source = ColorSource::painted;
    // The colour multiplies the image and the vertex colours, so white lets them replace it.
    if (tinting_ == Tinting::replace) material.color = {1, 1, 1};
  }
  return variant.emplace(static_cast<std::uint32_t>(model_.materials.size() - 1));
}

std::uint32_t ModelBuilder::addVertex(const Corner& corner, bool keepsColor) {
  PreciseVertex vertex{corner.position, corner.uv, corner.imageUv, {1, 1, 1}, corner.body};
  if (!vertex.uv.allFinite() || !vertex.imageUv.allFinite()) {
    vertex.uv = vertex.imageUv = Vector2f::Zero();
    sources_.note("Some of the model's UVs are not numbers, and are taken as 0.");
  }
  if (keepsColor) {
    vertex.color = {clamp01(corner.color.x()), clamp01(corner.color.y()),
                    clamp01(corner.color.z())};
  } else if (corner.color != vertex.color) {
    sources_.leaveOut("vertex colours under a texture");
  }
  // add() welds: it returns the index of an identical vertex if there is one.
  return vertices_.add(vertex);
}

void ModelBuilder::addFace(std::span<const Corner> corners, const FaceAttributes& attributes) {
  if (corners.size() < 3) return sources_.leaveOut("points and lines");
  for (const Corner& corner : corners) {
    if (!corner.position.allFinite())
      throw inputError("a vertex holds a number that is not finite");
  }
  const std::uint32_t material = variantFor(attributes);
  const bool keepsColors = tinting_ == Tinting::multiply || model_.materials[material].image < 0;
  const auto add = [&](const Corner& a, const Corner& b, const Corner& c) {
    if (model_.triangles.size() == limits::kModelTriangles) throw tooManyTriangles();
    Triangle& triangle = model_.triangles.emplace_back(
        Triangle{addVertex(a, keepsColors), addVertex(b, keepsColors), addVertex(c, keepsColors)});
    if (needsWindingFlip(a, b, c)) std::swap(triangle[1], triangle[2]);
    model_.materialOf.push_back(material);
    model_.partOf.push_back(part_);
  };
  if (corners.size() == 3) return add(corners[0], corners[1], corners[2]);
  std::vector<Vector3d> outline;
  for (const Corner& corner : corners) outline.push_back(corner.position);
  for (const auto& [a, b, c] : splitPolygon(outline)) add(corners[a], corners[b], corners[c]);
}

Model ModelBuilder::finish(double mmPerUnit, const Axes& axes) {
  Eigen::AlignedBox3d box;
  for (const PreciseVertex& vertex : vertices_.values) box.extend(vertex.position);
  // kFar is the largest float.
  if (!box.isEmpty() && !(box.sizes().maxCoeff() < meshing::kFar))
    throw inputError("the model's coordinates are too large");
  const Vector3d centre = box.min() + box.sizes() / 2;
  for (const auto& [p, uv, imageUv, color, body] : vertices_.values) {
    const Vector3f position = (p - centre).cast<float>();
    model_.vertices.push_back({position, uv, imageUv, color, body});
  }
  vertices_ = {};
  if (model_.parts.empty()) model_.partOf.clear();
  model_.mmPerUnit = mmPerUnit;
  model_.axes = axes;
  return std::move(model_);
}

Vector3f linearColor(double red, double green, double blue) {
  const auto [r, g, b] = linearFromSrgb(SrgbColor{clamp01(red), clamp01(green), clamp01(blue)});
  return {r, g, b};
}

float roughnessOfShininess(double exponent) {
  // A Blinn-Phong exponent n matches a microfacet lobe with alpha² = 2 / (n + 2), and roughness is
  // the square root of alpha.
  return exponent > 0 ? static_cast<float>(std::sqrt(std::sqrt(2 / (exponent + 2))))
                      : ModelMaterial{}.roughness;
}

}  // namespace feltbake::importing
