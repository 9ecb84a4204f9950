#pragma once

#include <optional>
#include <set>

#include "job/protected_files.hpp"
#include "system/folder_lock.hpp"

namespace feltbake {

/// Replaces the bake in a folder atomically. Whenever the process dies, manifest.json describes a
/// complete bake: either the old one or the new one.
///
/// 1. The new files are written to a staging folder inside the output folder.
/// 2. The copies of the inputs are linked to their final names.
/// 3. One rename installs an interim manifest, which points into the staging folder.
/// 4. The other files are linked to their final names.
/// 5. A second rename installs the final manifest.
///
/// A journal in the staging folder lists the old and new files, so that the next bake can clean up
/// after one that was killed.
class OutputFolder {
 public:
  /// `sources` are the user's files that the bake is made from, which are never overwritten.
  /// Creates the folder and locks it, calling `onWait` first if another bake has the lock. Throws
  /// if the folder's manifest.json belongs to another tool or has a newer format.
  OutputFolder(fs::path path, ProtectedFiles sources, const std::function<void()>& onWait);
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  /// Removes whatever an unfinished bake has added.
  ~OutputFolder();

  /// Returns the existing bake's manifest, if its files are known to come from its config. Returns
  /// null if the bake is missing or half replaced, if its config was edited, or if it has no
  /// hash of its config (`configSha256`).
  [[nodiscard]] const Manifest* consistentManifest() const;

  /// Creates the staging folder, where the new files are written, and returns its path.
  const fs::path& createStagingFolder();

  /// Links a file of the existing bake into the staging folder, which must have been created.
  /// Returns false if the file is damaged or is a source of the new bake.
  [[nodiscard]] bool stageExistingFile(const FileEntry& file) const;

  /// Installs the staged files that `manifest` lists, and removes the old bake's other files.
  /// Throws, changing nothing, if that would overwrite a file that feltbake did not write.
  ///
  /// A baked file that the user has edited is kept under another name. A source of the new bake
  /// stays as it is, and the new file gets another name in `manifest`. Returns a note for the user
  /// about each such file.
  Names commit(Manifest& manifest);

 private:
  void readManifest();
  /// Adds the files that a killed bake listed in its staging folder to `owned_`.
  void readJournal(const fs::path& staging);
  /// Renames each staged file that would overwrite a source. Returns notes for the user.
  [[nodiscard]] Names renameToAvoidSources(Manifest& manifest) const;
  /// Throws if installing `files` would overwrite a file that feltbake did not write.
  void checkNoForeignFiles(const std::vector<FileEntry>& files) const;
  /// Returns whether the previous manifest or a journal lists a file called `name`.
  [[nodiscard]] bool isListed(const std::string& name) const;
  [[nodiscard]] bool wasRenamedToAvoidSource(const std::string& name) const;
  [[nodiscard]] bool hasUserEdits(const FileEntry& file) const;
  /// Backs up each edited file that `files` will replace. Returns notes for the user.
  [[nodiscard]] Names backUpUserEdits(const std::vector<FileEntry>& files) const;
  /// Performs step 2 above.
  void installInputs(const Manifest& manifest);
  /// Removes the unedited files of earlier bakes. `files` are the ones to keep.
  void removeStale(const std::vector<FileEntry>& files) const;

  fs::path path_;
  ProtectedFiles sources_;
  FolderLock lock_;
  std::optional<Manifest> previous_;  ///< The manifest of the bake that is being replaced.
  /// The staging folders of bakes that were killed.
  std::vector<fs::path> abandonedFolders_;
  /// The name and SHA-256 of each file that an earlier bake wrote.
  std::set<std::pair<std::string, std::string>> owned_;
  /// This bake's staging folder. The path is cleared once a manifest points into the folder, so
  /// that the destructor does not delete it.
  fs::path staging_;
  /// The copies of inputs that this bake added. They are removed if the bake fails.
  std::vector<fs::path> addedInputs_;
};

}  // namespace feltbake
