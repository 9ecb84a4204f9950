// Reads Collada through Assimp. Assimp binds a skin's joint to the first node with that name in any
// skeleton. This file therefore looks up each skin's joints under its own skeleton, and gives them
// unique names before Assimp reads the document.
#include <pugixml.hpp>
#include <sstream>

#include "models/formats/words.hpp"
#include "models/reader/assimp_scene.hpp"
#include "models/reader/readers.hpp"

namespace feltbake::importing {
namespace {

using Element = pugi::xml_node;

void setAttribute(Element element, const char* name, const std::string& value) {
  pugi::xml_attribute attribute = element.attribute(name);
  (attribute.empty() ? element.append_attribute(name) : attribute).set_value(value.c_str());
}

std::vector<Element> elementsAt(const Element& top, const char* xpath) {
  std::vector<Element> found;
  for (const pugi::xpath_node& match : top.select_nodes(xpath)) found.push_back(match.node());
  return found;
}

/// Returns the original name of each node and mesh, keyed by ID, because Assimp names them by their
/// IDs. A node that has no ID is given one.
OriginalNames namesById(const Element& collada) {
  const auto nameOf = [](const Element& element) -> std::string {
    for (const char* key : {"name", "id", "sid"})
      if (const char* name = element.attribute(key).value(); *name != '\0') return name;
    return "";
  };
  OriginalNames names;
  for (const Element& node : elementsAt(collada, "//node")) {
    const std::string name = nameOf(node);
    if (node.attribute("id").empty())
      setAttribute(node, "id", fmt::format("feltbake-node-{}", names.nodes.size()));
    names.nodes[node.attribute("id").value()] = name;
  }
  for (const Element& mesh : elementsAt(collada, "library_geometries/geometry"))
    names.meshes[mesh.attribute("id").value()] = nameOf(mesh);
  return names;
}

/// Gives every skin's joints unique names. A controller is the Collada element that holds a skin.
class JointNamer {
 public:
  explicit JointNamer(const Element& collada) : collada_(collada) {
    for (const Element& element : elementsAt(collada, "//*[@id]"))
      byUrl_.emplace(std::string("#") + element.attribute("id").value(), element);
  }

  void run() {
    // A node's name may be another joint's ID, so all joints are looked up before any is renamed.
    for (const Element& instance : elementsAt(collada_, "//instance_controller")) rebind(instance);
    for (const auto& [joint, name] : names_) setAttribute(joint, "name", name);
  }

 private:
  [[nodiscard]] Element find(std::string_view url) const {
    const auto found = byUrl_.find(unescaped(trimSpaces(url)));
    return found != byUrl_.end() ? found->second : Element();
  }

  /// Finds a joint by its scoped ID, as Collada specifies, or else by ID or name, as some exporters
  /// require.
  [[nodiscard]] Element findJoint(const Element& instance, std::string_view word, bool isId) const {
    std::vector<Element> roots;
    for (const Element& skeleton : instance.children("skeleton"))
      roots.push_back(find(skeleton.child_value()));
    roots.push_back(collada_);
    for (const char* key : {isId ? "id" : "sid", "id", "name"}) {
      const auto matches = [&](const Element& element) {
        return element.name() == std::string_view("node") && element.attribute(key).value() == word;
      };
      for (const Element& root : roots) {
        const Element joint = matches(root) ? root : root.find_node(matches);
        if (!joint.empty()) return joint;
      }
    }
    return {};
  }

  /// Copies a controller and gives the copy new IDs. Each instance needs its own, because several
  /// skeletons may share a controller.
  Element copyFor(const Element& instance, const Element& controller) {
    Element copy = controller.parent().append_copy(controller);
    const std::string suffix = fmt::format("-feltbake-{}", ++copies_);
    std::set<std::string> urls;
    for (const Element& element : elementsAt(copy, "descendant-or-self::*[@id]")) {
      const std::string id = element.attribute("id").value();
      urls.insert("#" + id);
      setAttribute(element, "id", id + suffix);
    }
    for (const Element& element : elementsAt(copy, "descendant::*[@source]")) {
      const std::string url = element.attribute("source").value();
      if (urls.contains(url)) setAttribute(element, "source", url + suffix);
    }
    setAttribute(instance, "url", std::string("#") + copy.attribute("id").value());
    return copy;
  }

  /// Points a skin instance at its own copy of the controller, in which the joints have unique
  /// names.
  void rebind(const Element& instance) {
    const Element controller = find(instance.attribute("url").value());
    if (controller.child("skin").empty()) return;
    const Element copy = copyFor(instance, controller);
    // The bind shape matrix is optional, but Assimp treats a missing one as all zeros.
    if (Element skin = copy.child("skin"); skin.child("bind_shape_matrix").empty())
      skin.prepend_child("bind_shape_matrix").text().set("1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1");
    for (const Element& array :
         elementsAt(copy, "skin/source/Name_array | skin/source/IDREF_array")) {
      const bool isId = array.name() == std::string_view("IDREF_array");
      Names words;
      std::string_view text = array.child_value();
      for (auto word = takeWord(text); !word.empty(); word = takeWord(text)) {
        const Element joint = findJoint(instance, word, isId);
        const std::string name = fmt::format("feltbake-joint-{}", names_.size());
        words.push_back(joint.empty() ? std::string(word)
                                      : names_.emplace(joint, name).first->second);
      }
      array.text().set(join(words, " ").c_str());
    }
  }

  Element collada_;
  std::map<std::string, Element> byUrl_;
  /// The new name of each joint.
  std::map<Element, std::string> names_;
  int copies_ = 0;
};

void noteMorphWeights(const Element& collada, Sources& sources) {
  for (const Element& array :
       elementsAt(collada, "library_controllers/controller/morph/source/float_array")) {
    std::string_view text = array.child_value();
    for (auto word = takeWord(text); !word.empty(); word = takeWord(text))
      if (numberOf(word).value_or(0) != 0) sources.leaveOut("the weights of morph targets");
  }
}

Axes axesOf(const Element& collada) {
  static const Axes kXUp = {{{0, -1, 0}, {1, 0, 0}, {0, 0, 1}}};
  const std::string_view up = trimSpaces(collada.child("asset").child_value("up_axis"));
  return up == "Z_UP" ? kZUp : up == "X_UP" ? kXUp : kYUp;
}

}  // namespace

Model readCollada(ByteView file, Sources& sources) {
  pugi::xml_document document;
  if (const auto result = document.load_buffer(file.data(), file.size()); !result)
    throw brokenModel("its XML is bad or cut off at byte {}: {}", result.offset,
                      result.description());
  const Element collada = document.child("COLLADA");
  if (collada.empty()) throw brokenModel("it has no COLLADA element");
  const OriginalNames names = namesById(collada);
  JointNamer(collada).run();
  noteMorphWeights(collada, sources);
  const Axes axes = axesOf(collada);
  std::ostringstream renamed;
  document.save(renamed, "", pugi::format_raw);
  document.reset();

  const AssimpScene scene(asBytes(renamed.view()), sources);
  // With `replace`, an image or vertex colours replace the material's colour instead of multiplying
  // it.
  ModelBuilder builder(sources, Tinting::replace);
  // The transform of Assimp's root node converts the model to metres.
  scene.addTo(builder, toTransform(scene.get().mRootNode->mTransformation), /*fbx=*/nullptr,
              &names);
  return builder.finish(kMmPerMetre, axes);
}

}  // namespace feltbake::importing
