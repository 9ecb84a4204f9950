#pragma once

#include <future>

#include "format/bake_folder.hpp"
#include "maps/map_sink.hpp"

namespace feltbake {

std::string fileNameOf(MapId id, FileFormat format);

/// Writes one map in one format as the rows of its level 0 arrive.
class MapWriter : public MapSink {
 public:
  MapWriter(const fs::path& folder, MapId id, FileFormat format, Mapping mapping,
            TextureEntry& entry);
  ~MapWriter() override;

  void addRows(ByteView rows) override;
  /// Completes the file, and fills in its entry in `entry.files`.
  void finish() override;
  [[nodiscard]] std::string stage() const override { return nameOf(format_); }
  /// After finish(): returns once the file is on the disk.
  void waitForDisk() { synced_.get(); }

 private:
  struct Encoders;

  FileFormat format_;
  fs::path folder_;
  FileEntry& file_;
  std::unique_ptr<Encoders> encoders_;
  std::future<void> synced_;
};

}  // namespace feltbake
