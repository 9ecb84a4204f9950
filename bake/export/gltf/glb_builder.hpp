#pragma once

#include <tiny_gltf.h>

#include <span>

#include "base/bytes.hpp"
#include "base/vector.hpp"

namespace feltbake {

/// Returns the textureInfo object by which a glTF extension refers to a texture.
inline tinygltf::Value textureReference(int index) {
  return tinygltf::Value(tinygltf::Value::Object{{"index", tinygltf::Value(index)}});
}

/// Collects a glTF model whose data all lies in one buffer, and writes it as a .glb.
class GlbBuilder {
 public:
  GlbBuilder();

  /// Adds a vertex attribute from vectors of floats, such as Eigen's. Returns its accessor's index.
  template <class Vector>
  int addAttribute(const std::vector<Vector>& values) {
    constexpr std::size_t kWidth = sizeof(Vector) / sizeof(float);
    return addFloats({values.front().data(), values.size() * kWidth}, kWidth);
  }
  /// Adds an index buffer, and returns its accessor's index.
  int addIndices(const std::vector<std::uint32_t>& indices);
  /// Adds a texture from a PNG or JPEG file, and returns its index. The texture always repeats in
  /// u, and is clamped in v unless `repeatsInV` is set.
  int addTexture(const std::string& name, ByteView file, bool repeatsInV);

  /// Adds a mesh in a node of its own. The first part is the root, and later parts are its
  /// children.
  void addPart(const std::string& name, tinygltf::Primitive primitive,
               const tinygltf::Material& material);

  /// Replaces the material that a part was added with. Parts are numbered from 0 in the order of
  /// addPart().
  void setMaterial(int part, const tinygltf::Material& material);

  /// Returns the size of the geometry and the textures that have been added so far.
  [[nodiscard]] std::size_t dataBytes() const { return model_.buffers[0].data.size(); }
  /// Returns the number of triangles in the parts that have been added so far.
  [[nodiscard]] std::size_t triangles() const { return triangles_; }
  /// Returns the bytes of the .glb file. Here "finish" is the verb, and has nothing to do with the
  /// felt's finish.
  Bytes finish();

 private:
  /// Appends `bytes` as a buffer view, and returns the view's index. `target` is glTF's code for
  /// vertex data or index data, or 0 for neither.
  int addView(ByteView bytes, int target);
  /// Adds an accessor with `width` floats for each vertex, and returns its index.
  int addFloats(std::span<const float> values, std::size_t width);

  tinygltf::Model model_;
  std::size_t triangles_ = 0;
};

}  // namespace feltbake
