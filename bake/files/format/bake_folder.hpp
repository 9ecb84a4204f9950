// A bake on disk, read through its manifest. Whatever is loaded is first checked against it.
#pragma once

#include "format/loft_file.hpp"
#include "format/manifest.hpp"
#include "format/strand_file.hpp"
#include "system/files.hpp"

namespace feltbake {

struct DrawMesh;
struct MemoryBake;
class Surface;

struct Bake {
  fs::path folder;
  Manifest manifest;
  std::shared_ptr<const MemoryBake> inMemory = {};  ///< in place of the folder
};

/// `path` is a bake's folder or its manifest.
fs::path manifestPathOf(const fs::path& path);
Bake openBake(const fs::path& path);

/// Throws if the manifest's config has been edited since the bake. A bake with no `configSha256`
/// passes, because nothing can be known about it.
void requireUneditedConfig(const Bake& bake);

/// Whether `file` is there with its recorded content, ignoring line endings that Git has converted.
bool isIntact(const fs::path& folder, const FileEntry& file);
/// The entry for a file that was just written.
FileEntry describeFile(const fs::path& folder, const std::string& path);

Bytes loadFile(const Bake& bake, const FileEntry& file);

/// False if it predates the map.
bool hasMap(const Bake& bake, MapId id);
/// Throws, naming them all, if --maps left any of `ids` out.
void requireMaps(const Bake& bake, const std::set<MapId>& ids);
/// `bake`, once it is known to have the config and maps that the viewer and every export draw from.
Bake drawable(Bake bake);

/// Map `id` from its file in `format`. EXR and PNG give level 0 alone.
Texture loadTexture(const Bake& bake, MapId id, FileFormat format);
/// Map `id` with all its mips, from the first of KTX2, EXR, PNG, ASTC and BC that is on disk. A
/// damaged file is an error, not a reason to try the next. A bake that predates the map gives its
/// fallback.
Texture loadTexture(const Bake& bake, MapId id);
/// The same, with mips only if they are stored.
Texture loadAsStored(const Bake& bake, MapId id);

std::vector<Strand> loadStrays(const Bake& bake);
/// Empty for a bake that predates it.
Loft loadLoft(const Bake& bake);
/// Null but for the `mesh` mapping.
std::shared_ptr<const DrawMesh> loadMesh(const Bake& bake);

/// What it was baked on. `mesh` is from loadMesh().
std::unique_ptr<Surface> surfaceOf(const Manifest& manifest, std::shared_ptr<const DrawMesh> mesh);
std::unique_ptr<Surface> surfaceOf(const Bake& bake);

}  // namespace feltbake
