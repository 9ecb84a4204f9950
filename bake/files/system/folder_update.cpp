// Changes many files of a folder atomically. The staging folder holds the `old` and `new` files,
// and a symbolic link `current` to one of the two. During the update each file's name is an interim
// link through `current`, so that one rename switches all the files.
#include "system/folder_update.hpp"

#include <set>

#include "base/limits.hpp"
#include "system/os.hpp"
#include "system/paths.hpp"

namespace feltbake {
namespace {

/// The journal is a file in the staging folder. It lists the names that the update changes, one per
/// line.
constexpr std::string_view kJournalName = "journal";

/// Returns the temporary path from which a replacement is renamed to `destination`. Both are in the
/// same folder, because a link may have led to another file system, and rename() cannot cross one.
fs::path temporaryNameFor(const fs::path& destination) {
  return destination.parent_path() / fmt::format("{}-spare", kUpdateStagingName);
}

void syncFolders(const std::set<fs::path>& folders) {
  for (const fs::path& folder : folders) {
    if (fs::is_directory(folder)) os::syncToDisk(folder);
  }
}

bool escapesFolder(const fs::path& name) {
  return name.has_root_path() || std::find(name.begin(), name.end(), "..") != name.end();
}

}  // namespace

FolderUpdate::FolderUpdate(fs::path folder, const std::function<void()>& onWait)
    : folder_(std::move(folder)),
      lock_(folder_, onWait),
      staging_(fs::canonical(folder_) / kUpdateStagingName) {
  finalise();
}

void FolderUpdate::commit(const std::map<std::string, ByteView>& written, const Names& removed) {
  Names names = removed;
  for (const auto& [name, bytes] : written) names.push_back(name);
  try {
    stage(written, names);
    switchOver(names);
  } catch (const std::exception&) {
    const Error cause = currentError();
    try {
      finalise();
    } catch (const std::exception&) {
      // The links still resolve to complete files, and the next update will replace them.
      throw Error(cause);
    }
    throw;
  }
  finalise();
}

/// Fills `old` and `new` in the staging folder, and writes the journal.
void FolderUpdate::stage(const std::map<std::string, ByteView>& written, const Names& names) const {
  std::set<fs::path> folders = {staging_.parent_path(), staging_};
  const auto prepare = [&](const char* subfolder, const std::string& name) {
    fs::path path = staging_ / subfolder / name;
    makeFolders(path.parent_path());
    for (fs::path ancestor = path.parent_path(); folders.insert(ancestor).second;)
      ancestor = ancestor.parent_path();
    return path;
  };
  for (const std::string& name : names) {
    const fs::path destination = realPathOf(folder_ / name);
    if (entryExists(destination) && !fs::is_regular_file(destination))
      throw inputError("will not replace {}, which is not a file", (folder_ / name).string());
    if (entryExists(destination)) linkOrCopy(destination, prepare("old", name));
    if (!written.contains(name)) continue;
    const fs::path staged = prepare("new", name);
    writeFile(staged, written.at(name));
    std::error_code ignored;
    if (entryExists(destination))
      fs::permissions(staged, fs::status(destination).permissions(), ignored);
  }
  writeFile(staging_ / kJournalName, asBytes(join(names, "\n")));
  syncFolders(folders);
}

/// Turns each name into a link through `current`, and then points `current` at the new files.
void FolderUpdate::switchOver(const Names& names) const {
  const fs::path current = staging_ / "current";
  std::error_code linkError = std::make_error_code(std::errc::operation_not_supported);
  if (os::kHasSymbolicLinks) fs::create_directory_symlink("old", current, linkError);
  if (linkError && linkError != std::errc::operation_not_permitted &&
      linkError != std::errc::operation_not_supported &&
      linkError != std::errc::function_not_supported)
    throw ioError("cannot write {}: {}", current.string(), linkError.message());
  // This file system has no symbolic links, so finalise() will copy the new files out one by one.
  if (linkError) return os::rename(staging_ / "new", current);
  os::syncToDisk(staging_);

  std::set<fs::path> folders;
  for (const std::string& name : names) {
    // If the user has linked two names to the same file, that file is switched only once.
    if (findInterimLink(name)) continue;
    const fs::path destination = realPathOf(folder_ / name);
    makeFolders(destination.parent_path());
    fs::create_symlink((current / name).lexically_relative(destination.parent_path()),
                       temporaryNameFor(destination));
    os::rename(temporaryNameFor(destination), destination);
    folders.insert(destination.parent_path());
  }
  syncFolders(folders);
  fs::create_directory_symlink("new", staging_ / "next");
  os::rename(staging_ / "next", current);
  os::syncToDisk(staging_);
}

/// Returns the link into the staging folder that `name` is or leads to, if there is one.
std::optional<fs::path> FolderUpdate::findInterimLink(const std::string& name) const {
  const std::string marker = fmt::format("{}/current/", kUpdateStagingName);
  fs::path path = folder_ / name;
  followLinks(path);  // This call throws if the links form a loop.
  while (fs::is_symlink(path)) {
    const fs::path target = fs::read_symlink(path);
    if (target.string().find(marker) != std::string::npos) return path;
    path = path.parent_path() / target;
  }
  return std::nullopt;
}

/// Turns `name` back into a regular file with the content that `current` has for it. Removes the
/// name if `current` has no such file.
void FolderUpdate::finaliseName(const std::string& name) const {
  const std::optional<fs::path> link = findInterimLink(name);
  const fs::path destination = link.value_or(followLinks(folder_ / name));
  std::error_code ignored;
  fs::remove(temporaryNameFor(destination), ignored);
  // When symbolic links are in use, a name without an interim link needs no work: it was never
  // switched, is already finalised, or has been overwritten by the user.
  if (!link && fs::is_symlink(staging_ / "current")) return;
  const fs::path file = link ? realPathOf(*link) : staging_ / "current" / name;
  if (fs::exists(file)) {
    makeFolders(destination.parent_path());
    linkOrCopy(file, temporaryNameFor(destination));
    return os::rename(temporaryNameFor(destination), destination);
  }
  fs::remove(destination);
  // Remove the subfolders that are now empty.
  std::error_code ignoredIfNotEmpty;
  for (fs::path ancestor = fs::path(name).parent_path();
       !ancestor.empty() && !fs::is_symlink(folder_ / ancestor); ancestor = ancestor.parent_path())
    fs::remove(folder_ / ancestor, ignoredIfNotEmpty);
}

/// Replaces all interim links with regular files, and removes the staging folder. This completes an
/// update that has switched to `new`, and rolls back one that has not.
void FolderUpdate::finalise() const {
  if (entryExists(staging_ / "current") && entryExists(staging_ / kJournalName)) {
    const Bytes journal = readFile(staging_ / kJournalName, limits::kJsonBytes);
    std::set<fs::path> folders;
    for (const std::string& name : split(asText(journal), '\n')) {
      if (name.empty() || escapesFolder(name)) continue;
      finaliseName(name);
      folders.insert(realPathOf(folder_ / name).parent_path());
    }
    syncFolders(folders);
    // The journal is removed first, so that a half-deleted staging folder is never mistaken for a
    // complete set of new files.
    fs::remove(staging_ / kJournalName);
  }
  fs::remove_all(staging_);
}

}  // namespace feltbake
