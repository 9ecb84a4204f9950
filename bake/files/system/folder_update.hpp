#pragma once

#include <map>

#include "base/text.hpp"
#include "system/folder_lock.hpp"

namespace feltbake {

inline constexpr std::string_view kUpdateStagingName = ".feltbake-update";

/// Changes many files of a folder in one step: whenever the process dies, their names give all the
/// old files or all the new. The folder itself stays, with whatever else is in it.
///
/// A staging folder gets `new`, with the new files; `old`, with second names for those that are
/// there; and a link `current`, to `old`. Each name then becomes a link through `current`, which
/// changes nothing that a reader sees. One rename points `current` at `new`, and last the links are
/// replaced by the files that they lead to. The next update does that for one that was killed.
///
/// Where there are no symbolic links, `new` is renamed to `current` and copied out file by file.
/// A kill then leaves a mixture, until the next update completes it.
class FolderUpdate {
 public:
  /// Makes and locks the folder, and tidies up after an update that was killed.
  FolderUpdate(fs::path folder, const std::function<void()>& onWait);

  /// Names are relative to the folder. One that is a symbolic link is written through, and a file
  /// keeps its permissions.
  void commit(const std::map<std::string, ByteView>& written, const Names& removed);

 private:
  void stage(const std::map<std::string, ByteView>& written, const Names& names) const;
  void switchOver(const Names& names) const;
  void settle() const;
  void settleName(const std::string& name) const;
  [[nodiscard]] std::optional<fs::path> findInterimLink(const std::string& name) const;

  fs::path folder_;
  FolderLock lock_;
  fs::path staging_;
};

}  // namespace feltbake
