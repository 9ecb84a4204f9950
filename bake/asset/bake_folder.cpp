#include "asset/bake_folder.hpp"

#include "asset/ktx2.hpp"
#include "asset/map_image.hpp"
#include "base/limits.hpp"

namespace feltbake {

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
          concerning(manifestPath.string(), [&] { return parseManifest(text); })};
}

bool isIntact(const fs::path& folder, const FileEntry& file) {
  std::error_code missing;
  return fs::file_size(folder / file.path, missing) == file.bytes && !missing &&
         sha256OfFile(folder / file.path) == file.sha256;
}

FileEntry describeFile(const fs::path& folder, const std::string& path) {
  return {path, fs::file_size(folder / path), sha256OfFile(folder / path)};
}

Bytes loadFile(const Bake& bake, const FileEntry& file) {
  const fs::path path = bake.folder / file.path;
  std::error_code error;
  const std::uint64_t size = fs::file_size(path, error);
  if (error) throw ioError("cannot read {}: {}", path.string(), error.message());
  if (!staysInside(fs::relative(path, bake.folder).generic_string())) {
    throw inputError("{} is a link that leaves the bake's folder", path.string());
  }
  if (size != file.bytes) {
    throw inputError("{} is {}: it has {} bytes, and the manifest says {}", path.string(),
                     size < file.bytes ? "cut off" : "damaged", size, file.bytes);
  }
  Bytes bytes = readFile(path, limits::kBakeFileBytes);
  if (sha256(bytes) != file.sha256) {
    throw inputError("{} is damaged: its SHA-256 is not the manifest's", path.string());
  }
  return bytes;
}

Texture loadTexture(const Bake& bake, MapId id, const std::string& format) {
  const TextureEntry& entry = bake.manifest.textures.at(id);
  const FileEntry& file = entry.files.at(format);
  const Bytes bytes = loadFile(bake, file);
  return concerning((bake.folder / file.path).string(), [&] {
    return format == "ktx2" ? decodeKtx2(bytes, entry.shape) : decodeMapImage(bytes, format, entry);
  });
}

Texture loadTexture(const Bake& bake, MapId id) {
  const auto& files = bake.manifest.textures.at(id).files;
  Names listed;
  for (const std::string& format : fileFormats()) {
    if (files.contains(format)) listed.push_back(format);
  }
  const auto present = std::find_if(listed.begin(), listed.end(), [&](const std::string& format) {
    std::error_code ignored;
    return fs::exists(bake.folder / files.at(format).path, ignored);
  });
  Texture texture = loadTexture(bake, id, present != listed.end() ? *present : listed.front());
  if (texture.levels.size() == 1) {
    buildMips(texture, infoOf(id).mipRule, mappingOf(id, bake.manifest.mapping));
  }
  return texture;
}

std::vector<Strand> loadStrays(const Bake& bake) {
  const Bytes bytes = loadFile(bake, bake.manifest.strays);
  return concerning((bake.folder / bake.manifest.strays.path).string(), [&] {
    std::vector<Strand> strands = decodeStrands(bytes);
    if (strands.size() != bake.manifest.strayCount) {
      throw inputError("it has {} strands, and the manifest says {}", strands.size(),
                       bake.manifest.strayCount);
    }
    return strands;
  });
}

}  // namespace feltbake
