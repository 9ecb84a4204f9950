// Replaces the bake in a folder atomically; output_folder.hpp lists the steps. A source is a user's
// file that the bake is made from, and `owned_` holds the name and SHA-256 of each file that an
// earlier bake wrote. A file is intact if it has the size and hash that its entry records.
#include "job/output_folder.hpp"

#include <utility>

#include "base/limits.hpp"
#include "base/threads.hpp"
#include "job/user_edits.hpp"
#include "system/line_endings.hpp"
#include "system/os.hpp"
#include "system/paths.hpp"

namespace feltbake {
namespace {

constexpr std::string_view kStagingPrefix = ".feltbake-staging-";
constexpr std::string_view kJournalName = "journal";
/// The tag added to a file's name when one of the bake's sources already has the standard name.
constexpr std::string_view kBakedTag = "baked";

/// Links or copies `from` to `to`, atomically replacing any file that is already there.
void install(const fs::path& from, const fs::path& to) {
  const fs::path link = from.string() + ".link";
  linkOrCopy(from, link);
  os::rename(link, to);
}

/// Returns whether `text` starts like a manifest that feltbake wrote, ignoring whitespace. The rest
/// may be truncated or damaged.
bool startsLikeManifest(std::string_view text) {
  constexpr std::size_t kPrefixBytes = 200;
  std::string start;
  for (const char character : text.substr(0, kPrefixBytes)) {
    if (character > ' ') start += character;
  }
  return start.starts_with(
      fmt::format(R"({{"formatVersion":{},"generator":"feltbake)", kFormatVersion));
}

/// Adds to `owned` each path and hash that is still readable in a damaged manifest.
void recoverFileList(std::string_view text, std::set<std::pair<std::string, std::string>>& owned) {
  // After splitting at the quotes, a key's string value is two pieces after the key.
  const Names pieces = split(text, '"');
  std::string path;
  for (std::size_t i = 0; i + 2 < pieces.size(); ++i) {
    if (pieces[i] == "path") path = pieces[i + 2];
    if (pieces[i] == "sha256" && staysInside(path)) owned.emplace(path, pieces[i + 2]);
  }
}

}  // namespace

OutputFolder::OutputFolder(fs::path path, ProtectedFiles sources,
                           const std::function<void()>& onWait)
    : path_(std::move(path)), sources_(std::move(sources)), lock_(path_, onWait) {
  readManifest();
  for (const fs::directory_entry& entry : fs::directory_iterator(path_)) {
    if (!entry.path().filename().string().starts_with(kStagingPrefix)) continue;
    if (sources_.hasSourceIn(entry.path())) {
      throw inputError(
          "the bake is made from a file in {}, which baking would delete; move that file",
          entry.path().string());
    }
    // A killed bake left this staging folder. Its journal lists the old and new files.
    abandonedFolders_.push_back(entry.path());
    readJournal(entry.path());
  }
}

OutputFolder::~OutputFolder() {
  std::error_code ignored;
  if (staging_.empty()) return;
  // The bake failed. An input is the bake's own copy of a user's image, font or model.
  for (const fs::path& input : addedInputs_) fs::remove(input, ignored);
  fs::remove_all(staging_, ignored);
}

void OutputFolder::readManifest() {
  const fs::path path = path_ / kManifestName;
  if (!entryExists(path)) return;
  const Bytes text = readFile(path, limits::kJsonBytes);
  try {
    // `previous_` is the manifest of the bake that is being replaced.
    previous_ = parseManifest(text);
  } catch (const Error& error) {
    if (startsLikeManifest(asText(text))) return recoverFileList(asText(text), owned_);
    throw inputError(
        "will not replace {}, which this feltbake did not write ({}); bake into another folder",
        path.string(), error.what());
  }
  for (const FileEntry& file : listFiles(*previous_)) owned_.emplace(file.path, file.sha256);
}

/// Adds the files in an interrupted bake's journal to `owned_`. Each line is "NAME SHA256".
void OutputFolder::readJournal(const fs::path& staging) {
  if (!entryExists(staging / kJournalName)) return;
  const Bytes text = readFile(staging / kJournalName, limits::kJsonBytes);
  for (const std::string& line : split(asText(text), '\n')) {
    const Names fields = split(line, ' ');
    if (fields.size() == 2 && staysInside(fields[0])) owned_.emplace(fields[0], fields[1]);
  }
}

const Manifest* OutputFolder::consistentManifest() const {
  if (!previous_ || !abandonedFolders_.empty()) return nullptr;
  return previous_->configSha256 == hashOfConfig(previous_->config) ? &*previous_ : nullptr;
}

const fs::path& OutputFolder::createStagingFolder() {
  // A bake that was killed before it wrote its journal changed nothing, so its staging folder can
  // be deleted at once to free disk space.
  for (const fs::path& abandoned : abandonedFolders_) {
    if (!entryExists(abandoned / kJournalName)) fs::remove_all(abandoned);
  }
  for (int number = 0; staging_.empty() || entryExists(staging_); ++number) {
    staging_ = path_ / fmt::format("{}{}", kStagingPrefix, number);
  }
  makeFolders(staging_);
  return staging_;
}

bool OutputFolder::stageExistingFile(const FileEntry& file) const {
  const fs::path path = path_ / file.path;
  if (!fs::is_regular_file(fs::symlink_status(path)) || sources_.isSource(path) ||
      !isIntact(path_, file))
    return false;
  linkOrCopy(path, staging_ / file.path);
  return true;
}

/// Returns whether the previous manifest or a journal lists a file called `name`.
bool OutputFolder::isListed(const std::string& name) const {
  const auto entry = owned_.lower_bound({name, ""});
  return entry != owned_.end() && entry->first == name;
}

/// Returns whether the previous bake wrote `name` under a tagged name, because one of its sources
/// had the standard name.
bool OutputFolder::wasRenamedToAvoidSource(const std::string& name) const {
  return isListed(taggedName(name, kBakedTag).string());
}

/// Renames each staged file that would overwrite a source, and returns a note for each.
Names OutputFolder::renameToAvoidSources(Manifest& manifest) const {
  Names notes;
  for (FileEntry* file : filesOf(manifest)) {
    const std::string standardName = file->path;
    // A source that is identical to the new file, as a manifest's own inputs are, is no conflict.
    const auto isTaken = [&] {
      const fs::path path = path_ / file->path;
      return sources_.isSource(path) && (fs::is_symlink(path) || !isIntact(path_, *file));
    };
    for (int number = 1; isTaken(); ++number)
      file->path = taggedName(standardName, kBakedTag, number).string();
    if (file->path == standardName) continue;
    os::rename(staging_ / standardName, staging_ / file->path);
    notes.push_back(
        fmt::format("the bake is made from {}, which stays as it is; the new file is {}",
                    (path_ / standardName).string(), file->path));
  }
  return notes;
}

/// Throws if installing `files` would overwrite a file that feltbake did not write.
void OutputFolder::checkNoForeignFiles(const std::vector<FileEntry>& files) const {
  for (const FileEntry& file : files) {
    const fs::path target = path_ / file.path;
    const bool wasOurs = isListed(file.path) || wasRenamedToAvoidSource(file.path);
    // Build tools delete a stale manifest. The remaining files must still count as feltbake's, so
    // they are also recognised by their signature or their content.
    if (!entryExists(target) || (wasOurs && !fs::is_directory(target)) ||
        hasFeltbakeSignature(target) || isIntact(path_, file))
      continue;
    throw inputError(
        "will not overwrite {}, which is not part of an earlier bake; move it, or bake into "
        "another folder",
        target.string());
  }
}

/// Returns whether the existing file that `file` will replace contains a user's edits.
///
/// If no hash is on record, the file counts as unedited when its modification time equals that of
/// the file of stray fibres, which every bake has, because commit() gives all files of a bake the
/// same time.
bool OutputFolder::hasUserEdits(const FileEntry& file) const {
  const fs::path path = path_ / file.path;
  if (fs::is_symlink(path)) return true;
  if (!entryExists(path) || isSameFile(path, staging_ / file.path)) return false;
  if (isTruncatedCopyOf(path, staging_ / file.path) ||
      owned_.contains({file.path, sha256OfFile(path)}) || isIntact(path_, file) ||
      isLfsPointer(path))
    return false;
  std::error_code ignored;
  return isListed(file.path) || wasRenamedToAvoidSource(file.path) ||
         fs::last_write_time(path) != fs::last_write_time(path_ / kStraysName, ignored);
}

/// Backs up each edited file and symbolic link that is about to be replaced. Returns notes for the
/// user.
Names OutputFolder::backUpUserEdits(const std::vector<FileEntry>& files) const {
  std::vector<std::uint8_t> isEdited(files.size());
  forEachIndex(files.size(), [&](std::size_t i) { isEdited[i] = hasUserEdits(files[i]) ? 1 : 0; });
  Names notes;
  const auto backUp = [&](const fs::path& path) {
    notes.push_back(fmt::format("{} {}, so it is kept as {}", path.string(),
                                fs::is_symlink(path) ? "was a link, which a bake cannot contain"
                                                     : "was not as it had been baked",
                                makeBackup(path).filename().string()));
  };
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (isEdited[i] != 0) backUp(path_ / files[i].path);
  }
  if (fs::is_symlink(path_ / kManifestName)) backUp(path_ / kManifestName);
  // A Git LFS pointer needs no backup, because its content is in the repository.
  if (std::ranges::any_of(files,
                          [&](const FileEntry& file) { return isLfsPointer(path_ / file.path); })) {
    notes.push_back(
        fmt::format("{} held Git LFS pointers in place of its files, so those were baked again",
                    path_.string()));
  }
  return notes;
}

/// Removes the files of earlier bakes that are not among `files`.
void OutputFolder::removeStale(const std::vector<FileEntry>& files) const {
  std::set<std::string> current;
  for (const FileEntry& file : files) current.insert(file.path);
  for (const auto& [name, hash] : owned_) {
    const fs::path path = path_ / name;
    // A file whose hash has changed contains a user's edits, so it stays. A bake has no subfolders,
    // so a path that contains one is never removed.
    const bool isStale =
        !current.contains(name) && name.find('/') == std::string::npos && !sources_.isSource(path);
    if (isStale && fs::is_regular_file(fs::symlink_status(path)) && hasSha256(path, hash))
      fs::remove(path);
  }
}

/// Installs the copies of the inputs. The config refers to them by their final names, so they must
/// exist before any manifest contains that config. They are named by their content hash, so
/// installing them early does not harm the old bake.
void OutputFolder::installInputs(const Manifest& manifest) {
  for (const FileEntry& input : manifest.inputs) {
    const fs::path path = path_ / input.path;
    if (sources_.isSource(path)) continue;
    if (!entryExists(path)) addedInputs_.push_back(path);
    install(staging_ / input.path, path);
  }
  // This flushes the output folder's entries to the disk.
  if (!addedInputs_.empty()) lock_.sync();
}

Names OutputFolder::commit(Manifest& manifest) {
  Names notes = renameToAvoidSources(manifest);
  const std::vector<FileEntry> files = listFiles(manifest);
  checkNoForeignFiles(files);
  const auto now = fs::file_time_type::clock::now();
  for (const FileEntry& file : files) {
    std::error_code ignored;
    fs::last_write_time(staging_ / file.path, now, ignored);
  }

  // Every step that needs disk space comes before the first rename, so a full disk cannot interrupt
  // the switch.
  std::string journal;
  for (const auto& [name, hash] : owned_) journal += fmt::format("{} {}\n", name, hash);
  for (const FileEntry& file : files) journal += fmt::format("{} {}\n", file.path, file.sha256);
  // The interim manifest points at the files in the staging folder, so the bake is complete while
  // they are being installed under their final names.
  Manifest interim = manifest;
  for (FileEntry* file : filesOf(interim))
    file->path = (staging_.filename() / file->path).generic_string();
  writeFile(staging_ / "interim", asBytes(formatManifest(interim)));
  writeFile(staging_ / "final", asBytes(formatManifest(manifest)));
  writeFile(staging_ / kJournalName, asBytes(journal));
  os::syncToDisk(staging_);
  for (std::string& note : backUpUserEdits(files)) notes.push_back(std::move(note));

  installInputs(manifest);
  os::rename(staging_ / "interim", path_ / kManifestName);
  const fs::path staging = std::exchange(staging_, {});
  lock_.sync();
  std::vector<FileEntry> replaced = files;
  std::erase_if(replaced, [&](const FileEntry& file) {
    return sources_.isSource(path_ / file.path) ||
           std::ranges::count(manifest.inputs, file.path, &FileEntry::path) > 0;
  });
  // The files are installed in parallel, because freeing the old files' disk blocks is slow.
  forEachIndex(replaced.size(), [&](std::size_t i) {
    install(staging / replaced[i].path, path_ / replaced[i].path);
  });
  removeStale(files);
  lock_.sync();
  os::rename(staging / "final", path_ / kManifestName);
  lock_.sync();

  abandonedFolders_.push_back(staging);
  for (const fs::path& abandoned : abandonedFolders_) fs::remove_all(abandoned);
  return notes;
}

}  // namespace feltbake
