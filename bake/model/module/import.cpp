#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>

#include <assimp/Importer.hpp>

#include "base/color.hpp"
#include "model/module/importing.hpp"

namespace feltbake {
namespace importing {
namespace {

/// Lets Assimp read plain files of a bounded size, and lists them.
class ListingFiles : public Assimp::IOSystem {
 public:
  explicit ListingFiles(ModelFile& file) : file_(file) {}

  bool Exists(const char* path) const override {
    std::error_code ignored;
    return fs::is_regular_file(path, ignored);
  }
  [[nodiscard]] char getOsSeparator() const override { return '/'; }
  Assimp::IOStream* Open(const char* name, const char* /*mode*/) override {
    const fs::path path = fs::path(name).lexically_normal();
    if (!findInput(path, file_)) return nullptr;
    if (!contents_.contains(path)) contents_[path] = readFile(path, limits::kModelFileBytes);
    return new Assimp::MemoryIOStream(contents_[path].data(), contents_[path].size());
  }
  void Close(Assimp::IOStream* stream) override { delete stream; }

  void forgetContents() { contents_.clear(); }

 private:
  ModelFile& file_;
  std::map<fs::path, Bytes> contents_;
};

/// Assimp's triangulation aborts on a mesh that claims polygons and has none.
void checkFaces(aiMesh& mesh) {
  bool hasPolygons = false;
  for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
    if (face.mNumIndices == 0) throw inputError("the model is broken: a face has no corners");
    hasPolygons = hasPolygons || face.mNumIndices > 3;
  }
  if (!hasPolygons) mesh.mPrimitiveTypes &= ~static_cast<unsigned>(aiPrimitiveType_POLYGON);
}

template <class T>
T metadataOr(const aiScene& scene, const char* key, T value) {
  if (scene.mMetaData != nullptr) scene.mMetaData->Get(key, value);
  return value;
}

double mmPerUnitOf(const aiScene& scene, ModelFormat format) {
  if (format == ModelFormat::fbx) {
    return 10 * metadataOr<double>(scene, "UnitScaleFactor",
                                   metadataOr<float>(scene, "UnitScaleFactor", 1));
  }
  // Assimp brings Collada to metres.
  return format == ModelFormat::gltf || format == ModelFormat::collada ? 1000 : 0;
}

/// What takes the place of the root node's transform.
Transform rootTransform(const aiScene& scene, ModelFormat format, const MeshConfig& config) {
  // Some releases of Assimp put an FBX file's axes and units in the root, and some do not.
  Transform root = format == ModelFormat::fbx ? Transform::Identity()
                                              : toTransform(scene.mRootNode->mTransformation);
  Eigen::Matrix3d upright = Eigen::Matrix3d::Identity();
  // STL is for printers and CAD, where Z is up.
  if (config.up == UpAxis::z || (config.up == UpAxis::file && format == ModelFormat::stl)) {
    upright = Eigen::Matrix3d{{1, 0, 0}, {0, 0, 1}, {0, -1, 0}};
  } else if (config.up == UpAxis::file && format == ModelFormat::fbx) {
    Eigen::Matrix3d axes = Eigen::Matrix3d::Zero();
    for (int row = 0; row < 3; ++row) {
      const std::string key = std::array{"CoordAxis", "UpAxis", "FrontAxis"}[row];
      axes(row, std::clamp(metadataOr(scene, key.c_str(), row), 0, 2)) =
          metadataOr(scene, (key + "Sign").c_str(), 1) < 0 ? -1 : 1;
    }
    if (axes.determinant() != 0) upright = axes;
  }
  const auto [sin, cos] = portable::sinCos(config.turnDeg * kRadiansPerDegree);
  return Transform(Eigen::Matrix3d{{cos, 0, sin}, {0, 1, 0}, {-sin, 0, cos}} * upright) * root;
}

/// Where `uv`, whose v runs up, lies in the image, whose v runs down.
Vec2 placed(const aiVector3D& uv, const aiUVTransform& by, ModelFormat format) {
  const double sx = by.mScaling.x;
  const double sy = by.mScaling.y;
  double u = uv.x * sx + by.mTranslation.x;
  double v = 1 - (uv.y * sy + by.mTranslation.y);
  if (format == ModelFormat::gltf && by.mRotation != 0 && std::abs(by.mRotation) < 1e3) {
    // Undoes what Assimp adds to KHR_texture_transform's offset, and turns as that extension says.
    const auto [sin, cos] = portable::sinCos(-by.mRotation);
    const double right = uv.x * sx;
    const double down = (1 - uv.y) * sy;
    u = cos * right + sin * down + by.mTranslation.x - sx * (sin - cos + 1) / 2;
    v = cos * down - sin * right - by.mTranslation.y + sy * (sin + cos - 1) / 2 + 1 - sy;
  }
  return {static_cast<float>(u), static_cast<float>(v)};
}

Eigen::Vector3d toEigen(const aiVector3D& v) {
  return {v.x, v.y, v.z};
}

/// Puts every mesh where its nodes and bones hold it.
class Flattener {
 public:
  Flattener(const aiScene& scene, ModelFormat format, const MeshConfig& config, ModelFile& file)
      : scene_(scene),
        format_(format),
        model_(file.model),
        materials_(scene, format, fs::path(config.file).parent_path(), file),
        nodes_{{scene.mRootNode, rootTransform(scene, format, config)}} {
    for (std::size_t n = 0; n < nodes_.size(); ++n) {
      const auto [node, world] = nodes_[n];
      byName_.emplace(node->mName.C_Str(), n);
      for (const aiNode* child : std::span(node->mChildren, node->mNumChildren))
        nodes_.push_back({child, world * toTransform(child->mTransformation)});
    }
  }

  void run() {
    std::uint64_t triangles = 0;
    forEachMesh([&](const aiMesh& mesh, const Transform&) { triangles += mesh.mNumFaces; });
    checkTriangleCount(triangles);
    forEachMesh([&](const aiMesh& mesh, const Transform& world) { add(mesh, world); });
  }

 private:
  struct PlacedNode {
    const aiNode* node;
    Transform world;
  };

  void forEachMesh(const std::function<void(const aiMesh&, const Transform&)>& visit) const {
    for (const auto& [node, world] : nodes_) {
      for (const unsigned index : std::span(node->mMeshes, node->mNumMeshes)) {
        const aiMesh& mesh = *scene_.mMeshes[index];
        if ((mesh.mPrimitiveTypes & aiPrimitiveType_TRIANGLE) != 0) visit(mesh, world);
      }
    }
  }

  [[nodiscard]] std::vector<Eigen::Vector3d> positionsOf(const aiMesh& mesh,
                                                         const Transform& world) const {
    std::vector<Eigen::Vector3d> sums(mesh.mNumVertices, Eigen::Vector3d::Zero());
    std::vector<double> weights(mesh.mNumVertices);
    for (const aiBone* bone : std::span(mesh.mBones, mesh.mNumBones)) {
      const auto node = byName_.find(bone->mName.C_Str());
      if (node == byName_.end()) continue;
      const Transform pose = nodes_[node->second].world * toTransform(bone->mOffsetMatrix);
      for (const aiVertexWeight& pull : std::span(bone->mWeights, bone->mNumWeights)) {
        sums[pull.mVertexId] += pull.mWeight * (pose * toEigen(mesh.mVertices[pull.mVertexId]));
        weights[pull.mVertexId] += pull.mWeight;
      }
    }
    for (unsigned v = 0; v < mesh.mNumVertices; ++v) {
      sums[v] = weights[v] > 0 ? Eigen::Vector3d(sums[v] / weights[v])
                               : world * toEigen(mesh.mVertices[v]);
    }
    return sums;
  }

  [[nodiscard]] Vec3 colorOf(const aiColor4D& color) const {
    const auto linear = [&](float value) {
      return format_ == ModelFormat::gltf ? clamp01(value)
                                          : static_cast<float>(linearFromSrgb(clamp01(value)));
    };
    return {linear(color.r), linear(color.g), linear(color.b)};
  }

  static bool facesAwayFromNormals(const aiMesh& mesh, const unsigned* corners) {
    if (!mesh.HasNormals()) return false;
    const aiVector3D* p = mesh.mVertices;
    const aiVector3D face = (p[corners[1]] - p[corners[0]]) ^ (p[corners[2]] - p[corners[0]]);
    return std::all_of(corners, corners + 3,
                       [&](unsigned v) { return face * mesh.mNormals[v] < 0; });
  }

  void add(const aiMesh& mesh, const Transform& world) {
    const auto [material, placement] = materials_.read(mesh);
    const unsigned channel = mesh.HasTextureCoords(placement.channel) ? placement.channel : 0;
    const auto first = static_cast<std::uint32_t>(model_.vertices.size());
    const std::vector<Eigen::Vector3d> positions = positionsOf(mesh, world);
    for (unsigned v = 0; v < mesh.mNumVertices; ++v) {
      ModelVertex& vertex = model_.vertices.emplace_back();
      const Eigen::Vector3f position = positions[v].cast<float>();
      vertex.positionMm = {position.x(), position.y(), position.z()};
      if (mesh.HasVertexColors(0)) vertex.color = colorOf(mesh.mColors[0][v]);
      if (!mesh.HasTextureCoords(0)) continue;
      vertex.uv = {mesh.mTextureCoords[0][v].x, 1 - mesh.mTextureCoords[0][v].y};
      vertex.imageUv = placed(mesh.mTextureCoords[channel][v], placement.transform, format_);
    }
    const bool isMirrored = world.linear().determinant() < 0;
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
      if (face.mNumIndices != 3) continue;
      const unsigned* v = face.mIndices;
      const int turn = isMirrored != facesAwayFromNormals(mesh, v) ? 1 : 0;
      model_.triangles.push_back({first + v[0], first + v[1 + turn], first + v[2 - turn]});
      model_.materialOf.push_back(material);
    }
  }

  const aiScene& scene_;
  ModelFormat format_;
  Model& model_;
  MaterialReader materials_;
  std::vector<PlacedNode> nodes_;  ///< parents first
  std::map<std::string, std::size_t> byName_;
};

}  // namespace
}  // namespace importing

void feltbakeImportModel(const MeshConfig& config, ModelFormat format, ByteView builtin,
                         ImportedModel& imported) {
  using namespace importing;
  ModelFile& file = imported.file;
  Assimp::Importer importer;
  auto* const files = new ListingFiles(file);
  importer.SetIOHandler(files);  // which owns it
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, config.up != UpAxis::file);
  constexpr unsigned kSteps = aiProcess_ValidateDataStructure;
  const aiScene* scene =
      builtin.empty() ? importer.ReadFile(config.file, kSteps)
                      : importer.ReadFileFromMemory(builtin.data(), builtin.size(), kSteps, "glb");
  if (scene != nullptr) {
    for (aiMesh* mesh : std::span(scene->mMeshes, scene->mNumMeshes)) checkFaces(*mesh);
    scene = importer.ApplyPostProcessing(aiProcess_Triangulate);
  }
  if (scene == nullptr || scene->mRootNode == nullptr)
    throw inputError("the model is broken or empty: {}", importer.GetErrorString());
  files->forgetContents();
  for (const fs::path& path : file.missing) {
    const std::string note =
        fmt::format("The model names \"{}\", which is missing.", path.filename().string());
    if (!contains(file.notes, note)) file.notes.push_back(note);
  }
  imported.mmPerUnit = mmPerUnitOf(*scene, format);
  Flattener(*scene, format, config, file).run();
}

}  // namespace feltbake
