// Parses a .gltf or .glb file, and loads its buffers from the GLB chunk, data URIs or other files.
// A `Field` is a JSON value that may be absent; the argument of integer(), number() and the like is
// the default.
#include "models/formats/gltf_file.hpp"

#include <meshoptimizer.h>

#include <charconv>
#include <nlohmann/json.hpp>

#include "base/base64.hpp"
#include "models/formats/formats.hpp"
#include "models/formats/words.hpp"

namespace feltbake::importing {
namespace {

constexpr std::string_view kGlbMagic = "glTF";
/// An extracted data URI is replaced by this prefix, followed by its index in `dataUris_`.
constexpr std::string_view kPlaceholderPrefix = "data:#";

nlohmann::json parse(std::string text) {
  nlohmann::json json = nlohmann::json::parse(text, nullptr, /*allow_exceptions=*/false);
  if (!json.is_discarded()) return json;
  // Some exporters write names in their system's code page, which is not UTF-8.
  for (char& character : text)
    if ((character & 0x80) != 0) character = '?';
  try {
    return nlohmann::json::parse(text);
  } catch (const nlohmann::json::exception& error) {
    constexpr std::size_t kMaxReasonLength = 160;
    const std::string_view reason = error.what();
    throw brokenModel("{}", reason.substr(reason.find("] ") + 2, kMaxReasonLength));
  }
}

/// Decompresses a buffer view as EXT_meshopt_compression specifies.
Bytes decodeMeshopt(const Field& compression, ByteView packed) {
  const std::uint64_t count = compression["count"].integer();
  const std::uint64_t stride = compression["byteStride"].integer();
  const std::string mode = compression["mode"].text();
  const std::string filter = compression["filter"].text("NONE");
  // meshoptimizer checks these conditions only with asserts, so they are validated here.
  const bool isIndices = mode == "INDICES" || (mode == "TRIANGLES" && count % 3 == 0);
  // The unsigned test `stride - 1 < 256` accepts strides from 1 to 256.
  const bool fitsMode = isIndices ? (stride == 2 || stride == 4) && filter == "NONE"
                                  : mode == "ATTRIBUTES" && stride % 4 == 0 && stride - 1 < 256;
  const bool fitsFilter =
      filter == "OCTAHEDRAL" ? stride <= 8 : filter != "QUATERNION" || stride == 8;
  constexpr std::uint64_t kMaxRatio = 1024;  // This is far above any real compression ratio.
  if (!fitsMode || !fitsFilter || packed.empty() ||
      count * stride > std::min(kMaxRatio * packed.size(), limits::kModelFileBytes))
    throw compression.error("has an invalid mode, stride or count");

  Bytes bytes(count * stride);
  if (bytes.empty()) return bytes;
  auto decode = meshopt_decodeVertexBuffer;
  if (mode == "INDICES") decode = meshopt_decodeIndexSequence;
  if (mode == "TRIANGLES") decode = meshopt_decodeIndexBuffer;
  if (decode(bytes.data(), count, stride, packed.data(), packed.size()) != 0) {
    constexpr std::uint8_t kVertexCodecV1Header = 0xa1;
    if (isIndices || packed[0] != kVertexCodecV1Header)
      throw compression.error("cannot be unpacked");
    throw inputError(
        "{} is packed by a newer meshoptimizer than this system's; pack the model with "
        "gltfpack -cc, or with no compression",
        compression.path());
  }
  if (filter == "OCTAHEDRAL") {
    meshopt_decodeFilterOct(bytes.data(), count, stride);
  } else if (filter == "QUATERNION") {
    meshopt_decodeFilterQuat(bytes.data(), count, stride);
  } else if (filter == "EXPONENTIAL") {
    meshopt_decodeFilterExp(bytes.data(), count, stride);
  } else if (filter != "NONE") {
    throw inputError("{} has the filter {}, which feltbake does not support", compression.path(),
                     inQuotes(filter));
  }
  return bytes;
}

}  // namespace

bool isGltf1(ByteView file) {
  if (asText(file).starts_with(kGlbMagic)) return file.size() > 4 && file[4] == 1;
  // In glTF 1, collections such as "accessors" are JSON objects instead of arrays.
  constexpr std::string_view kKey = "\"accessors\"";
  const std::string_view text = asText(file);
  const std::size_t key = text.find(kKey);
  if (key == std::string_view::npos) return false;
  const std::size_t start = text.find_first_not_of(": \t\r\n", key + kKey.size());
  return start != std::string_view::npos && text[start] == '{';
}

GltfFile::GltfFile(ByteView file, Sources& sources) : sources_(sources) {
  ByteView text = file;
  if (asText(file).starts_with(kGlbMagic)) {
    ByteReader in(file.subspan(kGlbMagic.size()));
    if (const auto version = in.read<std::uint32_t>(); version != 2)
      throw brokenModel("it is GLB version {}, but only version 2 is supported", version);
    in.take(4);  // Skip the file's length, which some exporters get wrong.
    const auto takeChunk = [&](std::string_view type) {
      const auto bytes = in.read<std::uint32_t>();
      const bool isWanted = asText(in.take(4)).starts_with(type);
      return isWanted ? std::optional(in.take(bytes)) : std::nullopt;
    };
    text = takeChunk("JSON").value_or(ByteView());
    // A chunk's header has 8 bytes.
    if (in.remaining() >= 8) binaryChunk_ = takeChunk("BIN");
  }
  json_ = std::make_unique<nlohmann::json>(parse(extractDataUris(textOf(text, convertedText_))));
}

GltfFile::~GltfFile() = default;

/// Returns the JSON text with each long data URI replaced by a placeholder. The JSON parser would
/// otherwise hold several copies of each URI, and they can total almost a gigabyte.
std::string GltfFile::extractDataUris(std::string_view text) {
  constexpr std::size_t kMinExtractedLength = 4096;
  std::string stripped;
  for (auto start = text.find("\"data:"); start != std::string_view::npos;
       start = text.find("\"data:")) {
    stripped += text.substr(0, start + 1);
    text.remove_prefix(start + 1);
    const std::string_view uri = text.substr(0, text.find('"'));
    if (uri.size() < kMinExtractedLength || uri.find('\\') != std::string_view::npos) continue;
    stripped += fmt::format("{}{}", kPlaceholderPrefix, dataUris_.size());
    dataUris_.push_back(uri);
    text.remove_prefix(uri.size());
  }
  return stripped += text;
}

Field GltfFile::root() const {
  return {json_.get(), ""};
}

std::optional<ByteView> GltfFile::uriBytes(const std::string& uri) {
  // `sources_` finds and opens the files that the model refers to.
  if (!uri.starts_with("data:")) return sources_.open(uri);
  std::string_view fullUri = uri;
  if (std::size_t number = dataUris_.size(); fullUri.starts_with(kPlaceholderPrefix)) {
    std::from_chars(fullUri.begin() + kPlaceholderPrefix.size(), fullUri.end(), number);
    if (number < dataUris_.size()) fullUri = dataUris_[number];
  }
  const std::string_view header = fullUri.substr(0, fullUri.find(','));
  const std::string_view data = fullUri.substr(std::min(header.size() + 1, fullUri.size()));
  if (header.ends_with(";base64")) {
    std::optional<Bytes> bytes = decodeBase64(data);
    if (!bytes) throw brokenModel("a data URI is not base64");
    return decoded_.emplace_back(std::move(*bytes));
  }
  // unescaped() decodes percent escapes. `decoded_` owns the bytes that the returned view points
  // to.
  const std::string plain = unescaped(data);
  return decoded_.emplace_back(plain.begin(), plain.end());
}

ByteView GltfFile::bufferBytes(const Field& buffer) {
  if (cache_.contains(buffer.path())) return cache_.at(buffer.path());
  const Field uri = buffer["uri"];
  const std::optional<ByteView> bytes = uri ? uriBytes(uri.text()) : binaryChunk_;
  if (bytes) return cache_[buffer.path()] = *bytes;
  if (!uri) throw buffer.error("has no data");
  throw inputError("the model needs \"{}\", which is missing",
                   withoutFolder(unescaped(uri.text())));
}

ByteView GltfFile::rangeBytes(const Field& range) {
  const ByteView buffer = bufferBytes(lookUp("buffers", range["buffer"]));
  const std::uint64_t offset = range["byteOffset"].integer(0);
  const std::uint64_t bytes = range["byteLength"].integer();
  if (offset + bytes > buffer.size())
    throw range.error("runs past its buffer, which may be cut off");
  return buffer.subspan(offset, bytes);
}

ByteView GltfFile::viewBytes(const Field& view) {
  if (cache_.contains(view.path())) return cache_.at(view.path());
  for (const char* name : {"EXT_meshopt_compression", "KHR_meshopt_compression"}) {
    if (const Field compression = view.extension(name))
      return cache_[view.path()] =
                 decoded_.emplace_back(decodeMeshopt(compression, rangeBytes(compression)));
  }
  return rangeBytes(view);
}

}  // namespace feltbake::importing
