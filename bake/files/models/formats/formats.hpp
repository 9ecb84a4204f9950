// The readers of our own. Each takes untrusted bytes, and gives a model in its file's units and
// axes.
#pragma once

#include <map>

#include "models/formats/sources.hpp"

namespace feltbake::importing {

inline constexpr double kMmPerMetre = 1000;

/// A mesh as Draco holds it.
struct DracoMesh {
  std::vector<std::uint32_t> indices;
  struct Attribute {
    std::size_t width = 0;
    std::vector<float> values;  ///< whole numbers are not normalized
  };
  std::map<std::uint64_t, Attribute> attributes;  ///< by unique ID
};
using DracoDecoder = std::function<DracoMesh(ByteView)>;

/// glTF 2, as text or GLB. With no `decodeDraco`, a Draco mesh is refused.
Model readGltf(ByteView file, Sources& sources, const DracoDecoder& decodeDraco);
/// Whether it is glTF 1 instead.
bool isFirstGltf(ByteView file);

Model readObj(ByteView file, Sources& sources);
Model readPly(ByteView file, Sources& sources);
Model readStl(ByteView file, Sources& sources);

// The triangles that any stretch of a text file holds at least. They let a file past the limit be
// refused before it is in memory.
std::uint64_t countObjTriangles(std::string_view text);
std::uint64_t countStlTriangles(std::string_view text);
std::uint64_t countColladaTriangles(std::string_view text);

template <class... Args>
Error brokenModel(fmt::format_string<Args...> text, Args&&... args) {
  return inputError("the model is broken: {}", fmt::format(text, std::forward<Args>(args)...));
}

}  // namespace feltbake::importing
