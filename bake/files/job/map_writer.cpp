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
  file_.path = fileNameOf(id, format);
  encoders_.reset(new Encoders{File::create(folder / file_.path)});
  Encoders& to = *encoders_;
  if (format == FileFormat::ktx2) to.ktx2.emplace(entry.shape);
  if (isBlockCompressed(format)) to.blocks.emplace(id, format, entry);
  if (to.ktx2 || to.blocks) {
    to.mips.emplace(entry.shape, infoOf(id).mipRule, mappingOf(id, mapping),
                    [&to](int level, ByteView row) { to.addToLevel(level, row); });
  } else {
    to.image.emplace(format, entry, [&to](std::uint64_t offset, ByteView bytes) {
      to.file.writeAt(offset, bytes);
    });
  }
}

MapWriter::~MapWriter() = default;

void MapWriter::addRows(ByteView rows) {
  Encoders& to = *encoders_;
  if (to.mips) {
    to.addToLevel(0, rows);
    to.mips->addRows(rows);
  } else {
    to.image->addRows(rows);
  }
}

void MapWriter::finish() {
  Encoders& to = *encoders_;
  std::uint64_t offset = 0;
  const auto write = [&](ByteView piece) {
    to.file.writeAt(offset, piece);
    offset += piece.size();
  };
  if (to.ktx2) to.ktx2->finish(write);
  if (to.blocks) to.blocks->finish(write);
  if (to.image) to.image->finish();
  // On a thread of its own, as a worker that waited for the disk would leave its core idle.
  synced_ = std::async(std::launch::async, [file = std::move(to.file)]() mutable { file.sync(); });
  encoders_.reset();
  file_ = describeFile(folder_, file_.path);
}

}  // namespace feltbake
