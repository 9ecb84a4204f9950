// Lists a bake's sources, which are the user's files that it is made from. The manifest records a
// model's sources by size and hash only.
#include "job/sources.hpp"

#include <map>

#include "config/parameters.hpp"
#include "job/protected_files.hpp"

namespace feltbake {
namespace {

/// If `file` is a bake's own copy of a model, returns the sources that this bake recorded.
/// Otherwise returns nullopt.
std::optional<std::vector<SourceEntry>> originalSourcesOf(const fs::path& file,
                                                          const std::string& hash) {
  // A bake stores its copy of a model as input-HASH.model, and lists that copy in `inputs`.
  if (file.extension() != ".model") return std::nullopt;
  const std::optional<Bake> bake = findBakeIn(file.parent_path());
  if (!bake) return std::nullopt;
  const bool isCopy = std::ranges::any_of(
      bake->manifest.inputs, [&](const FileEntry& input) { return input.sha256 == hash; });
  return isCopy ? std::optional(bake->manifest.sources) : std::nullopt;
}

}  // namespace

std::vector<fs::path> filesNamedBy(Config config) {
  // Despite its name, an ImagePath may also name a font or a model.
  std::vector<ImagePath*> named = imagesOf(config);
  if (config.mapping == Mapping::mesh) named.push_back(&config.meshFile);
  std::vector<fs::path> files;
  for (const ImagePath* file : named) {
    if (file->isFile()) files.emplace_back(file->path);
  }
  return files;
}

std::vector<SourceEntry> describeSources(const std::vector<fs::path>& modelFiles) {
  std::map<std::string, std::uint64_t> bytesByHash;
  for (const fs::path& file : modelFiles) {
    std::error_code ignored;
    if (!fs::is_regular_file(file, ignored)) continue;
    const SourceEntry entry{fs::file_size(file), sha256OfFile(file)};
    for (const SourceEntry& source :
         originalSourcesOf(file, entry.sha256).value_or(std::vector{entry}))
      bytesByHash[source.sha256] = source.bytes;
  }
  std::vector<SourceEntry> sources;
  for (const auto& [hash, bytes] : bytesByHash) sources.push_back({bytes, hash});
  return sources;
}

}  // namespace feltbake
