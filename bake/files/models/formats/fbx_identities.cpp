// Scans an FBX file for what Assimp loses: which node each bone is, the bind matrices, and the
// blend shapes' weights. Each node and blend shape is renamed to its index, so that names are
// unique.
//
// `Sources` opens the files that a model refers to, and collects notes for the user; its leaveOut()
// reports a feature that the bake ignores.
#include "models/formats/fbx_identities.hpp"

#include <charconv>

#include "models/formats/fbx_records.hpp"

namespace feltbake::importing {
namespace {

/// One object of an FBX file. A Cluster binds one bone to a skin, and a BlendShapeChannel is a
/// morph target. `parents` and `children` are the indices of the connected objects.
struct Object {
  std::string_view type;  ///< "Model" for any node; otherwise the subclass, such as "Cluster".
  std::string_view name;
  double percent = 0;             ///< A BlendShapeChannel's weight, in per cent.
  std::vector<double> bind = {};  ///< A Cluster's bind matrix, in column-major order.
  std::vector<std::size_t> parents = {};
  std::vector<std::size_t> children = {};
};

/// Returns the objects in the file's order. An object's index becomes its new name.
std::vector<Object> readObjects(ByteView file) {
  std::vector<Object> objects;
  std::map<std::int64_t, std::size_t> byId;
  std::uint64_t triangles = 0;
  forEachFbxRecord(file, [&](std::span<const FbxRecord> path) {
    const auto& [name, values] = path.back();
    if (path[0].name == "Connections" && values.size() >= 3) {
      // A connection's values are its type, the child's ID and the parent's ID.
      const auto child = byId.find(values[1].integer);
      const auto parent = byId.find(values[2].integer);
      if (child == byId.end() || parent == byId.end()) return;
      objects[child->second].parents.push_back(parent->second);
      objects[parent->second].children.push_back(child->second);
    }
    // Before FBX 7, objects have no ID. They are skipped, and Assimp later refuses the file.
    if (path[0].name != "Objects" || path.size() < 2 || path[1].values.size() < 3 || values.empty())
      return;
    if (path.size() == 2) {
      // An object's values are its ID, its name and its subclass.
      byId[values[0].integer] = objects.size();
      objects.push_back({name == "Model" ? name : values[2].bytes, values[1].bytes});
    } else if (name == "DeformPercent" || (name == "P" && values[0].bytes == "DeformPercent")) {
      // The weight is either a record of its own, or a property record, which is named "P".
      objects.back().percent = values.back().number;
    } else if (name == "Transform") {
      std::vector<double>& bind = objects.back().bind;
      forEachFbxNumber(values[0], [&](double number) {
        if (bind.size() < 16) bind.push_back(number);
      });
    } else if (name == "PolygonVertexIndex") {
      std::uint64_t corners = 0;
      forEachFbxNumber(values[0], [&](double index) {
        if (++corners >= 3 && ++triangles > limits::kModelTriangles) throw tooManyTriangles();
        if (index < 0) corners = 0;  // A negative index marks a polygon's last corner.
      });
    }
  });
  return objects;
}

/// Removes the class from an object's name. A binary file stores the class after the name, and a
/// text file stores it before.
std::string withoutClass(std::string_view name) {
  if (const std::size_t end = name.find('\0'); end != std::string_view::npos)
    return std::string(name.substr(0, end));
  const std::size_t colons = name.find("::");
  return std::string(colons == std::string_view::npos ? name : name.substr(colons + 2));
}

/// Returns the index that a renamed object has as its name, or kNone if the name is not a number.
std::size_t numberIn(std::string_view name) {
  std::size_t number = meshing::kNone;
  std::from_chars(name.begin(), name.end(), number);
  return number;
}

}  // namespace

FbxIdentities::FbxIdentities(ByteView file, Sources& sources) {
  const std::vector<Object> objects = readObjects(file);
  // Returns the objects of the given type that are linked to any object in `from`.
  const auto linked = [&](const std::vector<std::size_t>& from, auto links, std::string_view type) {
    std::set<std::size_t> found;
    for (const std::size_t start : from)
      for (const std::size_t other : objects[start].*links)
        if (objects[other].type == type) found.insert(other);
    return std::vector(found.begin(), found.end());
  };
  bytesWithUniqueNames_.assign(file.begin(), file.end());
  for (std::size_t i = 0; i < objects.size(); ++i) {
    const Object& object = objects[i];
    const bool isShape = object.type == "BlendShapeChannel";
    // The number overwrites the name in place, so no file offset changes. A stored name includes
    // its class, so it is long enough for seven digits.
    const std::string number =
        fmt::format("{:0{}}", i, std::max<std::size_t>(object.name.size(), 1));
    if ((object.type == "Model" || isShape) && number.size() == object.name.size())
      std::ranges::copy(number,
                        bytesWithUniqueNames_.begin() + (object.name.data() - asText(file).data()));
    const std::string originalName = withoutClass(object.name);
    if (object.type == "Model") originalNames_.nodes[number] = originalName;
    if (object.type == "Mesh") originalNames_.meshes[originalName] = originalName;

    if (object.type.find("Nurb") != std::string_view::npos || object.type == "Patch")
      sources.leaveOut("NURBS and other free-form geometry");
    if (isShape && object.percent != 0) {
      if (linked({i}, &Object::children, "Shape").size() == 1) {
        shapeWeights_[i] = object.percent / 100;
      } else {
        sources.leaveOut("the weights of blend shapes that have in-betweens");
      }
    }
    if (object.type != "Cluster" || object.bind.size() != 16) continue;
    const auto meshes = linked(linked({i}, &Object::parents, "Skin"), &Object::parents, "Mesh");
    for (const std::size_t bone : linked({i}, &Object::children, "Model"))
      for (const std::size_t node : linked(meshes, &Object::parents, "Model"))
        bindTransforms_.emplace(std::pair(bone, node), Eigen::Matrix4d(object.bind.data()));
  }
}

double FbxIdentities::shapeWeight(std::string_view shape) const {
  const auto found = shapeWeights_.find(numberIn(shape));
  return found != shapeWeights_.end() ? found->second : 0;
}

std::optional<Transform> FbxIdentities::boneFromMesh(std::string_view bone,
                                                     std::string_view meshNode) const {
  const auto found = bindTransforms_.find({numberIn(bone), numberIn(meshNode)});
  return found != bindTransforms_.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace feltbake::importing
