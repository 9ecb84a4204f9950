// Loads a model with Assimp, and passes its posed, world-space faces to a ModelBuilder.
//
// A body is a set of vertices that one bone or animated node moves. Its ID is that node's index
// plus 1, or 0 for static geometry. A part is a named node or mesh. `Sources` opens the files that
// a model refers to, and collects notes for the user; its leaveOut() reports a feature that the
// bake ignores.
#include "models/reader/assimp_scene.hpp"

#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>

#include "models/formats/formats.hpp"

namespace feltbake::importing {
namespace {

/// Serves the model to Assimp from memory, and opens the files that it refers to through Sources.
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

/// Returns the name that the file gives to a node or mesh, or an empty string if Assimp created the
/// node or mesh itself.
std::string originalName(const std::map<std::string, std::string>& names,
                         const aiString& assimpName) {
  const auto found = names.find(assimpName.C_Str());
  return found != names.end() ? found->second : "";
}

/// Transforms every mesh of a scene to world space, applying blend shapes and skinning.
class SceneFlattener {
 public:
  SceneFlattener(const aiScene& scene, const Transform& root, const FbxIdentities* fbx,
                 Sources& sources)
      : scene_(scene), fbx_(fbx), sources_(sources), nodes_{{scene.mRootNode, root, /*body=*/0}} {
    std::set<std::string> animatedNames;
    for (const aiAnimation* animation : std::span(scene.mAnimations, scene.mNumAnimations)) {
      sources.leaveOut("animation");
      for (const aiNodeAnim* channel : std::span(animation->mChannels, animation->mNumChannels))
        animatedNames.insert(channel->mNodeName.C_Str());
    }
    for (const aiMesh* mesh : std::span(scene.mMeshes, scene.mNumMeshes))
      for (const aiBone* bone : std::span(mesh->mBones, mesh->mNumBones))
        animatedNames.insert(bone->mName.C_Str());
    for (std::uint32_t n = 0; n < nodes_.size(); ++n) {
      const std::string name = nodes_[n].node->mName.C_Str();
      if (animatedNames.contains(name)) nodes_[n].body = n + 1;
      byName_.emplace(name, n);
      const PlacedNode parent = nodes_[n];
      for (const aiNode* child : std::span(parent.node->mChildren, parent.node->mNumChildren))
        nodes_.push_back(
            {child, parent.world * toTransform(child->mTransformation), parent.body, n});
    }
  }

  void addTo(ModelBuilder& builder, const OriginalNames* names) {
    std::uint64_t faces = 0;
    forEachMesh([&](const aiMesh& mesh, const PlacedNode&) { faces += mesh.mNumFaces; });
    if (faces > limits::kModelTriangles) throw tooManyTriangles();
    // The root node is the whole model, so it does not become a part.
    for (PlacedNode& placed : std::span(nodes_).subspan(1)) {
      const aiString& name = placed.node->mName;
      placed.part =
          builder.addPart(names != nullptr ? originalName(names->nodes, name) : name.C_Str(),
                          nodes_[placed.parent].part);
    }
    forEachMesh([&](const aiMesh& mesh, const PlacedNode& meshNode) {
      builder.setPart(builder.addPart(
          names != nullptr ? originalName(names->meshes, mesh.mName) : mesh.mName.C_Str(),
          meshNode.part));
      add(mesh, meshNode, builder);
    });
  }

 private:
  /// A node with its world transform.
  struct PlacedNode {
    const aiNode* node;
    Transform world;
    std::uint32_t body;
    std::uint32_t parent = 0;  ///< An index into `nodes_`.
    std::uint32_t part = meshing::kNone;
  };

  void forEachMesh(const std::function<void(const aiMesh&, const PlacedNode&)>& visit) const {
    for (const PlacedNode& meshNode : nodes_)
      for (const unsigned index : std::span(meshNode.node->mMeshes, meshNode.node->mNumMeshes))
        visit(*scene_.mMeshes[index], meshNode);
  }

  /// Returns a bone's inverse bind matrix. For FBX it is taken from the file, because Assimp's
  /// matrix omits all but the nearest of the mesh's ancestors.
  [[nodiscard]] Transform boneFromMesh(const aiBone& bone, const aiNode& meshNode) const {
    const std::optional<Transform> bind =
        fbx_ != nullptr ? fbx_->boneFromMesh(bone.mName.C_Str(), meshNode.mName.C_Str())
                        : std::nullopt;
    if (!bind) return toTransform(bone.mOffsetMatrix);
    // FBX's geometric transform moves a mesh within its node. Assimp represents that transform as
    // helper nodes above the mesh's node.
    const std::string geometric = fmt::format("{}_$AssimpFbx$_Geometric", meshNode.mName.C_Str());
    Transform inNode = Transform::Identity();
    for (const aiNode* ancestor = meshNode.mParent;
         ancestor != nullptr && std::string_view(ancestor->mName.C_Str()).starts_with(geometric);
         ancestor = ancestor->mParent)
      inNode = toTransform(ancestor->mTransformation) * inNode;
    return *bind * inNode;
  }

  /// Applies the blend shapes, and then moves the vertices to world space by their bones or their
  /// node.
  void pose(std::vector<Corner>& vertices, const aiMesh& mesh, const PlacedNode& meshNode) const {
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
      const Transform worldFromMesh = joint.world * boneFromMesh(*bone, *meshNode.node);
      for (const aiVertexWeight& influence : std::span(bone->mWeights, bone->mNumWeights))
        blends.at(influence.mVertexId).add(worldFromMesh, influence.mWeight, joint.body);
    }
    for (std::size_t v = 0; v < vertices.size(); ++v) {
      if (!blends.empty() && blends[v].apply(vertices[v])) continue;
      vertices[v].transform(meshNode.world);
      vertices[v].body = meshNode.body;
    }
  }

  void add(const aiMesh& mesh, const PlacedNode& meshNode, ModelBuilder& builder) {
    const auto [entry, isNew] = materials_.try_emplace(mesh.mMaterialIndex);
    auto& [imported, material] = entry->second;
    if (isNew) {
      imported = readAssimpMaterial(scene_, mesh.mMaterialIndex, sources_);
      material = builder.addMaterial(imported.material);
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
      const aiUVTransform& uvTransform = imported.imageFromUv;
      const aiVector3D uv =
          mesh.mTextureCoords[mesh.HasTextureCoords(imported.uvSet) ? imported.uvSet : 0][v];
      vertex.imageUv = {uv.x * uvTransform.mScaling.x + uvTransform.mTranslation.x,
                        1 - (uv.y * uvTransform.mScaling.y + uvTransform.mTranslation.y)};
    }
    pose(vertices, mesh, meshNode);
    std::vector<Corner> corners;
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
      corners.clear();
      for (const unsigned v : std::span(face.mIndices, face.mNumIndices))
        corners.push_back(vertices[v]);
      builder.addFace(corners, {material, mesh.HasTextureCoords(0), mesh.HasVertexColors(0)});
    }
  }

  const aiScene& scene_;
  /// The bind matrices and blend shape weights that Assimp loses from an FBX file; null for other
  /// formats.
  const FbxIdentities* fbx_;
  Sources& sources_;
  std::vector<PlacedNode> nodes_;  ///< Parents come before their children.
  std::map<std::string, std::uint32_t> byName_;
  /// Each material that a mesh uses, with its index in the builder, keyed by Assimp's index.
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
  importer_.SetIOHandler(new AssimpFiles(name, file, sources));  // The importer takes ownership.
  importer_.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  importer_.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, true);
  scene_ = importer_.ReadFile(name, aiProcess_ValidateDataStructure);
  if (scene_ == nullptr || scene_->mRootNode == nullptr)
    throw inputError("the model is broken or empty: {}", importer_.GetErrorString());
}

void AssimpScene::addTo(ModelBuilder& builder, const Transform& root, const FbxIdentities* fbx,
                        const OriginalNames* names) const {
  SceneFlattener(*scene_, root, fbx, sources_).addTo(builder, names);
}

}  // namespace feltbake::importing
