// Turns a glTF mesh primitive into world-space triangles, applying Draco, morph targets and
// skinning.
//
// `uv` is the mesh's first UV set, and `imageUv` is where the base colour texture is sampled. A
// body is a set of vertices that one bone or animated node moves.
#include "models/formats/gltf_primitive.hpp"

namespace feltbake::importing {
namespace {

constexpr const char* kDraco = "KHR_draco_mesh_compression";

// These are glTF's primitive modes. Lower values are points and lines.
constexpr std::uint64_t kTriangles = 4;
constexpr std::uint64_t kStrip = 5;
constexpr std::uint64_t kFan = 6;

std::uint64_t trianglesIn(std::uint64_t corners, std::uint64_t mode) {
  if (mode == kStrip || mode == kFan) return std::max<std::uint64_t>(corners, 2) - 2;
  return mode == kTriangles ? corners / 3 : 0;
}

std::array<std::uint64_t, 3> cornersOfTriangle(std::uint64_t t, std::uint64_t mode) {
  if (mode == kStrip) return {t, t + 1 + t % 2, t + 2 - t % 2};
  if (mode == kFan) return {t + 1, t + 2, 0};
  return {3 * t, 3 * t + 1, 3 * t + 2};
}

}  // namespace

std::uint64_t countTriangles(const GltfFile& file, const Field& primitive) {
  const Field positions = primitive["attributes"]["POSITION"];
  if (!positions) return 0;
  const Field corners = primitive["indices"] ? primitive["indices"] : positions;
  return trianglesIn(file.lookUp("accessors", corners)["count"].integer(),
                     primitive["mode"].integer(kTriangles));
}

GltfPrimitive::GltfPrimitive(GltfFile& file, const Field& primitive, const Field& morphWeights,
                             const GltfMaterial& material, const DracoDecoder& decodeDraco)
    : file_(file), field_(primitive), morphWeights_(morphWeights), material_(material) {
  if (const Field packed = primitive.extension(kDraco)) {
    if (!decodeDraco) throw inputError("{} cannot be read here", kDraco);
    const ByteView bytes = file.viewBytes(file.lookUp("bufferViews", packed["bufferView"]));
    draco_ = decodeDraco(bytes);
  } else if (primitive["indices"]) {
    indices_.emplace(file, primitive["indices"]);
  }
  positions_ = attribute("POSITION");
  normals_ = attribute("NORMAL");
  colors_ = attribute("COLOR_0");
  uvs_ = attribute("TEXCOORD_0");
  imageUvs_ = attribute(fmt::format("TEXCOORD_{}", material.uvSet));
  if (!imageUvs_) imageUvs_ = uvs_;
  for (int set = 0;; ++set) {
    std::optional<Attribute> joints = attribute(fmt::format("JOINTS_{}", set));
    std::optional<Attribute> weights = attribute(fmt::format("WEIGHTS_{}", set));
    if (!joints || !weights) break;
    skin_.emplace_back(std::move(*joints), std::move(*weights));
  }
  cornerCount_ = draco_       ? draco_->indices.size()
                 : indices_   ? indices_->count()
                 : positions_ ? positions_->base.count()
                              : 0;
}

std::optional<GltfPrimitive::Attribute> GltfPrimitive::attribute(const std::string& name) const {
  const Field index = field_["attributes"][name];
  if (!index) return std::nullopt;
  const auto base = [&] {
    const Field id = field_.extension(kDraco)["attributes"][name];
    if (!draco_ || !id) return Accessor(file_, index);
    const auto found = draco_->attributes.find(id.integer());
    if (found == draco_->attributes.end()) throw id.error("is not in the Draco mesh");
    return Accessor(file_, index, found->second.values, found->second.width);
  };
  // An attribute is its base accessor, plus the morph targets that have a non-zero weight.
  Attribute attribute{base(), {}};
  const Field targets = field_["targets"];
  for (std::size_t t = 0; t < std::min(targets.size(), morphWeights_.size()); ++t) {
    const double weight = morphWeights_.at(t).number(0);
    if (const Field target = targets.at(t)[name]; target && weight != 0)
      attribute.targets.emplace_back(weight, Accessor(file_, target));
  }
  return attribute;
}

Accessor::Element GltfPrimitive::Attribute::operator[](std::uint64_t vertex) const {
  Accessor::Element sum = base[vertex];
  for (const auto& [weight, target] : targets) {
    const Accessor::Element change = target[vertex];
    for (int k = 0; k < 4; ++k) sum[k] += weight * change[k];
  }
  return sum;
}

std::uint64_t GltfPrimitive::vertexAt(std::uint64_t corner) const {
  if (draco_) return draco_->indices[corner];
  if (!indices_) return corner;
  const double index = (*indices_)[corner][0];
  if (!(index >= 0 && index <= meshing::kNone)) throw field_.error("has an invalid index");
  return static_cast<std::uint64_t>(index);
}

Corner GltfPrimitive::bindPoseCorner(std::uint64_t vertex) const {
  const auto transformUv = [&](const Accessor::Element& uv) {
    const auto& [u, v] = material_.imageFromUv;
    return Vector2f{toFloat(u[0] * uv[0] + u[1] * uv[1] + u[2]),
                    toFloat(v[0] * uv[0] + v[1] * uv[1] + v[2])};
  };
  Corner corner;
  if (positions_) corner.position = Vector3d((*positions_)[vertex].data());
  if (normals_) corner.normal = Vector3d((*normals_)[vertex].data());
  if (imageUvs_) corner.imageUv = transformUv((*imageUvs_)[vertex]);
  if (uvs_) {
    const Accessor::Element uv = (*uvs_)[vertex];
    // Quantised UVs are meaningless until the texture transform has rescaled them.
    const bool needsScaling = uvs_->base.isQuantized() && material_.uvSet == 0;
    corner.uv = needsScaling ? transformUv(uv) : Vector2f{toFloat(uv[0]), toFloat(uv[1])};
  }
  if (colors_) {
    const Accessor::Element color = (*colors_)[vertex];
    corner.color = {toFloat(color[0]), toFloat(color[1]), toFloat(color[2])};
  }
  return corner;
}

void GltfPrimitive::applySkin(Corner& corner, std::uint64_t vertex,
                              const std::vector<Pose>& joints) const {
  // BoneBlend does linear blend skinning. `skin_` pairs each JOINTS_n attribute with its WEIGHTS_n.
  BoneBlend blend;
  const auto addInfluence = [&](double joint, double weight) {
    if (!(joint >= 0 && joint < static_cast<double>(joints.size())))
      throw field_.error(fmt::format("names joint {}, of {}", joint, joints.size()));
    const Pose& pose = joints[static_cast<std::size_t>(joint)];
    blend.add(pose.world, weight, pose.body);
  };
  for (const auto& [jointSet, weightSet] : skin_) {
    const Accessor::Element jointIndices = jointSet[vertex];
    const Accessor::Element weights = weightSet[vertex];
    for (int k = 0; k < 4; ++k)
      if (weights[k] > 0) addInfluence(jointIndices[k], weights[k]);
  }
  if (blend.apply(corner)) return;
  // A vertex with no weights follows its first joint, as it does in three.js.
  addInfluence(skin_[0].first[vertex][0], /*weight=*/1);
  blend.apply(corner);
}

void GltfPrimitive::addTo(ModelBuilder& builder, std::uint32_t material, const Pose& pose,
                          const std::vector<Pose>& joints) const {
  // Draco always decodes to a triangle list, whatever the original mode was.
  const std::uint64_t mode = draco_ ? kTriangles : field_["mode"].integer(kTriangles);
  for (std::uint64_t t = 0; t < trianglesIn(cornerCount_, mode); ++t) {
    std::array<Corner, 3> corners;
    for (int k = 0; k < 3; ++k) {
      const std::uint64_t vertex = vertexAt(cornersOfTriangle(t, mode)[k]);
      corners[k] = bindPoseCorner(vertex);
      if (joints.empty() || skin_.empty()) {
        corners[k].transform(pose.world);
        corners[k].body = pose.body;
      } else {
        applySkin(corners[k], vertex, joints);
      }
    }
    builder.addFace(
        corners,
        {.material = material, .hasUvs = imageUvs_.has_value(), .hasColors = colors_.has_value()});
  }
}

}  // namespace feltbake::importing
