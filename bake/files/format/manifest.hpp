// Reads and writes manifest.json, which describes a bake. See docs/bake-format.md.
#pragma once

#include <map>
#include <string>

#include "base/json.hpp"
#include "outputs/catalog.hpp"
#include "outputs/material.hpp"

namespace feltbake {

/// The version of the bake format that this release writes, and the newest that it reads.
inline constexpr int kFormatVersion = 1;
inline constexpr std::string_view kManifestName = "manifest.json";
inline constexpr std::string_view kStraysName = "strays.bin";
inline constexpr std::string_view kLoftName = "loft.bin";
inline constexpr std::string_view kMeshName = "mesh.bin";

/// The file formats of a map, in the order in which readers prefer them.
enum class FileFormat : std::uint8_t { ktx2, exr, png, astc, bc };
inline Names namesOf(FileFormat) {
  return {"ktx2", "exr", "png", "astc", "bc"};
}

/// Returns whether `format` stays compressed on the GPU. Only these formats are lossy.
inline bool isBlockCompressed(FileFormat format) {
  return format == FileFormat::astc || format == FileFormat::bc;
}

/// Returns whether `format` stores half floats as normalised integers, through a Packing.
inline bool isPacked(FileFormat format) {
  return format == FileFormat::png || isBlockCompressed(format);
}

/// Identifies one file of a bake by its path, size and hash.
struct FileEntry {
  std::string path;  ///< Relative to the manifest, and inside its folder.
  std::uint64_t bytes = 0;
  std::string sha256;
};

/// Identifies a user's file that the bake was made from but does not contain.
struct SourceEntry {
  std::uint64_t bytes = 0;
  std::string sha256;

  bool operator==(const SourceEntry&) const = default;
};

/// Decodes a normalised integer: value = scale * stored + bias, where `stored` is from 0 to 1.
struct Packing {
  double scale = 1;
  double bias = 0;
};

/// The manifest's record of one map.
struct TextureEntry {
  TextureShape shape;                     ///< The pixel format, size and layer count.
  Packing pngPacking;                     ///< Also applies to the other packed formats.
  std::map<FileFormat, FileEntry> files;  ///< Empty if the bake predates or left out the map.
};

struct Manifest {
  std::string generator;  ///< The name and version of the program that made the bake.
  std::string config;     ///< JSON text.
  /// The hashOfConfig() of the config that the files were baked from. It is empty for a bake that
  /// is in memory or predates the field.
  std::string configSha256;
  Mapping mapping = Mapping::equirect;
  Material material;  ///< The constants that the shaders need.
  double seamLengthMm = 0;
  std::vector<Vector3d> centreline;  ///< Points along a ball's seam, as unit vectors.
  FileEntry strays;
  std::size_t strayCount = 0;
  std::optional<FileEntry> loft;     ///< Absent if the bake predates the loft.
  std::size_t loftCount = 0;         ///< The number of fibres in the loft.
  std::optional<FileEntry> mesh;     ///< Present only with the `mesh` mapping.
  std::vector<FileEntry> inputs;     ///< Copies of the images that the config names.
  std::vector<SourceEntry> sources;  ///< A model's files. Older bakes list none.
  std::map<MapId, TextureEntry> textures;
  std::set<MapId> leftOut;  ///< The maps that --maps excluded. Excluding the `loftCover` map also
                            ///< excludes the loft.
};

/// Returns every file that `manifest` lists.
std::vector<FileEntry*> filesOf(Manifest& manifest);
/// Returns copies of the entries that filesOf() points to.
std::vector<FileEntry> listFiles(Manifest manifest);

/// Returns the parts of a manifest that do not refer to files.
Json describeBake(const Manifest& manifest);

std::string formatManifest(const Manifest& manifest);

/// Throws if the manifest is incomplete, inconsistent, over a limit or in a newer format.
Manifest parseManifest(ByteView text);

/// Returns the SHA-256 of a config's values. Spacing, the order of keys and the spelling of numbers
/// do not affect it, so a manifest may be reformatted.
std::string hashOfConfig(std::string_view config);

/// Returns whether `path` is relative and cannot lead out of its folder.
bool staysInside(std::string_view path);

/// Returns the JSON Schema of a manifest.
std::string manifestSchema();

}  // namespace feltbake
