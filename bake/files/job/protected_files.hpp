#pragma once

#include "format/bake_folder.hpp"

namespace feltbake {

/// Opens the bake in `folder`. Returns nullopt if there is no readable feltbake manifest.
std::optional<Bake> findBakeIn(const fs::path& folder);

/// Guards every output of feltbake and feltview. No output may replace or delete a source of the
/// bake, or a file of any bake, even through a link or another name.
///
/// The files of a bake in the output's own folder are always protected. Others must be added.
class ProtectedFiles {
 public:
  /// Protects files that this run reads, or would read if they existed.
  void addSources(const std::vector<fs::path>& paths);
  /// Protects a bake's files and its sources. A bake records no source paths, so its images, fonts
  /// and model are recognised by their hashes, and every valid config file is assumed to be a
  /// source.
  void addBake(const Bake& bake);
  /// Allows the bake in `folder` to be replaced, because it is a copy that the caller wrote
  /// earlier. The copy is still protected if it is also passed to addBake().
  void exemptCopyIn(const fs::path& folder) { exemptFolder_ = folder; }

  /// Returns whether `path` is one of the files that were passed to addSources().
  [[nodiscard]] bool isSource(const fs::path& path) const;
  [[nodiscard]] bool hasSourceIn(const fs::path& folder) const;
  /// Returns whether `path` is protected for any reason.
  [[nodiscard]] bool contains(const fs::path& path) const {
    return !protectionReason(path).empty();
  }
  /// Throws, with the reason, if `path` is protected.
  void check(const fs::path& path) const;
  /// Calls check() and then replaceFile(). An input that was edited after the bake no longer has
  /// its recorded hash, and cannot be recognised. So if a bake has inputs, any existing file that
  /// feltbake did not write is kept under another name, and `onNote` receives a message.
  void write(const fs::path& path, ByteView bytes) const;

  /// Receives a message for the user whenever write() makes a backup.
  std::function<void(const std::string&)> onNote = [](const std::string&) {};

 private:
  /// Returns why `path` is protected, as part of a sentence, or an empty string if it is not.
  [[nodiscard]] std::string protectionReason(const fs::path& path) const;
  [[nodiscard]] bool hasSourceHash(const fs::path& path) const;

  std::vector<fs::path> sources_;
  std::vector<fs::path> bakeFiles_;
  std::vector<SourceEntry> sourceHashes_;
  fs::path exemptFolder_;
};

}  // namespace feltbake
