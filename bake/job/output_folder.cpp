#include "job/output_folder.hpp"

#include <sys/file.h>
#include <sys/stat.h>
#include <tbb/parallel_for_each.h>

#include <cerrno>
#include <utility>

#include "base/limits.hpp"

namespace feltbake {
namespace {

constexpr std::string_view kStagingPrefix = ".feltbake-staging-";
constexpr std::string_view kJournalName = "journal";

bool isThere(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

/// A second name for `from` at `to`, replacing what is there in one step.
void install(const fs::path& from, const fs::path& to) {
  const fs::path link = from.string() + ".link";
  std::error_code noLinks;
  fs::create_hard_link(from, link, noLinks);
  if (noLinks) {
    fs::copy_file(from, link);
    File::open(link).sync();
  }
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

/// Whether the file's own header names us as its writer. Build tools delete a stale manifest, and
/// that must not turn the rest of a bake into somebody else's.
bool isSignedByUs(const fs::path& path) {
  if (!fs::is_regular_file(path)) return false;
  std::array<std::uint8_t, 1024> buffer{};
  const std::string_view start = asText(ByteView(buffer).first(File::open(path).read(buffer)));
  const bool isImage =
      start.starts_with("\xabKTX") || start.starts_with("\x89PNG") || start.starts_with("v/1\x01");
  return start.starts_with("FELTSTR") ||
         (isImage && start.find("feltbake ") != std::string_view::npos);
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

OutputFolder::OutputFolder(fs::path path, const std::function<void()>& onWait)
    : path_(std::move(path)) {
  lock(onWait);
  readManifest();
  for (const fs::directory_entry& entry : fs::directory_iterator(path_)) {
    if (!entry.path().filename().string().starts_with(kStagingPrefix)) continue;
    leftovers_.push_back(entry.path());
    readJournal(entry.path());
  }
}

OutputFolder::~OutputFolder() {
  std::error_code ignored;
  if (!staging_.empty()) fs::remove_all(staging_, ignored);
  for (const fs::path& folder : created_) fs::remove(folder, ignored);  // only if empty
}

void OutputFolder::lock(const std::function<void()>& onWait) {
  // A bake that made the folder and then failed removes it, perhaps while we wait on it.
  for (struct stat status{}; status.st_nlink == 0; ::fstat(lock_->descriptor(), &status)) {
    created_.clear();
    for (fs::path folder = path_; !folder.empty() && !isThere(folder);
         folder = folder.parent_path()) {
      created_.push_back(folder);
    }
    makeFolders(path_);
    lock_.emplace(File::open(path_));
    // A file system without locks fails otherwise, and is used unlocked.
    if (::flock(lock_->descriptor(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
    onWait();
    while (::flock(lock_->descriptor(), LOCK_EX) != 0 && errno == EINTR) {
    }
  }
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
  return previous_ && leftovers_.empty() ? &*previous_ : nullptr;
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

void OutputFolder::checkNothingIsLost(const std::vector<FileEntry>& files) const {
  for (const FileEntry& file : files) {
    const auto owner = owned_.lower_bound({file.path, ""});
    const bool isOurs = owner != owned_.end() && owner->first == file.path;
    const fs::path target = path_ / file.path;
    if (!isThere(target) || (isOurs && !fs::is_directory(target)) || isSignedByUs(target) ||
        isIntact(path_, file))
      continue;
    throw inputError(
        "will not overwrite {}, which is not part of an earlier bake; move it, or bake into "
        "another folder",
        target.string());
  }
}

void OutputFolder::removeStale(const std::vector<FileEntry>& files) const {
  std::set<std::string> current;
  for (const FileEntry& file : files) current.insert(file.path);
  for (const auto& [name, hash] : owned_) {
    const fs::path path = path_ / name;
    // One that has changed since we wrote it is somebody's work. We write no subfolders.
    const bool isStale = !current.contains(name) && name.find('/') == std::string::npos;
    if (isStale && fs::is_regular_file(path) && sha256OfFile(path) == hash) fs::remove(path);
  }
}

void OutputFolder::commit(const Manifest& manifest) {
  const std::vector<FileEntry> files = listFiles(manifest);
  checkNothingIsLost(files);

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

  fs::rename(staging_ / "interim", path_ / kManifestName);
  const fs::path staging = std::exchange(staging_, {});
  lock_->sync();
  // Freeing the old files takes a while.
  tbb::parallel_for_each(
      files, [&](const FileEntry& file) { install(staging / file.path, path_ / file.path); });
  removeStale(files);
  lock_->sync();
  fs::rename(staging / "final", path_ / kManifestName);
  lock_->sync();

  leftovers_.push_back(staging);
  for (const fs::path& leftover : leftovers_) fs::remove_all(leftover);
}

}  // namespace feltbake
