// Walks a glTF scene graph, and computes each node's world transform when no animation is playing.
//
// A body is a set of vertices that one bone or animated node moves. Its ID is that node's index
// plus 1, or 0 for static geometry. A part is a named node. `Sources` opens the files that a model
// refers to, and collects notes for the user; its leaveOut() reports a feature that the bake
// ignores.
#include "models/formats/gltf_nodes.hpp"

#include "models/formats/gltf_accessor.hpp"

namespace feltbake::importing {
namespace {

/// Returns the matrix translation * rotation * scale. The rotation is a quaternion (x, y, z, w).
Transform compose(const double* translation, const double* rotation, const double* scale) {
  const double* q = rotation;
  const double norm = std::sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
  Transform transform = Transform::Identity();
  transform.translate(Vector3d(translation));
  if (norm > 0)
    transform.rotate(Eigen::Quaterniond(q[3] / norm, q[0] / norm, q[1] / norm, q[2] / norm));
  return transform.scale(Vector3d(scale));
}

Transform fromColumns(const double* numbers) {
  return Transform(Eigen::Matrix4d(numbers));
}

Transform localTransform(const Field& node) {
  if (node["matrix"]) return fromColumns(node["matrix"].numbers(std::vector<double>(16)).data());
  return compose(node["translation"].numbers({0, 0, 0}).data(),
                 node["rotation"].numbers({0, 0, 0, 1}).data(),
                 node["scale"].numbers({1, 1, 1}).data());
}

Field instanceAttributes(const Field& node) {
  return node.extension("EXT_mesh_gpu_instancing")["attributes"];
}

}  // namespace

GltfNodes::GltfNodes(GltfFile& file, Sources& sources, ModelBuilder& builder)
    : file_(file), nodes_(file.root()["nodes"]), isAnimated_(nodes_.size()), poses_(nodes_.size()) {
  const Field root = file.root();
  const auto checkedIndex = [&](const Field& index) {
    static_cast<void>(nodes_.at(index.integer()));  // This throws if the node does not exist.
    return index.integer();
  };
  for (const Field& skin : root["skins"].items())
    for (const Field& joint : skin["joints"].items()) isAnimated_[checkedIndex(joint)] = true;
  for (const Field& animation : root["animations"].items()) {
    sources.leaveOut("animation");
    for (const Field& channel : animation["channels"].items()) {
      const Field target = channel["target"];
      if (target["node"] && target["path"].text() != "weights")
        isAnimated_[checkedIndex(target["node"])] = true;
    }
  }
  std::vector<bool> isChild(nodes_.size());
  for (const Field& node : nodes_.items())
    for (const Field& child : node["children"].items()) isChild[checkedIndex(child)] = true;

  const std::size_t scenes = root["scenes"].size();
  if (scenes > 0) {
    const Field scene = root["scenes"].at(root["scene"].integer(0));
    for (const Field& index : scene["nodes"].items())
      poseSubtree(checkedIndex(index), /*isDrawn=*/true, builder);
  }
  if (scenes > 1) sources.leaveOut("scenes other than the default one");
  // Pose the remaining root nodes too, because joints need not be in the scene, and a file need not
  // have a scene.
  for (std::size_t node = 0; node < nodes_.size(); ++node)
    if (!isChild[node] && !poses_[node]) poseSubtree(node, /*isDrawn=*/scenes == 0, builder);
}

void GltfNodes::poseSubtree(std::uint64_t root, bool isDrawn, ModelBuilder& builder) {
  // glTF allows a node only one parent, but some files share a few nodes. This limit tolerates
  // those, and still stops at a cycle.
  constexpr std::uint64_t kMaxRepeatVisits = 100'000;
  struct PendingNode {
    std::uint64_t index;
    Pose parent;
    bool isDrawn;
  };
  for (std::vector<PendingNode> stack = {{root, {}, isDrawn}}; !stack.empty();) {
    const PendingNode next = stack.back();
    stack.pop_back();
    const Field node = nodes_.at(next.index);
    // A pose holds the node's world transform, its body and its part.
    const Pose pose{
        next.parent.world * localTransform(node),
        isAnimated_[next.index] ? static_cast<std::uint32_t>(next.index + 1) : next.parent.body,
        builder.addPart(node.name(), next.parent.part)};
    if (!poses_[next.index]) poses_[next.index] = pose;
    const bool isVisible =
        next.isDrawn && node.extension("KHR_node_visibility")["visible"].flag(true);
    if (isVisible && node["mesh"]) drawn_.emplace_back(node, pose);
    const Field children = node["children"];
    if ((visitedChildren_ += children.size()) > nodes_.size() + kMaxRepeatVisits)
      throw node.error("is its own ancestor, or has too many parents");
    for (std::size_t i = children.size(); i > 0; --i)
      stack.push_back({children.at(i - 1).integer(), pose, isVisible});
  }
}

std::vector<Pose> GltfNodes::jointsOf(const Field& node) const {
  std::vector<Pose> joints;
  if (!node["skin"]) return joints;
  const Field skin = file_.lookUp("skins", node["skin"]);
  std::optional<Accessor> inverseBinds;
  if (skin["inverseBindMatrices"]) inverseBinds.emplace(file_, skin["inverseBindMatrices"]);
  for (const Field& joint : skin["joints"].items()) {
    const std::optional<Pose>& pose = poses_[joint.integer()];
    if (!pose) throw joint.error("is its own ancestor");
    const Transform bind =
        inverseBinds ? fromColumns((*inverseBinds)[joints.size()].data()) : Transform::Identity();
    joints.push_back({pose->world * bind, pose->body});
  }
  return joints;
}

std::uint64_t countInstances(const GltfFile& file, const Field& node) {
  const Field attributes = instanceAttributes(node);
  const Names names = attributes.keys();
  return names.empty() ? 1 : file.lookUp("accessors", attributes[names[0]])["count"].integer();
}

void forEachInstance(GltfFile& file, const Field& node,
                     const std::function<void(const Transform&)>& visit) {
  const auto attributeReader = [&](const char* name, const Accessor::Element& fallback) {
    const Field index = instanceAttributes(node)[name];
    return [accessor = index ? std::optional(Accessor(file, index)) : std::nullopt,
            fallback](std::uint64_t i) { return accessor ? (*accessor)[i] : fallback; };
  };
  const auto translation = attributeReader("TRANSLATION", {0, 0, 0});
  const auto rotation = attributeReader("ROTATION", {0, 0, 0, 1});
  const auto scale = attributeReader("SCALE", {1, 1, 1});
  for (std::uint64_t i = 0, count = countInstances(file, node); i < count; ++i)
    visit(compose(translation(i).data(), rotation(i).data(), scale(i).data()));
}

}  // namespace feltbake::importing
