#pragma once

#include "format/bake_folder.hpp"

namespace feltbake {

/// Nothing if the folder has no manifest.json that opens as ours.
std::optional<Bake> findBakeIn(const fs::path& folder);

/// The rule for every output of both programs: it replaces or deletes no file that the bake was
/// made from, and no file of a bake, by any name or link.
///
/// Files of the bake in the output's own folder are always protected. The rest must be added.
class ProtectedFiles {
 public:
  /// Files that this run reads, or would read if they were there.
  void addSources(const std::vector<fs::path>& paths);
  /// Its files, and what it was made from. A bake holds no paths, so its images, fonts and model
  /// are known by their hashes, and any config is taken to be its own.
  void addBake(const Bake& bake);
  /// `folder` holds a copy of a bake that is the writer's own to replace. It stays protected if it
  /// is added as a bake.
  void exemptCopyIn(const fs::path& folder) { copyFolder_ = folder; }

  [[nodiscard]] bool isSource(const fs::path& path) const;
  [[nodiscard]] bool hasSourceIn(const fs::path& folder) const;
  [[nodiscard]] bool contains(const fs::path& path) const { return !reasonFor(path).empty(); }
  /// Throws, with the reason, if `path` is protected.
  void check(const fs::path& path) const;
  /// check(), and then replaceFile(). An input that was edited after the bake no longer has its
  /// recorded hash. So if a bake has inputs, any file that feltbake did not write is kept under
  /// another name, and `onNote` is told.
  void write(const fs::path& path, ByteView bytes) const;

  std::function<void(const std::string&)> onNote = [](const std::string&) {};

 private:
  /// Empty if there is none.
  [[nodiscard]] std::string reasonFor(const fs::path& path) const;
  [[nodiscard]] bool hasSourceHash(const fs::path& path) const;

  std::vector<fs::path> sources_;
  std::vector<fs::path> bakeFiles_;
  std::vector<SourceEntry> sourceHashes_;
  fs::path copyFolder_;
};

}  // namespace feltbake
