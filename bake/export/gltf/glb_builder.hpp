#pragma once

#include <tiny_gltf.h>

#include <span>

#include "base/bytes.hpp"
#include "base/vector.hpp"

namespace feltbake {

/// How an extension names a texture.
inline tinygltf::Value textureReference(int index) {
  return tinygltf::Value(tinygltf::Value::Object{{"index", tinygltf::Value(index)}});
}

/// Collects a glTF model whose data all lies in one buffer, and writes it as a .glb.
class GlbBuilder {
 public:
  GlbBuilder();

  /// Vectors of floats, such as Eigen's. Each of these returns an index.
  template <class Vector3d>
  int addAttribute(const std::vector<Vector3d>& values) {
    constexpr std::size_t kWidth = sizeof(Vector3d) / sizeof(float);
    return addFloats({values.front().data(), values.size() * kWidth}, kWidth);
  }
  int addIndices(const std::vector<std::uint32_t>& indices);
  /// Of a PNG or a JPEG.
  int addTexture(const std::string& name, ByteView file, bool repeatsDownward);

  /// As a node of its own, under the first.
  void addPart(const std::string& name, tinygltf::Primitive primitive,
               const tinygltf::Material& material);

  /// In place of the one that a part was added with.
  void setMaterial(int part, const tinygltf::Material& material);

  [[nodiscard]] std::size_t dataBytes() const { return model_.buffers[0].data.size(); }
  Bytes finish();

 private:
  int addView(ByteView bytes, int target);
  int addFloats(std::span<const float> values, std::size_t width);

  tinygltf::Model model_;
};

}  // namespace feltbake
