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
/// Stands for a data URI that was set aside, and is followed by its number.
constexpr std::string_view kAsideMark = "data:#";

nlohmann::json parse(std::string text) {
  nlohmann::json json = nlohmann::json::parse(text, nullptr, /*allow_exceptions=*/false);
  if (!json.is_discarded()) return json;
  // Some exporters write names in their system's code page, which is not UTF-8.
  for (char& letter : text)
    if ((letter & 0x80) != 0) letter = '?';
  try {
    return nlohmann::json::parse(text);
  } catch (const nlohmann::json::exception& error) {
    constexpr std::size_t kLongest = 160;
    const std::string_view reason = error.what();
    throw brokenModel("{}", reason.substr(reason.find("] ") + 2, kLongest));
  }
}

/// By EXT_meshopt_compression.
Bytes decodeMeshopt(const Field& how, ByteView packed) {
  const std::uint64_t count = how["count"].whole();
  const std::uint64_t stride = how["byteStride"].whole();
  const std::string mode = how["mode"].text();
  const std::string filter = how["filter"].text("NONE");
  // meshoptimizer only asserts these.
  const bool isIndices = mode == "INDICES" || (mode == "TRIANGLES" && count % 3 == 0);
  const bool fitsMode = isIndices ? (stride == 2 || stride == 4) && filter == "NONE"
                                  : mode == "ATTRIBUTES" && stride % 4 == 0 && stride - 1 < 256;
  const bool fitsFilter =
      filter == "OCTAHEDRAL" ? stride <= 8 : filter != "QUATERNION" || stride == 8;
  constexpr std::uint64_t kMaxRatio = 1024;  // far more than it can pack
  if (!fitsMode || !fitsFilter || packed.empty() ||
      count * stride > std::min(kMaxRatio * packed.size(), limits::kModelFileBytes))
    throw how.fault("has a mode, stride or count that cannot be");

  Bytes bytes(count * stride);
  if (bytes.empty()) return bytes;
  auto decode = meshopt_decodeVertexBuffer;
  if (mode == "INDICES") decode = meshopt_decodeIndexSequence;
  if (mode == "TRIANGLES") decode = meshopt_decodeIndexBuffer;
  if (decode(bytes.data(), count, stride, packed.data(), packed.size()) != 0) {
    constexpr std::uint8_t kSecondVertexCodec = 0xa1;
    if (isIndices || packed[0] != kSecondVertexCodec) throw how.fault("cannot be unpacked");
    throw inputError(
        "{} is packed by a newer meshoptimizer than this system's; pack the model with "
        "gltfpack -cc, or with no compression",
        how.path());
  }
  if (filter == "OCTAHEDRAL") {
    meshopt_decodeFilterOct(bytes.data(), count, stride);
  } else if (filter == "QUATERNION") {
    meshopt_decodeFilterQuat(bytes.data(), count, stride);
  } else if (filter == "EXPONENTIAL") {
    meshopt_decodeFilterExp(bytes.data(), count, stride);
  } else if (filter != "NONE") {
    throw inputError("{} has the filter {}, which feltbake cannot undo", how.path(),
                     inQuotes(filter));
  }
  return bytes;
}

}  // namespace

bool isFirstGltf(ByteView file) {
  if (asText(file).starts_with(kGlbMagic)) return file.size() > 4 && file[4] == 1;
  // Its lists are objects.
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
      throw brokenModel("it says that it is GLB version {}, and 2 is read", version);
    in.take(4);  // the file's length, which some exporters get wrong
    const auto takeChunk = [&](std::string_view type) {
      const auto bytes = in.read<std::uint32_t>();
      const bool isWanted = asText(in.take(4)).starts_with(type);
      return isWanted ? std::optional(in.take(bytes)) : std::nullopt;
    };
    text = takeChunk("JSON").value_or(ByteView());
    if (in.remaining() >= 8) binaryChunk_ = takeChunk("BIN");
  }
  json_ = std::make_unique<nlohmann::json>(parse(setDataAside(textOf(text, wideText_))));
}

GltfFile::~GltfFile() = default;

/// The JSON parser would hold several copies of each data URI, and these may be most of a gigabyte.
std::string GltfFile::setDataAside(std::string_view text) {
  constexpr std::size_t kShortest = 4096;
  std::string lean;
  for (auto start = text.find("\"data:"); start != std::string_view::npos;
       start = text.find("\"data:")) {
    lean += text.substr(0, start + 1);
    text.remove_prefix(start + 1);
    const std::string_view uri = text.substr(0, text.find('"'));
    if (uri.size() < kShortest || uri.find('\\') != std::string_view::npos) continue;
    lean += fmt::format("{}{}", kAsideMark, dataUris_.size());
    dataUris_.push_back(uri);
    text.remove_prefix(uri.size());
  }
  return lean += text;
}

Field GltfFile::root() const {
  return {json_.get(), ""};
}

std::optional<ByteView> GltfFile::uriBytes(const std::string& uri) {
  if (!uri.starts_with("data:")) return sources_.open(uri);
  std::string_view whole = uri;
  if (std::size_t number = dataUris_.size(); whole.starts_with(kAsideMark)) {
    std::from_chars(whole.begin() + kAsideMark.size(), whole.end(), number);
    if (number < dataUris_.size()) whole = dataUris_[number];
  }
  const std::string_view head = whole.substr(0, whole.find(','));
  const std::string_view data = whole.substr(std::min(head.size() + 1, whole.size()));
  if (head.ends_with(";base64")) {
    std::optional<Bytes> bytes = decodeBase64(data);
    if (!bytes) throw brokenModel("a data URI is not base64");
    return decoded_.emplace_back(std::move(*bytes));
  }
  const std::string plain = unescaped(data);
  return decoded_.emplace_back(plain.begin(), plain.end());
}

ByteView GltfFile::bufferBytes(const Field& buffer) {
  if (known_.contains(buffer.path())) return known_.at(buffer.path());
  const Field uri = buffer["uri"];
  const std::optional<ByteView> bytes = uri ? uriBytes(uri.text()) : binaryChunk_;
  if (bytes) return known_[buffer.path()] = *bytes;
  if (!uri) throw buffer.fault("has no data");
  throw inputError("the model needs \"{}\", which is missing",
                   withoutFolder(unescaped(uri.text())));
}

ByteView GltfFile::rangeBytes(const Field& range) {
  const ByteView buffer = bufferBytes(lookUp("buffers", range["buffer"]));
  const std::uint64_t offset = range["byteOffset"].whole(0);
  const std::uint64_t bytes = range["byteLength"].whole();
  if (offset + bytes > buffer.size())
    throw range.fault("runs past its buffer, which may be cut off");
  return buffer.subspan(offset, bytes);
}

ByteView GltfFile::viewBytes(const Field& view) {
  if (known_.contains(view.path())) return known_.at(view.path());
  for (const char* name : {"EXT_meshopt_compression", "KHR_meshopt_compression"}) {
    if (const Field how = view.extension(name))
      return known_[view.path()] = decoded_.emplace_back(decodeMeshopt(how, rangeBytes(how)));
  }
  return rangeBytes(view);
}

}  // namespace feltbake::importing
