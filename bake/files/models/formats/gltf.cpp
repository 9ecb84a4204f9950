// Reads a glTF 2.0 model in the pose that an engine shows just after loading it.
//
// `Sources` opens the files that a model refers to, and collects notes for the user; its leaveOut()
// reports a feature that the bake ignores. A `Field` is a JSON value that may be absent; the
// argument of integer(), number() and the like is the default. A part is a named node or mesh. A
// body is a set of vertices that one bone or animated node moves.
#include "models/formats/gltf_primitive.hpp"
#include "models/formats/words.hpp"

namespace feltbake::importing {
namespace {

const Names kSupportedExtensions = {
    "EXT_mesh_gpu_instancing", "EXT_meshopt_compression", "EXT_texture_avif", "EXT_texture_webp",
    "KHR_draco_mesh_compression", "KHR_materials_pbrSpecularGlossiness", "KHR_mesh_quantization",
    "KHR_meshopt_compression", "KHR_node_visibility", "KHR_texture_transform",
    // These two formats are not decoded. Each image that has no other format gets a note.
    "KHR_texture_basisu", "MSFT_texture_dds"};

/// Returns whether the extension can be ignored without changing a model's shape or base colour.
bool affectsOnlyShading(const std::string& extension) {
  return std::ranges::any_of(std::array{"KHR_materials_", "KHR_lights_", "EXT_lights_",
                                        "KHR_technique", "KHR_animation_", "KHR_xmp"},
                             [&](const char* start) { return extension.starts_with(start); });
}

void checkVersionAndExtensions(const Field& root, Sources& sources) {
  const std::string version = root["asset"]["version"].text();
  if (version.empty()) throw brokenModel("it has no asset.version, so it is not glTF");
  if (!version.starts_with('2'))
    throw inputError("this is glTF {}, which is not read", inQuotes(version));
  const std::string minVersion = root["asset"]["minVersion"].text("2.0");
  if (numberOf(minVersion).value_or(0) > 2) {
    throw inputError("its asset.minVersion is {}, and feltbake reads glTF 2.0; export it as that",
                     inQuotes(minVersion));
  }
  if (numberOf(version).value_or(0) > 2) sources.leaveOut("any features newer than glTF 2.0");
  for (const char* list : {"extensionsRequired", "extensionsUsed"}) {
    for (const Field& item : root[list].items()) {
      const std::string name = item.text();
      if (contains(kSupportedExtensions, name)) continue;
      if (item.path().starts_with("extensionsRequired") && !affectsOnlyShading(name)) {
        throw inputError(
            "the model needs the extension {}, which feltbake does not know; export it without",
            inQuotes(name));
      }
      sources.leaveOut(name);
    }
  }
}

std::vector<Field> primitivesOf(const GltfFile& file, const Field& node) {
  return file.lookUp("meshes", node["mesh"])["primitives"].items();
}

void checkTriangles(const GltfFile& file, const GltfNodes& nodes) {
  std::uint64_t triangles = 0;
  for (const auto& [node, pose] : nodes.drawn()) {
    for (const Field& primitive : primitivesOf(file, node)) {
      triangles += countTriangles(file, primitive) * countInstances(file, node);
      // Fail before the sum can overflow. kNone is the largest 32-bit value.
      if (triangles > meshing::kNone) checkTriangleCount(triangles);
    }
  }
  checkTriangleCount(triangles);
}

}  // namespace

Model readGltf(ByteView bytes, Sources& sources, const DracoDecoder& decodeDraco) {
  GltfFile file(bytes, sources);
  checkVersionAndExtensions(file.root(), sources);
  // With `multiply`, a material's colour, its image and the vertex colours are all multiplied.
  ModelBuilder builder(sources, Tinting::multiply);
  const GltfNodes nodes(file, sources, builder);
  checkTriangles(file, nodes);

  std::map<std::uint64_t, std::pair<GltfMaterial, std::uint32_t>> materials;
  const auto materialOf = [&](const Field& index) -> const auto& {
    const auto [entry, isNew] = materials.try_emplace(index.integer(meshing::kNone));
    auto& [material, builderIndex] = entry->second;
    if (isNew) {
      material = readGltfMaterial(file, index, sources);
      builderIndex = builder.addMaterial(material.material);
    }
    return entry->second;
  };
  // Each entry pairs a visible mesh node (first) with its pose (second).
  for (const auto& drawn : nodes.drawn()) {
    const Field& node = drawn.first;
    const std::vector<Pose> joints = nodes.jointsOf(node);
    const Field mesh = file.lookUp("meshes", node["mesh"]);
    // These are the weights of the morph targets.
    const Field weights = node["weights"] ? node["weights"] : mesh["weights"];
    builder.setPart(builder.addPart(mesh.name(), drawn.second.part));
    for (const Field& field : primitivesOf(file, node)) {
      if (countTriangles(file, field) == 0) {
        sources.leaveOut("points and lines");
        continue;
      }
      // The pair holds the material (first) and its index in the builder (second).
      const auto& material = materialOf(field["material"]);
      if (material.first.isInvisible) continue;
      const GltfPrimitive primitive(file, field, weights, material.first, decodeDraco);
      forEachInstance(file, node, [&](const Transform& instance) {
        primitive.addTo(builder, material.second,
                        {drawn.second.world * instance, drawn.second.body}, joints);
      });
    }
  }
  // glTF is in metres, with +Y up.
  Model model = builder.finish(kMmPerMetre, kYUp);
  // glTF requires the colour profiles and other metadata of images to be ignored.
  model.imageMetadata = ImageMetadata::ignore;
  return model;
}

}  // namespace feltbake::importing
