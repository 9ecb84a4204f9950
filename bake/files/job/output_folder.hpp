#pragma once

#include <optional>
#include <set>

#include "job/protected_files.hpp"
#include "system/folder_lock.hpp"

namespace feltbake {

/// Replaces the bake in a folder so that, whenever the process dies, manifest.json describes a
/// whole bake: the old one or the new.
///
/// New files are written to a staging folder inside it, and the copies of the inputs are linked to
/// their final names. One rename then installs a manifest that points into the staging folder; the
/// other files are linked to their final names; and a second rename installs the final manifest. A
/// journal in the staging folder lists the files that are ours meanwhile, so that the next bake can
/// tidy up after one that was killed.
class OutputFolder {
 public:
  /// Makes the folder and locks it, calling `onWait` first if another bake holds it. Refuses a
  /// manifest.json that is another tool's, or of a newer format.
  OutputFolder(fs::path path, ProtectedFiles sources, const std::function<void()>& onWait);
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  /// Takes away whatever an unfinished bake has added.
  ~OutputFolder();

  /// The bake that was there, if its files are known to come from its config. Returns null if it is
  /// missing or half replaced, if its config was edited, or if it has no `configSha256`.
  [[nodiscard]] const Manifest* settledManifest() const;

  /// Makes the staging folder, to write new files in.
  const fs::path& stage();

  /// After stage(): gives a file of the bake that was there a place among the new ones. False if it
  /// is not intact, or the new bake is made from it.
  [[nodiscard]] bool restage(const FileEntry& file) const;

  /// Installs the staged files that `manifest` lists, and removes the old bake's other files.
  /// Refuses, changing nothing, if that would overwrite a file that is not ours. One that was
  /// ours and has been edited is kept under another name; one that the bake is made from stays as
  /// it is, and the new file gets another name in `manifest`. Returns a note for each.
  Names commit(Manifest& manifest);

 private:
  void readManifest();
  void readJournal(const fs::path& staging);
  [[nodiscard]] Names stepAsideForSources(Manifest& manifest) const;
  void checkNothingIsLost(const std::vector<FileEntry>& files) const;
  [[nodiscard]] bool isListed(const std::string& name) const;
  [[nodiscard]] bool wasSteppedAround(const std::string& name) const;
  [[nodiscard]] bool holdsEdits(const FileEntry& file) const;
  [[nodiscard]] Names keepEdits(const std::vector<FileEntry>& files) const;
  void installInputs(const Manifest& manifest);
  void removeStale(const std::vector<FileEntry>& files) const;

  fs::path path_;
  ProtectedFiles sources_;
  FolderLock lock_;
  std::optional<Manifest> previous_;
  std::vector<fs::path> leftovers_;                      ///< staging folders of killed bakes
  std::set<std::pair<std::string, std::string>> owned_;  ///< name and hash of each file we wrote
  fs::path staging_;                                     ///< ours, until a manifest points into it
  std::vector<fs::path> addedInputs_;  ///< removed with `staging_` if the bake fails
};

}  // namespace feltbake
