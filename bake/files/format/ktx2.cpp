// Reads and writes KTX 2.0 textures. The specification's abbreviations are DFD (data format
// descriptor), KVD (key/value data) and SGD (supercompression global data). `blocks` is a GPU block
// format, or null for plain texels.
#include "format/ktx2.hpp"

#include <zstd.h>

#include <cassert>

#include "base/version.hpp"

namespace feltbake {
namespace {

constexpr std::array<std::uint8_t, 12> kMagic = {0xab, 'K',  'T',  'X',  ' ',  '2',
                                                 '0',  0xbb, '\r', '\n', 0x1a, '\n'};
constexpr std::uint32_t kNoCompression = 0;
constexpr std::uint32_t kZstd = 2;
/// The maps are mostly noise: higher levels take far longer and save a few percent.
constexpr int kZstdLevel = 1;
/// Every map is compressed at once, so zstd's window and hash table are made small enough for all
/// of them to stay in the cache. That saves a quarter of its time, and costs 5% in size.
constexpr int kZstdWindowLog = 17;
constexpr int kZstdHashLog = 12;

/// The file's header, as stored. `typeSize` is a channel's size in bytes, and `scheme` is the
/// supercompression scheme: kNoCompression or kZstd.
struct Header {
  std::array<std::uint8_t, 12> magic;
  std::uint32_t vkFormat, typeSize, width, height, depth, layers, faces, levels, scheme;
  std::uint32_t dfdOffset, dfdBytes, kvdOffset, kvdBytes;
  std::uint64_t sgdOffset, sgdBytes;
};
static_assert(sizeof(Header) == 80);

struct LevelIndex {
  std::uint64_t offset, bytes, uncompressedBytes;
};

/// Returns a Khronos data format descriptor: a header followed by `samples`, which have four words
/// each.
Bytes formatDescriptor(std::uint32_t model, bool isSrgb, std::uint32_t blockSide,
                       std::uint32_t blockBytes, const std::vector<std::uint32_t>& samples) {
  const auto sampleBytes = static_cast<std::uint32_t>(4 * samples.size());
  // Colour has BT.709 primaries and the sRGB curve. Data has no primaries and is linear.
  const std::uint32_t space = isSrgb ? 0x020100 : 0x010000;
  Bytes bytes;
  // The words are: the total size; the vendor and type; the version (2) and the descriptor block's
  // size; the colour model and space; the texel block's width and height, less one; and two words
  // of bytes per plane.
  for (const std::uint32_t word : {28 + sampleBytes, 0U, 2 | (24 + sampleBytes) << 16,
                                   space | model, (blockSide - 1) * 0x0101, blockBytes, 0U})
    appendValue(bytes, word);
  for (const std::uint32_t word : samples) appendValue(bytes, word);
  return bytes;
}

Bytes texelDescriptor(PixelFormat format) {
  // This is Khronos's colour model for plain channels: red, green, blue, stencil, depth and alpha.
  constexpr std::uint32_t kModelRgbsda = 1;
  const FormatInfo& info = infoOf(format);
  const bool isSrgb = format == PixelFormat::rgba8Srgb;
  const bool isHalf = info.channelBytes == 2;
  const auto channels = static_cast<std::uint32_t>(info.channels);
  const auto bits = static_cast<std::uint32_t>(info.channelBytes) * 8;
  std::vector<std::uint32_t> samples;
  for (std::uint32_t c = 0; c < channels; ++c) {
    const std::uint32_t alpha = isSrgb ? 0x1f : 0x0f;  // The flag 0x10 marks alpha as linear.
    // The flags 0xc0 mark a channel as a signed float.
    const std::uint32_t type = (c == 3 ? alpha : c) | (isHalf ? 0xc0 : 0);
    // A sample's words are its bit offset, length and channel type; its position; and its lower and
    // upper values.
    samples.insert(samples.end(), {c * bits | (bits - 1) << 16 | type << 24, 0,
                                   isHalf ? std::bit_cast<std::uint32_t>(-1.0F) : 0,
                                   isHalf ? std::bit_cast<std::uint32_t>(1.0F) : 255});
  }
  return formatDescriptor(kModelRgbsda, isSrgb, /*blockSide=*/1, channels * bits / 8, samples);
}

Bytes blockDescriptor(const BlockFormat& format) {
  // These are the Khronos channel IDs of a block's parts. 0 is colour or red, 1 is green, and 0x0F
  // is alpha.
  std::vector<std::uint32_t> channels = {0};
  // BC3 stores alpha first, then colour. In an sRGB format the alpha is flagged as linear.
  if (format.model == BlockModel::bc3) channels = {format.isSrgb ? 0x1FU : 0x0FU, 0};
  if (format.model == BlockModel::bc5) channels = {0, 1};
  const auto bits = static_cast<std::uint32_t>(format.blockBytes / channels.size() * 8);
  std::vector<std::uint32_t> samples;
  for (std::uint32_t i = 0; i < channels.size(); ++i)
    samples.insert(samples.end(), {i * bits | (bits - 1) << 16 | channels[i] << 24, 0, 0, ~0U});
  return formatDescriptor(static_cast<std::uint32_t>(format.model), format.isSrgb, format.side,
                          format.blockBytes, samples);
}

Bytes descriptorOf(const TextureShape& shape, const BlockFormat* blocks) {
  return blocks != nullptr ? blockDescriptor(*blocks) : texelDescriptor(shape.format);
}

std::size_t levelBytes(const TextureShape& shape, const BlockFormat* blocks, int level) {
  const TextureShape at = shape.atLevel(level);
  return blocks != nullptr ? blocks->bytesOf(at.width, at.height) * at.layers : at.bytes();
}

void appendKeyValue(Bytes& out, std::string_view key, std::string_view value) {
  const std::string entry = std::string(key) + '\0' + std::string(value) + '\0';
  appendValue(out, static_cast<std::uint32_t>(entry.size()));
  append(out, asBytes(entry));
  out.resize((out.size() + 3) / 4 * 4);
}

/// Returns a header with only the fields that follow from the shape and format.
Header headerOf(const TextureShape& shape, const BlockFormat* blocks) {
  Header header{};
  header.magic = kMagic;
  header.vkFormat = blocks != nullptr ? blocks->vkFormat : infoOf(shape.format).vkFormat;
  header.typeSize = blocks != nullptr ? 1 : infoOf(shape.format).channelBytes;
  header.width = shape.width;
  header.height = shape.height;
  header.layers = shape.layers > 1 ? shape.layers : 0;
  header.faces = 1;
  header.levels = shape.levels();
  header.scheme = kZstd;
  return header;
}

ByteView slice(ByteView file, std::uint64_t offset, std::uint64_t bytes) {
  ByteReader reader(file);
  reader.take(offset);
  return reader.take(bytes);
}

void checkHeader(const Header& header, const TextureShape& shape, const BlockFormat* blocks,
                 ByteView file) {
  const Header expected = headerOf(shape, blocks);
  const auto require = [](const char* field, std::uint32_t found, std::uint32_t wanted) {
    if (found != wanted) throw inputError("its {} is {}, not {}", field, found, wanted);
  };
  require("vkFormat", header.vkFormat, expected.vkFormat);
  require("typeSize", header.typeSize, expected.typeSize);
  require("width", header.width, expected.width);
  require("height", header.height, expected.height);
  require("depth", header.depth, 0);
  require("layer count", header.layers, expected.layers);
  require("face count", header.faces, 1);
  require("level count", header.levels, expected.levels);
  if (header.scheme != kNoCompression) require("supercompression scheme", header.scheme, kZstd);
  const auto dfdBytes = static_cast<std::uint32_t>(descriptorOf(shape, blocks).size());
  require("format descriptor's length", header.dfdBytes, dfdBytes);
  require("format descriptor's own length",
          ByteReader(slice(file, header.dfdOffset, dfdBytes)).read<std::uint32_t>(), dfdBytes);
  // This call throws if the key/value data lies outside the file.
  slice(file, header.kvdOffset, header.kvdBytes);
}

Bytes decompressLevel(ByteView stored, std::uint32_t scheme, std::size_t bytes) {
  if (scheme == kNoCompression) {
    if (stored.size() != bytes) throw inputError("it has {} bytes, not {}", stored.size(), bytes);
    return {stored.begin(), stored.end()};
  }
  // Reject an impossible size before allocating: a zstd block holds at most 128 KiB and takes at
  // least 4 bytes.
  if (bytes / (ZSTD_BLOCKSIZE_MAX / 4) > stored.size()) throw inputError("its data is too short");
  Bytes texels(bytes);
  const std::size_t got = ZSTD_decompress(texels.data(), bytes, stored.data(), stored.size());
  if (ZSTD_isError(got) != 0) throw inputError("its data is damaged ({})", ZSTD_getErrorName(got));
  if (got != bytes) throw inputError("it has {} bytes, not {}", got, bytes);
  return texels;
}

}  // namespace

/// Compresses one mip level into a zstd frame, which is kept in memory as a list of chunks.
class Ktx2Encoder::Level {
 public:
  explicit Level(std::size_t bytes) : remainingBytes_(bytes) {
    if (!context_) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, kZstdLevel);
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_windowLog, kZstdWindowLog);
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_hashLog, kZstdHashLog);
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
    ZSTD_CCtx_setPledgedSrcSize(context_.get(), bytes);
  }

  void add(ByteView texels) {
    assert(texels.size() <= remainingBytes_);
    remainingBytes_ -= texels.size();
    ZSTD_inBuffer in{texels.data(), texels.size(), 0};
    while (in.pos < in.size) compress(in, ZSTD_e_continue);
  }

  void finish() {
    assert(remainingBytes_ == 0);
    ZSTD_inBuffer in{};
    while (compress(in, ZSTD_e_end) != 0) {
    }
    context_.reset();
    chunks_.back().resize(used_);
  }

  [[nodiscard]] const std::vector<Bytes>& chunks() const { return chunks_; }

 private:
  std::size_t compress(ZSTD_inBuffer& in, ZSTD_EndDirective directive) {
    if (chunks_.empty() || used_ == chunks_.back().size()) {
      chunks_.emplace_back(std::size_t{1} << 16);
      used_ = 0;
    }
    ZSTD_outBuffer out{chunks_.back().data(), chunks_.back().size(), used_};
    const std::size_t left = ZSTD_compressStream2(context_.get(), &out, &in, directive);
    if (ZSTD_isError(left) != 0) throw ioError("cannot compress: {}", ZSTD_getErrorName(left));
    used_ = out.pos;
    return left;
  }

  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context_{ZSTD_createCCtx(), ZSTD_freeCCtx};
  std::size_t remainingBytes_;
  std::vector<Bytes> chunks_;
  std::size_t used_ = 0;  ///< The bytes used in the last chunk.
};

Ktx2Encoder::Ktx2Encoder(const TextureShape& shape, const BlockFormat* blocks)
    : shape_(shape), blocks_(blocks) {
  for (int level = 0; level < shape.levels(); ++level) {
    levels_.push_back(std::make_unique<Level>(levelBytes(shape, blocks, level)));
  }
}

Ktx2Encoder::~Ktx2Encoder() = default;

void Ktx2Encoder::add(int level, ByteView texels) {
  levels_[level]->add(texels);
}

void Ktx2Encoder::finish(const std::function<void(ByteView)>& write) {
  const Bytes dfd = descriptorOf(shape_, blocks_);
  Bytes kvd;
  // The value means that x increases to the right and y increases downward.
  appendKeyValue(kvd, "KTXorientation", "rd");
  appendKeyValue(kvd, "KTXwriter", kGenerator);

  Header header = headerOf(shape_, blocks_);
  header.dfdOffset =
      static_cast<std::uint32_t>(sizeof(Header) + levels_.size() * sizeof(LevelIndex));
  header.dfdBytes = static_cast<std::uint32_t>(dfd.size());
  header.kvdOffset = header.dfdOffset + header.dfdBytes;
  header.kvdBytes = static_cast<std::uint32_t>(kvd.size());

  // The index lists the largest level first, but the data stores it last.
  std::vector<LevelIndex> index(levels_.size());
  std::uint64_t offset = header.kvdOffset + header.kvdBytes;
  for (int level = shape_.levels() - 1; level >= 0; --level) {
    levels_[level]->finish();
    index[level] = {offset, 0, levelBytes(shape_, blocks_, level)};
    for (const Bytes& chunk : levels_[level]->chunks()) index[level].bytes += chunk.size();
    offset += index[level].bytes;
  }

  Bytes preamble;
  appendValue(preamble, header);
  for (const LevelIndex& entry : index) appendValue(preamble, entry);
  append(preamble, dfd);
  append(preamble, kvd);
  write(preamble);
  for (; !levels_.empty(); levels_.pop_back()) {
    for (const Bytes& chunk : levels_.back()->chunks()) write(chunk);
  }
}

Bytes encodeKtx2(const Texture& texture) {
  Ktx2Encoder encoder(texture.shape);
  for (int level = 0; level < texture.shape.levels(); ++level) {
    encoder.add(level, texture.levels[level]);
  }
  Bytes file;
  encoder.finish([&](ByteView piece) { append(file, piece); });
  return file;
}

Texture decodeKtx2(ByteView file, const TextureShape& expected, const BlockFormat* blocks) {
  ByteReader reader(file);
  const auto header = reader.read<Header>();
  if (header.magic != kMagic) throw inputError("not a KTX2 file");
  checkHeader(header, expected, blocks, file);

  Texture texture{expected, {}};
  for (int level = 0; level < expected.levels(); ++level) {
    const auto index = reader.read<LevelIndex>();
    const std::size_t bytes = levelBytes(expected, blocks, level);
    texture.levels.push_back(withErrorContext(fmt::format("level {}", level), [&] {
      if (index.uncompressedBytes != bytes) {
        throw inputError("its length is given as {}, not {}", index.uncompressedBytes, bytes);
      }
      return decompressLevel(slice(file, index.offset, index.bytes), header.scheme, bytes);
    }));
  }
  return texture;
}

}  // namespace feltbake
