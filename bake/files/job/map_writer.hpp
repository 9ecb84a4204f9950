#pragma once

#include <future>

#include "format/bake_folder.hpp"
#include "maps/map_sink.hpp"

namespace feltbake {

/// Returns the standard name of a map's file, such as "albedo.png" or "albedo.astc.ktx2".
std::string fileNameOf(MapId id, FileFormat format);

/// Writes one map in one file format. As a MapSink, it receives the rows of mip level 0 while they
/// are baked.
class MapWriter : public MapSink {
 public:
  /// Creates the file in `folder`. `mapping` is the map's layout on the surface, which mip
  /// filtering needs, and `entry` is the map's record in the manifest.
  MapWriter(const fs::path& folder, MapId id, FileFormat format, Mapping mapping,
            TextureEntry& entry);
  ~MapWriter() override;

  void addRows(ByteView rows) override;
  /// Completes the file, and fills in its entry in `entry.files`.
  void finish() override;
  /// Returns the name under which this writer's time is reported.
  [[nodiscard]] std::string stage() const override { return nameOf(format_); }
  /// Blocks until the file has been flushed to the disk. Call it after finish().
  void waitForDisk() { synced_.get(); }

 private:
  struct Encoders;  ///< The state of the format's encoder.

  FileFormat format_;
  fs::path folder_;
  FileEntry& file_;  ///< This file's record in the manifest.
  std::unique_ptr<Encoders> encoders_;
  std::future<void> synced_;  ///< Becomes ready once the file is on the disk.
};

}  // namespace feltbake
