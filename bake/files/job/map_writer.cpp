// Streams one baked texture map into a KTX2, PNG or EXR file. `blocks` encodes the block-compressed
// formats, ASTC and BC.
#include "job/map_writer.hpp"

#include <optional>

#include "format/block_map.hpp"
#include "format/ktx2.hpp"
#include "format/map_image.hpp"

namespace feltbake {

std::string fileNameOf(MapId id, FileFormat format) {
  return fmt::format("{}.{}{}", infoOf(id).name, nameOf(format),
                     isBlockCompressed(format) ? ".ktx2" : "");
}

/// The output file and its encoders. The KTX2 formats use `mips` with either `ktx2` or `blocks`;
/// PNG and EXR use only `image`.
struct MapWriter::Encoders {
  File file;
  std::optional<Ktx2Encoder> ktx2 = {};
  std::optional<BlockMapEncoder> blocks = {};
  std::optional<MipChain> mips = {};
  std::optional<MapImageEncoder> image = {};

  void addToLevel(int level, ByteView rows) {
    if (ktx2) ktx2->add(level, rows);
    if (blocks) blocks->add(level, rows);
  }
};

MapWriter::MapWriter(const fs::path& folder, MapId id, FileFormat format, Mapping mapping,
                     TextureEntry& entry)
    : format_(format), folder_(folder), file_(entry.files[format]) {
  // `file_` is the file's entry in the manifest. The open file is `Encoders::file`.
  file_.path = fileNameOf(id, format);
  encoders_.reset(new Encoders{File::create(folder / file_.path)});
  Encoders& encoders = *encoders_;
  if (format == FileFormat::ktx2) encoders.ktx2.emplace(entry.shape);
  if (isBlockCompressed(format)) encoders.blocks.emplace(id, format, entry);
  if (encoders.ktx2 || encoders.blocks) {
    encoders.mips.emplace(
        entry.shape, infoOf(id).mipRule, mappingOf(id, mapping), infoOf(id).step,
        [&encoders](int level, ByteView row) { encoders.addToLevel(level, row); });
  } else {
    encoders.image.emplace(format, entry, [&encoders](std::uint64_t offset, ByteView bytes) {
      encoders.file.writeAt(offset, bytes);
    });
  }
}

MapWriter::~MapWriter() = default;

void MapWriter::addRows(ByteView rows) {
  Encoders& encoders = *encoders_;
  if (encoders.mips) {
    encoders.addToLevel(0, rows);
    encoders.mips->addRows(rows);
  } else {
    encoders.image->addRows(rows);
  }
}

void MapWriter::finish() {
  Encoders& encoders = *encoders_;
  std::uint64_t offset = 0;
  const auto write = [&](ByteView piece) {
    encoders.file.writeAt(offset, piece);
    offset += piece.size();
  };
  if (encoders.ktx2) encoders.ktx2->finish(write);
  if (encoders.blocks) encoders.blocks->finish(write);
  if (encoders.image) encoders.image->finish();
  // The sync runs on its own thread, because a worker that waited for the disk would leave its core
  // idle.
  synced_ =
      std::async(std::launch::async, [file = std::move(encoders.file)]() mutable { file.sync(); });
  encoders_.reset();
  // This records the finished file's size and hash.
  file_ = describeFile(folder_, file_.path);
}

}  // namespace feltbake
