// Loads the files of a bake, and checks each against the size and hash in its manifest.
//
// Each stray is stored as a strand, which is a polyline with a width and a colour.
#include "format/bake_folder.hpp"

#include "baker/memory_bake.hpp"
#include "base/limits.hpp"
#include "format/block_map.hpp"
#include "format/ktx2.hpp"
#include "format/map_image.hpp"
#include "surface/mesh/mesh_surface.hpp"
#include "system/folder_update.hpp"
#include "system/line_endings.hpp"

namespace feltbake {

Texture loadAsStored(const Bake& bake, MapId id) {
  requireMaps(bake, {id});
  if (bake.inMemory) return bake.inMemory->textures.at(id);
  const TextureEntry& entry = bake.manifest.textures.at(id);
  // The bake predates this map, so the map is filled with its constant fallback value.
  if (entry.files.empty()) {
    FloatImage image(entry.shape.width, entry.shape.height, /*planeCount=*/4);
    for (int c = 0; c < 4; ++c)
      std::fill_n(image.planes()[c], image.pixels(), infoOf(id).fallback.value()[c]);
    return encodeTexture(std::move(image), entry.shape.format);
  }
  for (const auto& [format, file] : entry.files) {
    std::error_code ignored;
    if (fs::exists(bake.folder / file.path, ignored)) return loadTexture(bake, id, format);
  }
  // No file exists, so this call throws an error that names the missing file.
  return loadTexture(bake, id, entry.files.begin()->first);
}

fs::path manifestPathOf(const fs::path& path) {
  std::error_code ignored;
  const bool isManifest = fs::is_regular_file(path, ignored) ||
                          (path.extension() == ".json" && !fs::is_directory(path, ignored));
  return isManifest ? path : path / kManifestName;
}

Bake openBake(const fs::path& path) {
  const fs::path manifestPath = manifestPathOf(path);
  const Bytes text = readFile(manifestPath, limits::kJsonBytes);
  return {manifestPath.has_parent_path() ? manifestPath.parent_path() : ".",
          withErrorContext(manifestPath.string(), [&] { return parseManifest(text); })};
}

void requireUneditedConfig(const Bake& bake) {
  const Manifest& manifest = bake.manifest;
  if (manifest.configSha256.empty() || manifest.configSha256 == hashOfConfig(manifest.config))
    return;
  throw inputError(
      "the config in {0} has been edited, so it no longer describes the maps; apply the edit with: "
      "feltbake bake {0} -o {1}",
      (bake.folder / kManifestName).string(), bake.folder.string());
}

bool isIntact(const fs::path& folder, const FileEntry& file) {
  std::error_code missing;
  const std::uint64_t size = fs::file_size(folder / file.path, missing);
  // Git may have converted a text file's line endings to CR LF, which makes it up to kMaxCrlfGrowth
  // times as large.
  return !missing && size >= file.bytes && size <= kMaxCrlfGrowth * file.bytes &&
         hasSha256(folder / file.path, file.sha256);
}

FileEntry describeFile(const fs::path& folder, const std::string& path) {
  return {path, fs::file_size(folder / path), sha256OfFile(folder / path)};
}

Bytes loadFile(const Bake& bake, const FileEntry& file) {
  const fs::path path = bake.folder / file.path;
  std::error_code error;
  const std::uint64_t size = fs::file_size(path, error);
  if (error) {
    const bool isLost = error == std::errc::no_such_file_or_directory;
    throw ioError("cannot read {}: {}{}", path.string(), error.message(),
                  isLost ? "; bake again, or in a build, delete its manifest.json" : "");
  }
  // If an export was killed while writing, its copy of the bake is linked into its staging folder.
  const std::string real = fs::relative(path, bake.folder).generic_string();
  // Any other link that leads out of the folder is refused.
  if (!staysInside(real) && !real.starts_with(fmt::format("../{}/", kUpdateStagingName))) {
    throw inputError("{} is a link to a file outside the bake's folder", path.string());
  }
  Bytes bytes;
  // A much larger file is not read. A file of the size of a Git LFS pointer is, so that it can be
  // reported as one.
  if (size <= std::max(kMaxCrlfGrowth * file.bytes, kMaxLfsPointerBytes))
    bytes = readFile(path, limits::kBakeFileBytes);
  if (size > file.bytes) bytes = withLfLineEndings(std::move(bytes));
  if (bytes.size() != file.bytes) {
    throw inputError("{} is {}: it has {} bytes, and the manifest says {}", path.string(),
                     size < file.bytes ? "cut off" : "damaged", size, file.bytes);
  }
  if (sha256(bytes) != file.sha256) {
    throw inputError("{} is damaged: its SHA-256 does not match the manifest", path.string());
  }
  return bytes;
}

Texture loadTexture(const Bake& bake, MapId id, FileFormat format) {
  const TextureEntry& entry = bake.manifest.textures.at(id);
  const FileEntry& file = entry.files.at(format);
  const Bytes bytes = loadFile(bake, file);
  return withErrorContext((bake.folder / file.path).string(), [&] {
    if (isBlockCompressed(format)) return decodeBlockMap(bytes, id, format, entry);
    return format == FileFormat::ktx2 ? decodeKtx2(bytes, entry.shape)
                                      : decodeMapImage(bytes, format, entry);
  });
}

std::vector<Strand> loadStrays(const Bake& bake) {
  if (bake.inMemory) return bake.inMemory->strays;
  const Bytes bytes = loadFile(bake, bake.manifest.strays);
  return withErrorContext((bake.folder / bake.manifest.strays.path).string(), [&] {
    std::vector<Strand> strands = decodeStrands(bytes);
    if (strands.size() != bake.manifest.strayCount) {
      throw inputError("it has {} strands, and the manifest says {}", strands.size(),
                       bake.manifest.strayCount);
    }
    return strands;
  });
}

Loft loadLoft(const Bake& bake) {
  // The --maps flag includes or excludes the loft's fibres together with this map.
  requireMaps(bake, {MapId::loftCover});
  if (bake.inMemory) return bake.inMemory->loft;
  if (!bake.manifest.loft) return {};
  const Bytes bytes = loadFile(bake, *bake.manifest.loft);
  return withErrorContext((bake.folder / bake.manifest.loft->path).string(), [&] {
    Loft loft = decodeLoft(bytes);
    if (loft.pointCounts.size() != bake.manifest.loftCount) {
      throw inputError("it has {} fibres, and the manifest says {}", loft.pointCounts.size(),
                       bake.manifest.loftCount);
    }
    return loft;
  });
}

std::shared_ptr<const DrawMesh> loadMesh(const Bake& bake) {
  if (bake.inMemory) return bake.inMemory->mesh;
  if (!bake.manifest.mesh) return nullptr;
  const Bytes bytes = loadFile(bake, *bake.manifest.mesh);
  return withErrorContext((bake.folder / bake.manifest.mesh->path).string(),
                          [&] { return std::make_shared<const DrawMesh>(decodeDrawMesh(bytes)); });
}

std::unique_ptr<Surface> surfaceOf(const Manifest& manifest, std::shared_ptr<const DrawMesh> mesh) {
  return mesh ? makeMeshSurface(std::move(mesh)) : makeSurface(manifest.mapping, manifest.material);
}

}  // namespace feltbake
