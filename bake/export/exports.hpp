// The exporters, which convert a bake for other engines. Each reads whichever file formats the bake
// has.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "base/enum_names.hpp"
#include "system/files.hpp"

namespace feltbake {

/// The download size of an export. `small` is at most 0.5 MB, for a ball up to 200 pixels wide.
/// `medium` is at most 3 MB, for up to 900 pixels. `full` has everything that was baked.
enum class Tier : std::uint8_t { small, medium, full };
inline Names namesOf(Tier) {
  return {"small", "medium", "full"};
}

/// The engine whose conventions a texture set follows.
enum class TextureTarget : std::uint8_t { unity, unreal, gltf };
inline Names namesOf(TextureTarget) {
  return {"unity", "unreal", "gltf"};
}

struct ExportOptions {
  std::string bake;    ///< The path of the bake's folder.
  std::string output;  ///< The path of the folder or file to write.
  std::string name;    ///< The object's name. If empty, the bake's folder name is used.
  bool force = false;  ///< Whether to overwrite files that someone else wrote or edited.
  // The next two options are for the exports with a stock material. A tier below `full` treats them
  // as upper limits.
  int textureSize = 2048;  ///< The width of the textures, in texels.
  int segments = 256;      ///< The number of mesh quads around a ball.
  /// The ball's diameter or the swatch's side. 0 keeps the baked size.
  double diameterMm = 0;
  /// For glTF, the number of translucent layers of fibres over the mesh.
  int shells = 0;
  /// For glTF and USD, whether to add the strays as geometry. Otherwise the fringe shows them.
  bool strays = false;
  /// For Blender, whether to add the felt's dense, matted fibres as hair.
  bool nap = false;
  /// For glTF, USD and texture sets, whether to soften the outline with fibre-textured cards.
  bool fringe = true;
  TextureTarget target = TextureTarget::gltf;  ///< The conventions of a texture set.
  /// For a ball's texture set, whether to use an equirectangular layout in place of a cube's faces.
  bool isEquirect = false;
  Tier tier = Tier::full;  ///< The size limit, which the Blender export ignores.
  /// An optional callback that receives sentences for the user about what the export leaves out.
  std::function<void(const std::string&)> onNote;
};

/// An export that writes a folder also writes this list of its files and their hashes.
inline constexpr std::string_view kExportListName = "feltbake-export.json";

struct ExportResult {
  std::string advice;  ///< A message that tells the user what to do next.
  std::size_t bytes;   ///< The total size of the exported files, without that list.
  std::optional<std::size_t> triangles;  ///< The total over all meshes, if there are any.
};

/// Each exporter writes its files, and reports what it wrote.
ExportResult exportGltf(const ExportOptions& options);
ExportResult exportUsd(const ExportOptions& options);
ExportResult exportTextures(const ExportOptions& options);
ExportResult exportThree(const ExportOptions& options);
ExportResult exportGodot(const ExportOptions& options);
ExportResult exportBlender(const ExportOptions& options);

}  // namespace feltbake
