#include "models/reader/assimp_scene.hpp"

#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>

#include "models/formats/formats.hpp"

namespace feltbake::importing {
namespace {

/// Gives Assimp the model from memory, and what that names through Sources.
class AssimpFiles : public Assimp::IOSystem {
 public:
  AssimpFiles(std::string name, ByteView file, Sources& sources)
      : name_(std::move(name)), file_(file), sources_(sources) {}

  bool Exists(const char* name) const override { return find(name).has_value(); }
  [[nodiscard]] char getOsSeparator() const override { return '/'; }
  Assimp::IOStream* Open(const char* name, const char* /*mode*/) override {
    const std::optional<ByteView> bytes = find(name);
    return bytes ? new Assimp::MemoryIOStream(bytes->data(), bytes->size()) : nullptr;
  }
  void Close(Assimp::IOStream* stream) override { delete stream; }

 private:
  [[nodiscard]] std::optional<ByteView> find(const std::string& name) const {
    return name == name_ ? file_ : sources_.open(name);
  }

  std::string name_;
  ByteView file_;
  Sources& sources_;
};

Vector3d toEigen(const aiVector3D& v) {
  return {v.x, v.y, v.z};
}

/// Empty for what Assimp has made up.
std::string ownName(const std::map<std::string, std::string>& names, const aiString& assimpName) {
  const auto found = names.find(assimpName.C_Str());
  return found != names.end() ? found->second : "";
}

class Flattener {
 public:
  Flattener(const aiScene& scene, const Transform& root, const FbxIdentities* fbx, Sources& sources)
      : scene_(scene), fbx_(fbx), sources_(sources), nodes_{{scene.mRootNode, root, 0}} {
    std::set<std::string> moving;
    for (const aiAnimation* animation : std::span(scene.mAnimations, scene.mNumAnimations)) {
      sources.leaveOut("animation");
      for (const aiNodeAnim* channel : std::span(animation->mChannels, animation->mNumChannels))
        moving.insert(channel->mNodeName.C_Str());
    }
    for (const aiMesh* mesh : std::span(scene.mMeshes, scene.mNumMeshes))
      for (const aiBone* bone : std::span(mesh->mBones, mesh->mNumBones))
        moving.insert(bone->mName.C_Str());
    for (std::uint32_t n = 0; n < nodes_.size(); ++n) {
      const std::string name = nodes_[n].node->mName.C_Str();
      if (moving.contains(name)) nodes_[n].body = n + 1;
      byName_.emplace(name, n);
      const PlacedNode parent = nodes_[n];
      for (const aiNode* child : std::span(parent.node->mChildren, parent.node->mNumChildren))
        nodes_.push_back(
            {child, parent.world * toTransform(child->mTransformation), parent.body, n});
    }
  }

  void addTo(ModelBuilder& builder, const OwnNames* names) {
    std::uint64_t faces = 0;
    forEachMesh([&](const aiMesh& mesh, const PlacedNode&) { faces += mesh.mNumFaces; });
    if (faces > limits::kModelTriangles) throw tooManyTriangles();
    // The root is the whole model, and no part of it.
    for (PlacedNode& placed : std::span(nodes_).subspan(1)) {
      const aiString& name = placed.node->mName;
      placed.part = builder.addPart(names != nullptr ? ownName(names->nodes, name) : name.C_Str(),
                                    nodes_[placed.parent].part);
    }
    forEachMesh([&](const aiMesh& mesh, const PlacedNode& holder) {
      builder.setPart(builder.addPart(
          names != nullptr ? ownName(names->meshes, mesh.mName) : mesh.mName.C_Str(), holder.part));
      add(mesh, holder, builder);
    });
  }

 private:
  struct PlacedNode {
    const aiNode* node;
    Transform world;
    std::uint32_t body;
    std::uint32_t parent = 0;  ///< in `nodes_`
    std::uint32_t part = meshing::kNone;
  };

  void forEachMesh(const std::function<void(const aiMesh&, const PlacedNode&)>& visit) const {
    for (const PlacedNode& holder : nodes_)
      for (const unsigned index : std::span(holder.node->mMeshes, holder.node->mNumMeshes))
        visit(*scene_.mMeshes[index], holder);
  }

  /// Assimp's own matrix for FBX leaves out all but the nearest of the mesh's ancestors.
  [[nodiscard]] Transform boneFromMesh(const aiBone& bone, const aiNode& holder) const {
    const std::optional<Transform> bind =
        fbx_ != nullptr ? fbx_->boneFromMesh(bone.mName.C_Str(), holder.mName.C_Str())
                        : std::nullopt;
    if (!bind) return toTransform(bone.mOffsetMatrix);
    // FBX can move a mesh within its node. Assimp puts such nodes of its own above that one.
    const std::string geometric = fmt::format("{}_$AssimpFbx$_Geometric", holder.mName.C_Str());
    Transform inNode = Transform::Identity();
    for (const aiNode* above = holder.mParent;
         above != nullptr && std::string_view(above->mName.C_Str()).starts_with(geometric);
         above = above->mParent)
      inNode = toTransform(above->mTransformation) * inNode;
    return *bind * inNode;
  }

  void pose(std::vector<Corner>& vertices, const aiMesh& mesh, const PlacedNode& holder) const {
    for (const aiAnimMesh* shape : std::span(mesh.mAnimMeshes, mesh.mNumAnimMeshes)) {
      const double weight = fbx_ != nullptr ? fbx_->shapeWeight(shape->mName.C_Str()) : 0;
      if (weight == 0 || !shape->HasPositions() || shape->mNumVertices != vertices.size()) continue;
      for (std::size_t v = 0; v < vertices.size(); ++v)
        vertices[v].position +=
            weight * (toEigen(shape->mVertices[v]) - toEigen(mesh.mVertices[v]));
    }
    std::vector<BoneBlend> blends(mesh.HasBones() ? vertices.size() : 0);
    for (const aiBone* bone : std::span(mesh.mBones, mesh.mNumBones)) {
      const auto found = byName_.find(bone->mName.C_Str());
      if (found == byName_.end()) {
        sources_.leaveOut("bones that are not in the scene");
        continue;
      }
      const PlacedNode& joint = nodes_[found->second];
      const Transform worldFromMesh = joint.world * boneFromMesh(*bone, *holder.node);
      for (const aiVertexWeight& pull : std::span(bone->mWeights, bone->mNumWeights))
        blends.at(pull.mVertexId).add(worldFromMesh, pull.mWeight, joint.body);
    }
    for (std::size_t v = 0; v < vertices.size(); ++v) {
      if (!blends.empty() && blends[v].apply(vertices[v])) continue;
      vertices[v].transform(holder.world);
      vertices[v].body = holder.body;
    }
  }

  void add(const aiMesh& mesh, const PlacedNode& holder, ModelBuilder& builder) {
    const auto [entry, isNew] = materials_.try_emplace(mesh.mMaterialIndex);
    auto& [described, material] = entry->second;
    if (isNew) {
      described = readAssimpMaterial(scene_, mesh.mMaterialIndex, sources_);
      material = builder.addMaterial(described.material);
    }
    std::vector<Corner> vertices(mesh.mNumVertices);
    for (std::size_t v = 0; v < vertices.size(); ++v) {
      Corner& vertex = vertices[v];
      vertex.position = toEigen(mesh.mVertices[v]);
      if (mesh.HasNormals()) vertex.normal = toEigen(mesh.mNormals[v]);
      if (mesh.HasVertexColors(0))
        vertex.color =
            linearColor(mesh.mColors[0][v].r, mesh.mColors[0][v].g, mesh.mColors[0][v].b);
      if (!mesh.HasTextureCoords(0)) continue;
      vertex.uv = {mesh.mTextureCoords[0][v].x, 1 - mesh.mTextureCoords[0][v].y};
      const aiUVTransform& by = described.imageFromUv;
      const aiVector3D uv =
          mesh.mTextureCoords[mesh.HasTextureCoords(described.uvSet) ? described.uvSet : 0][v];
      vertex.imageUv = {uv.x * by.mScaling.x + by.mTranslation.x,
                        1 - (uv.y * by.mScaling.y + by.mTranslation.y)};
    }
    pose(vertices, mesh, holder);
    std::vector<Corner> corners;
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
      corners.clear();
      for (const unsigned v : std::span(face.mIndices, face.mNumIndices))
        corners.push_back(vertices[v]);
      builder.addFace(corners, {material, mesh.HasTextureCoords(0), mesh.HasVertexColors(0)});
    }
  }

  const aiScene& scene_;
  const FbxIdentities* fbx_;
  Sources& sources_;
  std::vector<PlacedNode> nodes_;  ///< parents first
  std::map<std::string, std::uint32_t> byName_;
  std::map<unsigned, std::pair<AssimpMaterial, std::uint32_t>> materials_;
};

}  // namespace

Transform toTransform(const aiMatrix4x4& matrix) {
  Transform transform = Transform::Identity();
  for (unsigned row = 0; row < 3; ++row)
    for (unsigned column = 0; column < 4; ++column) transform(row, column) = matrix[row][column];
  return transform;
}

AssimpScene::AssimpScene(ByteView file, Sources& sources) : sources_(sources) {
  const std::string name = "model" + sources.modelPath().extension().string();
  importer_.SetIOHandler(new AssimpFiles(name, file, sources));  // which it owns
  importer_.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  importer_.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, true);
  scene_ = importer_.ReadFile(name, aiProcess_ValidateDataStructure);
  if (scene_ == nullptr || scene_->mRootNode == nullptr)
    throw inputError("the model is broken or empty: {}", importer_.GetErrorString());
}

void AssimpScene::addTo(ModelBuilder& builder, const Transform& root, const FbxIdentities* fbx,
                        const OwnNames* names) const {
  Flattener(*scene_, root, fbx, sources_).addTo(builder, names);
}

}  // namespace feltbake::importing
