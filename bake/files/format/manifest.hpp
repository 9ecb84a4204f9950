// manifest.json: the one description of a bake (docs/bake-format.md).
#pragma once

#include <map>
#include <string>

#include "base/json.hpp"
#include "outputs/catalog.hpp"
#include "outputs/material.hpp"

namespace feltbake {

inline constexpr int kFormatVersion = 1;
inline constexpr std::string_view kManifestName = "manifest.json";
inline constexpr std::string_view kStraysName = "strays.bin";
inline constexpr std::string_view kLoftName = "loft.bin";
inline constexpr std::string_view kMeshName = "mesh.bin";

/// In the order in which readers prefer them.
enum class FileFormat : std::uint8_t { ktx2, exr, png, astc, bc };
inline Names namesOf(FileFormat) {
  return {"ktx2", "exr", "png", "astc", "bc"};
}

/// Whether it is KTX2 that stays compressed on the GPU. Those alone lose detail.
inline bool isBlockCompressed(FileFormat format) {
  return format == FileFormat::astc || format == FileFormat::bc;
}

/// Whether it holds half floats as whole numbers, by a Packing.
inline bool isPacked(FileFormat format) {
  return format == FileFormat::png || isBlockCompressed(format);
}

struct FileEntry {
  std::string path;  ///< relative to the manifest, and inside its folder
  std::uint64_t bytes = 0;
  std::string sha256;
};

/// A file of the user's that a bake was made from, and holds no copy of.
struct SourceEntry {
  std::uint64_t bytes = 0;
  std::string sha256;

  bool operator==(const SourceEntry&) const = default;
};

/// value = scale * stored + bias, with stored from 0 to 1.
struct Packing {
  double scale = 1;
  double bias = 0;
};

struct TextureEntry {
  TextureShape shape;
  Packing pngPacking;                     ///< and of every other format that isPacked()
  std::map<FileFormat, FileEntry> files;  ///< none if the bake predates it or left it out
};

struct Manifest {
  std::string generator;
  std::string config;  ///< as JSON text
  /// The hashOfConfig() of the config that the files were baked from. It is empty for a bake that
  /// is in memory or predates the field.
  std::string configSha256;
  Mapping mapping = Mapping::equirect;
  Material material;
  double seamLengthMm = 0;
  std::vector<Vector3d> centreline;
  FileEntry strays;
  std::size_t strayCount = 0;
  std::optional<FileEntry> loft;  ///< none in a bake that predates it
  std::size_t loftCount = 0;
  std::optional<FileEntry> mesh;     ///< with the `mesh` mapping alone
  std::vector<FileEntry> inputs;     ///< copies of the images that the config names
  std::vector<SourceEntry> sources;  ///< a model's files; none in a bake that predates them
  std::map<MapId, TextureEntry> textures;
  std::set<MapId> leftOut;  ///< by --maps; the loft goes with `loftCover`
};

/// Every file that `manifest` lists.
std::vector<FileEntry*> filesOf(Manifest& manifest);
std::vector<FileEntry> listFiles(Manifest manifest);

/// The parts of a manifest that name no file.
Json describeBake(const Manifest& manifest);

std::string formatManifest(const Manifest& manifest);

/// Refuses a manifest that is incomplete, inconsistent, past the limits or of a newer format.
Manifest parseManifest(ByteView text);

/// The SHA-256 of a config's values. Spacing, the order of keys and the spelling of numbers do not
/// affect it, so a manifest may be reformatted.
std::string hashOfConfig(std::string_view config);

/// Whether `path` is relative and has no step upward.
bool staysInside(std::string_view path);

/// A JSON Schema for manifests.
std::string manifestSchema();

}  // namespace feltbake
