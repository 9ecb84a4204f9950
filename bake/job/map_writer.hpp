#pragma once

#include <future>
#include <memory>

#include "asset/bake_folder.hpp"

namespace feltbake {

/// Writes one map in one format as the rows of its level 0 arrive.
class MapWriter {
 public:
  MapWriter(const fs::path& folder, MapId id, const std::string& format, Mapping mapping,
            TextureEntry& entry);
  MapWriter(MapWriter&&) noexcept;
  ~MapWriter();

  void addRows(ByteView rows);
  /// After the last rows: completes the file, and fills in its entry in `entry.files`.
  void finish();
  /// After that: returns once the file is on the disk.
  void waitForDisk() { synced_.get(); }

  [[nodiscard]] MapId id() const { return id_; }
  [[nodiscard]] const std::string& format() const { return format_; }

 private:
  struct Encoders;

  MapId id_;
  std::string format_;
  fs::path folder_;
  FileEntry& file_;
  std::unique_ptr<Encoders> encoders_;
  std::future<void> synced_;
};

}  // namespace feltbake
