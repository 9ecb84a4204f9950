#include "job/output_folder.hpp"

#include <utility>

#include "base/limits.hpp"
#include "base/threads.hpp"
#include "job/user_edits.hpp"
#include "system/line_endings.hpp"
#include "system/paths.hpp"

namespace feltbake {
namespace {

constexpr std::string_view kStagingPrefix = ".feltbake-staging-";
constexpr std::string_view kJournalName = "journal";
/// In the name of a file whose usual name is taken by one of the bake's sources.
constexpr std::string_view kBakedTag = "baked";

/// A second name for `from` at `to`, replacing what is there in one step.
void install(const fs::path& from, const fs::path& to) {
  const fs::path link = from.string() + ".link";
  linkOrCopy(from, link);
  fs::rename(link, to);
}

/// Whether `text`, which may be cut off or damaged further on, starts as our manifests do.
bool startsLikeOurs(std::string_view text) {
  std::string start;
  for (const char letter : text.substr(0, 200)) {
    if (letter > ' ') start += letter;
  }
  return start.starts_with(
      fmt::format(R"({{"formatVersion":{},"generator":"feltbake)", kFormatVersion));
}

/// Adds the files that can still be made out in a damaged manifest.
void salvageFiles(std::string_view text, std::set<std::pair<std::string, std::string>>& owned) {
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
          "the bake is made from a file in {}, which it would clear away; move that file",
          entry.path().string());
    }
    leftovers_.push_back(entry.path());
    readJournal(entry.path());
  }
}

OutputFolder::~OutputFolder() {
  std::error_code ignored;
  if (staging_.empty()) return;
  for (const fs::path& input : addedInputs_) fs::remove(input, ignored);
  fs::remove_all(staging_, ignored);
}

void OutputFolder::readManifest() {
  const fs::path path = path_ / kManifestName;
  if (!isThere(path)) return;
  const Bytes text = readFile(path, limits::kJsonBytes);
  try {
    previous_ = parseManifest(text);
  } catch (const Error& error) {
    if (startsLikeOurs(asText(text))) return salvageFiles(asText(text), owned_);
    throw inputError(
        "will not replace {}, which this feltbake did not write ({}); bake into another folder",
        path.string(), error.what());
  }
  for (const FileEntry& file : listFiles(*previous_)) owned_.emplace(file.path, file.sha256);
}

void OutputFolder::readJournal(const fs::path& staging) {
  if (!isThere(staging / kJournalName)) return;
  const Bytes text = readFile(staging / kJournalName, limits::kJsonBytes);
  for (const std::string& line : split(asText(text), '\n')) {
    const Names words = split(line, ' ');
    if (words.size() == 2 && staysInside(words[0])) owned_.emplace(words[0], words[1]);
  }
}

const Manifest* OutputFolder::settledManifest() const {
  if (!previous_ || !leftovers_.empty()) return nullptr;
  return previous_->configSha256 == hashOfConfig(previous_->config) ? &*previous_ : nullptr;
}

const fs::path& OutputFolder::stage() {
  // A bake killed before its journal changed nothing, and its files only take up the disk.
  for (const fs::path& leftover : leftovers_) {
    if (!isThere(leftover / kJournalName)) fs::remove_all(leftover);
  }
  for (int number = 0; staging_.empty() || isThere(staging_); ++number) {
    staging_ = path_ / fmt::format("{}{}", kStagingPrefix, number);
  }
  makeFolders(staging_);
  return staging_;
}

bool OutputFolder::restage(const FileEntry& file) const {
  const fs::path path = path_ / file.path;
  if (!fs::is_regular_file(fs::symlink_status(path)) || sources_.isSource(path) ||
      !isIntact(path_, file))
    return false;
  linkOrCopy(path, staging_ / file.path);
  return true;
}

bool OutputFolder::isListed(const std::string& name) const {
  const auto owner = owned_.lower_bound({name, ""});
  return owner != owned_.end() && owner->first == name;
}

/// Whether the last bake left `name` alone, as it was one of its sources.
bool OutputFolder::wasSteppedAround(const std::string& name) const {
  return isListed(taggedName(name, kBakedTag).string());
}

Names OutputFolder::stepAsideForSources(Manifest& manifest) const {
  Names notes;
  for (FileEntry* file : filesOf(manifest)) {
    const std::string usual = file->path;
    // A source that is already just what would be written, as a manifest's inputs are, can stay.
    const auto isTaken = [&] {
      const fs::path path = path_ / file->path;
      return sources_.isSource(path) && (fs::is_symlink(path) || !isIntact(path_, *file));
    };
    for (int number = 1; isTaken(); ++number) file->path = taggedName(usual, kBakedTag, number);
    if (file->path == usual) continue;
    fs::rename(staging_ / usual, staging_ / file->path);
    notes.push_back(fmt::format("the bake is made from {}, which stays as it is; the new one is {}",
                                (path_ / usual).string(), file->path));
  }
  return notes;
}

void OutputFolder::checkNothingIsLost(const std::vector<FileEntry>& files) const {
  for (const FileEntry& file : files) {
    const fs::path target = path_ / file.path;
    const bool wasOurs = isListed(file.path) || wasSteppedAround(file.path);
    // Build tools delete a stale manifest, which must not make the rest of a bake somebody else's.
    if (!isThere(target) || (wasOurs && !fs::is_directory(target)) || isSignedByUs(target) ||
        isIntact(path_, file))
      continue;
    throw inputError(
        "will not overwrite {}, which is not part of an earlier bake; move it, or bake into "
        "another folder",
        target.string());
  }
}

/// With no hash on record, a file that is signed by us is known by its time: commit() gives all the
/// files of a bake the same one.
bool OutputFolder::holdsEdits(const FileEntry& file) const {
  const fs::path path = path_ / file.path;
  if (fs::is_symlink(path)) return true;
  if (!isThere(path) || isSameFile(path, staging_ / file.path)) return false;
  if (isStartOf(path, staging_ / file.path) || owned_.contains({file.path, sha256OfFile(path)}) ||
      isIntact(path_, file) || isLfsPointer(path))
    return false;
  std::error_code absent;
  return isListed(file.path) || wasSteppedAround(file.path) ||
         fs::last_write_time(path) != fs::last_write_time(path_ / kStraysName, absent);
}

Names OutputFolder::keepEdits(const std::vector<FileEntry>& files) const {
  std::vector<std::uint8_t> isEdited(files.size());
  forEachIndex(files.size(), [&](std::size_t i) { isEdited[i] = holdsEdits(files[i]) ? 1 : 0; });
  Names notes;
  const auto keep = [&](const fs::path& path) {
    notes.push_back(fmt::format("{} {}, so it is kept as {}", path.string(),
                                fs::is_symlink(path) ? "was a link, which a bake cannot hold"
                                                     : "was not as it had been baked",
                                keepAside(path).filename().string()));
  };
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (isEdited[i] != 0) keep(path_ / files[i].path);
  }
  if (fs::is_symlink(path_ / kManifestName)) keep(path_ / kManifestName);
  // A pointer holds no work to keep, because its content is in the repository.
  if (std::ranges::any_of(files,
                          [&](const FileEntry& file) { return isLfsPointer(path_ / file.path); })) {
    notes.push_back(
        fmt::format("{} held Git LFS pointers in place of its files, so those were baked again",
                    path_.string()));
  }
  return notes;
}

void OutputFolder::removeStale(const std::vector<FileEntry>& files) const {
  std::set<std::string> current;
  for (const FileEntry& file : files) current.insert(file.path);
  for (const auto& [name, hash] : owned_) {
    const fs::path path = path_ / name;
    // One that has changed since we wrote it is somebody's work. We write no subfolders.
    const bool isStale =
        !current.contains(name) && name.find('/') == std::string::npos && !sources_.isSource(path);
    if (isStale && fs::is_regular_file(fs::symlink_status(path)) && hasSha256(path, hash))
      fs::remove(path);
  }
}

/// The config refers to its inputs by their final names, so those must exist before any manifest
/// holds it. Inputs are named by their content, so installing them early leaves the old bake whole.
void OutputFolder::installInputs(const Manifest& manifest) {
  for (const FileEntry& input : manifest.inputs) {
    const fs::path path = path_ / input.path;
    if (sources_.isSource(path)) continue;
    if (!isThere(path)) addedInputs_.push_back(path);
    install(staging_ / input.path, path);
  }
  if (!addedInputs_.empty()) lock_.sync();
}

Names OutputFolder::commit(Manifest& manifest) {
  Names notes = stepAsideForSources(manifest);
  const std::vector<FileEntry> files = listFiles(manifest);
  checkNothingIsLost(files);
  const auto now = fs::file_time_type::clock::now();
  for (const FileEntry& file : files) {
    std::error_code unsupported;
    fs::last_write_time(staging_ / file.path, now, unsupported);
  }

  // All that needs room on the disk comes before the first rename.
  std::string journal;
  for (const auto& [name, hash] : owned_) journal += fmt::format("{} {}\n", name, hash);
  for (const FileEntry& file : files) journal += fmt::format("{} {}\n", file.path, file.sha256);
  Manifest interim = manifest;
  for (FileEntry* file : filesOf(interim))
    file->path = (staging_.filename() / file->path).generic_string();
  writeFile(staging_ / "interim", asBytes(formatManifest(interim)));
  writeFile(staging_ / "final", asBytes(formatManifest(manifest)));
  writeFile(staging_ / kJournalName, asBytes(journal));
  File::open(staging_).sync();
  for (std::string& note : keepEdits(files)) notes.push_back(std::move(note));

  installInputs(manifest);
  fs::rename(staging_ / "interim", path_ / kManifestName);
  const fs::path staging = std::exchange(staging_, {});
  lock_.sync();
  std::vector<FileEntry> replaced = files;
  std::erase_if(replaced, [&](const FileEntry& file) {
    return sources_.isSource(path_ / file.path) ||
           std::ranges::count(manifest.inputs, file.path, &FileEntry::path) > 0;
  });
  // Freeing the old files takes a while.
  forEachIndex(replaced.size(), [&](std::size_t i) {
    install(staging / replaced[i].path, path_ / replaced[i].path);
  });
  removeStale(files);
  lock_.sync();
  fs::rename(staging / "final", path_ / kManifestName);
  lock_.sync();

  leftovers_.push_back(staging);
  for (const fs::path& leftover : leftovers_) fs::remove_all(leftover);
  return notes;
}

}  // namespace feltbake
