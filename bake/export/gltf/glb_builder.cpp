#include "export/gltf/glb_builder.hpp"

#include <algorithm>
#include <sstream>

#include "base/version.hpp"

namespace feltbake {
namespace {

/// Appends `item` and returns its index.
template <class T>
int push(std::vector<T>& list, const T& item) {
  list.push_back(item);
  return static_cast<int>(list.size()) - 1;
}

template <class T>
ByteView viewOf(std::span<const T> values) {
  return {reinterpret_cast<const std::uint8_t*>(values.data()), values.size_bytes()};
}

}  // namespace

GlbBuilder::GlbBuilder() {
  model_.asset.version = "2.0";
  model_.asset.generator = kGenerator;
  model_.buffers.emplace_back();
  model_.scenes.emplace_back().nodes = {0};
  model_.defaultScene = 0;
}

int GlbBuilder::addView(ByteView bytes, int target) {
  Bytes& data = model_.buffers[0].data;
  tinygltf::BufferView view;
  view.buffer = 0;
  view.byteOffset = data.size();
  view.byteLength = bytes.size();
  view.target = target;
  append(data, bytes);
  // glTF aligns each view to four bytes.
  data.resize((data.size() + 3) / 4 * 4);
  return push(model_.bufferViews, view);
}

int GlbBuilder::addFloats(std::span<const float> values, std::size_t width) {
  tinygltf::Accessor accessor;
  accessor.bufferView = addView(viewOf(values), TINYGLTF_TARGET_ARRAY_BUFFER);
  accessor.componentType = TINYGLTF_COMPONENT_TYPE_FLOAT;
  accessor.type = static_cast<int>(width);  // TINYGLTF_TYPE_VEC2 is 2, and so on.
  accessor.count = values.size() / width;
  accessor.minValues = accessor.maxValues = {values.data(), values.data() + width};
  for (std::size_t i = 0; i < values.size(); ++i) {
    accessor.minValues[i % width] = std::min<double>(accessor.minValues[i % width], values[i]);
    accessor.maxValues[i % width] = std::max<double>(accessor.maxValues[i % width], values[i]);
  }
  return push(model_.accessors, accessor);
}

int GlbBuilder::addIndices(const std::vector<std::uint32_t>& indices) {
  tinygltf::Accessor accessor;
  const bool areShort = std::all_of(indices.begin(), indices.end(),
                                    [](std::uint32_t index) { return index < 0xffff; });
  const std::vector<std::uint16_t> shorts(indices.begin(), indices.end());
  accessor.bufferView = addView(areShort ? viewOf(std::span(shorts)) : viewOf(std::span(indices)),
                                TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER);
  accessor.componentType =
      areShort ? TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT : TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT;
  accessor.type = TINYGLTF_TYPE_SCALAR;
  accessor.count = indices.size();
  return push(model_.accessors, accessor);
}

int GlbBuilder::addTexture(const std::string& name, ByteView file, bool repeatsInV) {
  tinygltf::Image image;
  image.name = name;
  // A JPEG starts with the byte 0xff, and a PNG does not.
  image.mimeType = file[0] == 0xff ? "image/jpeg" : "image/png";
  image.bufferView = addView(file, /*target=*/0);
  tinygltf::Sampler sampler;
  sampler.magFilter = TINYGLTF_TEXTURE_FILTER_LINEAR;
  sampler.minFilter = TINYGLTF_TEXTURE_FILTER_LINEAR_MIPMAP_LINEAR;
  sampler.wrapT = repeatsInV ? TINYGLTF_TEXTURE_WRAP_REPEAT : TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE;
  tinygltf::Texture texture;
  texture.source = push(model_.images, image);
  texture.sampler = push(model_.samplers, sampler);
  return push(model_.textures, texture);
}

void GlbBuilder::addPart(const std::string& name, tinygltf::Primitive primitive,
                         const tinygltf::Material& material) {
  primitive.mode = TINYGLTF_MODE_TRIANGLES;
  triangles_ += model_.accessors[primitive.indices].count / 3;
  primitive.material = push(model_.materials, {});
  model_.materials.back().name = name;
  setMaterial(primitive.material, material);
  tinygltf::Mesh mesh;
  mesh.name = name;
  mesh.primitives = {primitive};
  tinygltf::Node node;
  node.name = name;
  node.mesh = push(model_.meshes, mesh);
  const int index = push(model_.nodes, node);
  if (index > 0) model_.nodes[0].children.push_back(index);
}

void GlbBuilder::setMaterial(int part, const tinygltf::Material& material) {
  const std::string name = model_.materials[part].name;
  model_.materials[part] = material;
  model_.materials[part].name = name;
  for (const auto& [extension, value] : material.extensions) {
    std::vector<std::string>& used = model_.extensionsUsed;
    if (std::find(used.begin(), used.end(), extension) == used.end()) used.push_back(extension);
  }
}

Bytes GlbBuilder::finish() {
  std::ostringstream stream;
  if (!tinygltf::TinyGLTF().WriteGltfSceneToStream(&model_, stream, /*prettyPrint=*/false,
                                                   /*writeBinary=*/true))
    throw ioError("cannot encode the glTF");
  const std::string file = std::move(stream).str();
  return {file.begin(), file.end()};
}

}  // namespace feltbake
