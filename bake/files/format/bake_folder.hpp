// Reads a bake through its manifest. Every file is checked against the manifest as it is loaded.
#pragma once

#include "format/loft_file.hpp"
#include "format/manifest.hpp"
#include "format/strand_file.hpp"
#include "system/files.hpp"

namespace feltbake {

struct DrawMesh;
struct MemoryBake;
class Surface;

/// An opened bake: its manifest, and where to load its files from.
struct Bake {
  fs::path folder;
  Manifest manifest;
  std::shared_ptr<const MemoryBake> inMemory = {};  ///< If set, it is read instead of the folder.
};

/// Returns the path of the manifest. `path` may name a bake's folder or the manifest itself.
fs::path manifestPathOf(const fs::path& path);
/// Reads the manifest, and loads no other file. `path` is as for manifestPathOf().
Bake openBake(const fs::path& path);

/// Throws if the manifest's config has been edited since the bake. A bake with no `configSha256`
/// passes, because nothing can be known about it.
void requireUneditedConfig(const Bake& bake);

/// Returns whether `file` exists with its recorded content, ignoring line endings that Git has
/// converted.
bool isIntact(const fs::path& folder, const FileEntry& file);
/// Returns the manifest entry for a file that has just been written.
FileEntry describeFile(const fs::path& folder, const std::string& path);

/// Returns a file's content. Throws unless it has the size and hash that `file` records.
Bytes loadFile(const Bake& bake, const FileEntry& file);

/// Returns false if the bake was made by a release that did not have the map.
bool hasMap(const Bake& bake, MapId id);
/// Throws an error that names each of `ids` that --maps left out of the bake.
void requireMaps(const Bake& bake, const std::set<MapId>& ids);
/// Returns `bake` after checking that it has the config and maps that the viewer and the exports
/// need.
Bake requireDrawable(Bake bake);

/// Loads map `id` from its file in `format`. EXR and PNG files hold only level 0.
Texture loadTexture(const Bake& bake, MapId id, FileFormat format);
/// Loads map `id` with all its mips, from the first of KTX2, EXR, PNG, ASTC and BC that is on disk.
/// A damaged file is an error, not a reason to try the next format. If the bake predates the map,
/// the result is filled with the map's fallback value.
Texture loadTexture(const Bake& bake, MapId id);
/// Loads a map as loadTexture() does, but does not build mips that the file lacks.
Texture loadAsStored(const Bake& bake, MapId id);

std::vector<Strand> loadStrays(const Bake& bake);
/// Returns an empty loft if the bake predates the loft.
Loft loadLoft(const Bake& bake);
/// Returns the model as it is drawn: in millimetres, with the maps' UVs. Returns null unless the
/// bake has the `mesh` mapping.
std::shared_ptr<const DrawMesh> loadMesh(const Bake& bake);

/// Returns the shape (ball, tile or mesh) that the felt was baked on. `mesh` is the result of
/// loadMesh().
std::unique_ptr<Surface> surfaceOf(const Manifest& manifest, std::shared_ptr<const DrawMesh> mesh);
std::unique_ptr<Surface> surfaceOf(const Bake& bake);

}  // namespace feltbake
