#include "system/folder_update.hpp"

#include <set>

#include "base/limits.hpp"
#include "system/paths.hpp"

namespace feltbake {
namespace {

/// In the staging folder: every name that the update changes, one a line.
constexpr std::string_view kJournalName = "journal";

/// Where a file's replacement waits to be renamed. Beside it, as a link may lead to another disk.
fs::path spareNameFor(const fs::path& place) {
  return place.parent_path() / fmt::format("{}-spare", kUpdateStagingName);
}

void syncFolders(const std::set<fs::path>& folders) {
  for (const fs::path& folder : folders) {
    if (fs::is_directory(folder)) File::open(folder).sync();
  }
}

bool climbsOut(const fs::path& name) {
  return name.is_absolute() || std::find(name.begin(), name.end(), "..") != name.end();
}

}  // namespace

FolderUpdate::FolderUpdate(fs::path folder, const std::function<void()>& onWait)
    : folder_(std::move(folder)),
      lock_(folder_, onWait),
      staging_(fs::canonical(folder_) / kUpdateStagingName) {
  settle();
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
      settle();
    } catch (const std::exception&) {
      throw Error(cause);  // the links still give whole files, and the next update settles them
    }
    throw;
  }
  settle();
}

void FolderUpdate::stage(const std::map<std::string, ByteView>& written, const Names& names) const {
  std::set<fs::path> folders = {staging_.parent_path(), staging_};
  const auto prepare = [&](const char* side, const std::string& name) {
    fs::path path = staging_ / side / name;
    makeFolders(path.parent_path());
    for (fs::path up = path.parent_path(); folders.insert(up).second;) up = up.parent_path();
    return path;
  };
  for (const std::string& name : names) {
    const fs::path place = realPathOf(folder_ / name);
    if (isThere(place) && !fs::is_regular_file(place))
      throw inputError("will not replace {}, which is not a file", (folder_ / name).string());
    if (isThere(place)) linkOrCopy(place, prepare("old", name));
    if (!written.contains(name)) continue;
    const fs::path staged = prepare("new", name);
    writeFile(staged, written.at(name));
    std::error_code unsupported;
    if (isThere(place)) fs::permissions(staged, fs::status(place).permissions(), unsupported);
  }
  writeFile(staging_ / kJournalName, asBytes(join(names, "\n")));
  syncFolders(folders);
}

void FolderUpdate::switchOver(const Names& names) const {
  const fs::path current = staging_ / "current";
  std::error_code noLinks;
  fs::create_directory_symlink("old", current, noLinks);
  if (noLinks && noLinks != std::errc::operation_not_permitted &&
      noLinks != std::errc::operation_not_supported && noLinks != std::errc::function_not_supported)
    throw ioError("cannot write {}: {}", current.string(), noLinks.message());
  if (noLinks) return fs::rename(staging_ / "new", current);
  File::open(staging_).sync();

  std::set<fs::path> folders;
  for (const std::string& name : names) {
    // Two names that the user has linked together have one place.
    if (findInterimLink(name)) continue;
    const fs::path place = realPathOf(folder_ / name);
    makeFolders(place.parent_path());
    fs::create_symlink((current / name).lexically_relative(place.parent_path()),
                       spareNameFor(place));
    fs::rename(spareNameFor(place), place);
    folders.insert(place.parent_path());
  }
  syncFolders(folders);
  fs::create_directory_symlink("new", staging_ / "next");
  fs::rename(staging_ / "next", current);
  File::open(staging_).sync();
}

/// The link into the staging folder that `name` is, or that the user's own link leads to.
std::optional<fs::path> FolderUpdate::findInterimLink(const std::string& name) const {
  const std::string mark = fmt::format("{}/current/", kUpdateStagingName);
  fs::path path = folder_ / name;
  followLinks(path);  // which refuses a loop
  while (fs::is_symlink(path)) {
    const fs::path target = fs::read_symlink(path);
    if (target.string().find(mark) != std::string::npos) return path;
    path = path.parent_path() / target;
  }
  return std::nullopt;
}

/// Makes `name` a plain file again, with what `current` holds for it, or else removes it.
void FolderUpdate::settleName(const std::string& name) const {
  const std::optional<fs::path> link = findInterimLink(name);
  const fs::path place = link.value_or(followLinks(folder_ / name));
  std::error_code absent;
  fs::remove(spareNameFor(place), absent);
  // With links, any other name was never reached, or is settled, or the user has saved over it.
  if (!link && fs::is_symlink(staging_ / "current")) return;
  const fs::path file = link ? realPathOf(*link) : staging_ / "current" / name;
  if (fs::exists(file)) {
    makeFolders(place.parent_path());
    linkOrCopy(file, spareNameFor(place));
    return fs::rename(spareNameFor(place), place);
  }
  fs::remove(place);
  std::error_code notEmpty;
  for (fs::path up = fs::path(name).parent_path(); !up.empty() && !fs::is_symlink(folder_ / up);
       up = up.parent_path())
    fs::remove(folder_ / up, notEmpty);
}

void FolderUpdate::settle() const {
  if (isThere(staging_ / "current") && isThere(staging_ / kJournalName)) {
    const Bytes journal = readFile(staging_ / kJournalName, limits::kJsonBytes);
    std::set<fs::path> folders;
    for (const std::string& name : split(asText(journal), '\n')) {
      if (name.empty() || climbsOut(name)) continue;
      settleName(name);
      folders.insert(realPathOf(folder_ / name).parent_path());
    }
    syncFolders(folders);
    // First, so that a staging folder that is half removed is never taken for the new files.
    fs::remove(staging_ / kJournalName);
  }
  fs::remove_all(staging_);
}

}  // namespace feltbake
