// feltbake's own model readers. Each takes untrusted bytes, and returns a model in its file's units
// and axes.
//
// `Sources` opens the files that a model refers to, and collects notes for the user; its leaveOut()
// reports a feature that the bake ignores.
#pragma once

#include <map>

#include "models/formats/sources.hpp"

namespace feltbake::importing {

inline constexpr double kMmPerMetre = 1000;

/// A mesh that Draco has decoded.
struct DracoMesh {
  std::vector<std::uint32_t> indices;
  struct Attribute {
    std::size_t width = 0;      ///< The number of components for each vertex.
    std::vector<float> values;  ///< Integer components are not normalised.
  };
  std::map<std::uint64_t, Attribute> attributes;  ///< Keyed by Draco's unique attribute ID.
};
using DracoDecoder = std::function<DracoMesh(ByteView)>;

/// Reads glTF 2, as JSON or GLB. If `decodeDraco` is empty, a Draco mesh is refused.
Model readGltf(ByteView file, Sources& sources, const DracoDecoder& decodeDraco);
/// Returns whether the file is glTF 1, which readGltf() cannot read.
bool isGltf1(ByteView file);

Model readObj(ByteView file, Sources& sources);
Model readPly(ByteView file, Sources& sources);
Model readStl(ByteView file, Sources& sources);

// Each of these functions returns a lower bound on the triangles in any chunk of a text file. They
// allow a file that exceeds the triangle limit to be refused before it is fully loaded.
std::uint64_t countObjTriangles(std::string_view text);
std::uint64_t countStlTriangles(std::string_view text);
std::uint64_t countColladaTriangles(std::string_view text);

/// Returns the error for a malformed model file.
template <class... Args>
Error brokenModel(fmt::format_string<Args...> text, Args&&... args) {
  return inputError("the model is broken: {}", fmt::format(text, std::forward<Args>(args)...));
}

}  // namespace feltbake::importing
