#pragma once

#include <future>
#include <memory>

#include "asset/bake_folder.hpp"

namespace feltbake {

/// Writes one map in one format as the rows of its level 0 arrive. With the last of them the file
/// is whole, and its entry in `entry.files` is filled in.
class MapWriter {
 public:
  MapWriter(const fs::path& folder, MapId id, const std::string& format, Mapping mapping,
            TextureEntry& entry);
  MapWriter(MapWriter&&) noexcept;
  ~MapWriter();

  void addRows(ByteView rows);
  /// After the last rows: returns once the file is on the disk.
  void waitForDisk() { synced_.get(); }

  [[nodiscard]] MapId id() const { return id_; }
  [[nodiscard]] const std::string& format() const { return format_; }

 private:
  struct Encoders;

  MapId id_;
  std::string format_;
  fs::path folder_;
  FileEntry& file_;
  std::size_t missingBytes_;
  std::unique_ptr<Encoders> encoders_;
  std::future<void> synced_;
};

}  // namespace feltbake
