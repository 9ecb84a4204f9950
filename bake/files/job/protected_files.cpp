// Stops feltbake and feltview from overwriting a bake's files, or the user's files that a bake is
// made from, which are called its sources.
#include "job/protected_files.hpp"

#include "job/inputs.hpp"
#include "job/user_edits.hpp"
#include "system/paths.hpp"

namespace feltbake {
namespace {

bool isAnyOf(const fs::path& path, const std::vector<fs::path>& files) {
  return std::any_of(files.begin(), files.end(),
                     [&](const fs::path& file) { return isSameFile(path, file); });
}

std::vector<fs::path> pathsOf(const Bake& bake) {
  std::vector<fs::path> paths = {bake.folder / kManifestName};
  for (const FileEntry& file : listFiles(bake.manifest)) paths.push_back(bake.folder / file.path);
  return paths;
}

bool isConfig(const fs::path& path) {
  try {
    ConfigBuilder(diskFiles()).applyFile(path);
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

std::optional<Bake> findBakeIn(const fs::path& folder) {
  std::error_code ignored;
  if (!fs::is_regular_file(folder / kManifestName, ignored)) return std::nullopt;
  try {
    return openBake(folder / kManifestName);
  } catch (const Error&) {
    return std::nullopt;  // The manifest.json belongs to something else, such as a web app.
  }
}

void ProtectedFiles::addSources(const std::vector<fs::path>& paths) {
  sources_.insert(sources_.end(), paths.begin(), paths.end());
}

void ProtectedFiles::addBake(const Bake& bake) {
  for (fs::path& path : pathsOf(bake)) bakeFiles_.push_back(std::move(path));
  // `inputs` are the bake's own copies of the user's images, fonts and model, and `sources`
  // describes the model's original files. Their hashes identify the originals wherever they are.
  for (const FileEntry& copy : bake.manifest.inputs)
    sourceHashes_.push_back({copy.bytes, copy.sha256});
  for (const SourceEntry& source : bake.manifest.sources) sourceHashes_.push_back(source);
}

bool ProtectedFiles::isSource(const fs::path& path) const {
  return isAnyOf(path, sources_);
}

bool ProtectedFiles::hasSourceIn(const fs::path& folder) const {
  return std::any_of(sources_.begin(), sources_.end(), [&](const fs::path& source) {
    return isSameFile(realPathOf(source).parent_path(), folder);
  });
}

bool ProtectedFiles::hasSourceHash(const fs::path& path) const {
  return std::ranges::any_of(sourceHashes_, [&](const SourceEntry& source) {
    // isIntact() returns whether the file has this size and hash.
    return source.bytes > 0 &&
           isIntact(path.parent_path(), {path.filename().string(), source.bytes, source.sha256});
  });
}

std::string ProtectedFiles::protectionReason(const fs::path& path) const {
  constexpr const char* kBakeFileReason = "is part of a bake";
  constexpr const char* kSourceReason = "is one of the inputs";
  std::error_code ignored;
  if (fs::is_other(path, ignored)) return "";  // A pipe or a device has no content to lose.
  const fs::path real = realPathOf(path);
  if (isAnyOf(real, bakeFiles_)) return kBakeFileReason;
  if (isSource(real)) return kSourceReason;
  // The exempt folder holds a copy of a bake that the caller wrote earlier, and may replace.
  if (!exemptFolder_.empty() && isSameFile(real.parent_path(), exemptFolder_)) return "";
  // The manifest of an interrupted bake lists files in its staging subfolder, so the grandparent
  // folder is checked too.
  for (const fs::path& folder :
       {real.parent_path(), real.parent_path().parent_path(), fs::absolute(path).parent_path()}) {
    const std::optional<Bake> bake = findBakeIn(folder);
    if (bake && isAnyOf(real, pathsOf(*bake))) return kBakeFileReason;
  }
  if (bakeFiles_.empty() || !fs::is_regular_file(real, ignored)) return "";
  if (hasSourceHash(real)) return kSourceReason;
  return isConfig(real) ? "is a feltbake config" : "";
}

void ProtectedFiles::check(const fs::path& path) const {
  const std::string reason = protectionReason(path);
  if (reason.empty()) return;
  throw inputError("will not overwrite {}, which {}; choose another output", path.string(), reason);
}

void ProtectedFiles::write(const fs::path& path, ByteView bytes) const {
  check(path);
  if (sourceHashes_.empty()) return replaceFile(path, bytes);
  // A source that was edited after the bake no longer has its hash, so any file that feltbake did
  // not write is backed up first.
  if (const auto note = replaceKeepingUsersFile(path, bytes, hasFeltbakeSignature)) onNote(*note);
}

}  // namespace feltbake
