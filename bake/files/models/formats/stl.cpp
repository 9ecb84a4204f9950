// STL, as text or binary. It is for printers and CAD, where Z is up.
#include "models/formats/formats.hpp"
#include "models/formats/model_builder.hpp"
#include "models/formats/words.hpp"

namespace feltbake::importing {
namespace {

constexpr std::size_t kTitleBytes = 80;
constexpr std::size_t kHeadBytes = kTitleBytes + 4;
constexpr std::size_t kFaceBytes = 50;

std::uint64_t statedFaces(ByteView file) {
  return ByteReader(file.subspan(kTitleBytes)).read<std::uint32_t>();
}

/// Many binary files start with "solid" too, as text ones must.
bool isBinary(ByteView file) {
  if (file.size() < kHeadBytes) return false;
  if (file.size() == kHeadBytes + statedFaces(file) * kFaceBytes) return true;
  constexpr std::size_t kLookedAtBytes = 1024;
  std::string start = lowerCase(asText(file).substr(0, kLookedAtBytes));
  const bool hasZeros = std::erase(start, '\0') > 0;  // as UTF-16 has, too
  return hasZeros && start.find("facet") == std::string::npos;
}

/// The two ways in which a face's last 16 bits hold its colour, with 5 to a channel.
class FaceColors {
 public:
  explicit FaceColors(ByteView title) {
    constexpr std::string_view kMark = "COLOR=";
    const std::size_t mark = asText(title).find(kMark);
    if (mark == std::string_view::npos || mark + kMark.size() + 3 > title.size()) return;
    const ByteView rgb = title.subspan(mark + kMark.size());
    isMagics_ = true;
    plain_ = linearColor(rgb[0] / 255.0, rgb[1] / 255.0, rgb[2] / 255.0);
    plainBits_ = rgb[0] >> 3 | rgb[1] >> 3 << 5 | rgb[2] >> 3 << 10;
  }

  /// Materialise Magics names a colour in the title, has red lowest, and sets the top bit for none.
  /// VisCAM and SolidView have blue lowest, and set the top bit for a colour.
  [[nodiscard]] std::optional<Vector3f> ownColor(std::uint16_t bits) const {
    if ((bits >> 15 != 0) == isMagics_ || (isMagics_ && bits == plainBits_)) return std::nullopt;
    const auto channel = [&](int place) { return (bits >> 5 * place & 31) / 31.0; };
    return linearColor(channel(isMagics_ ? 0 : 2), channel(1), channel(isMagics_ ? 2 : 0));
  }
  [[nodiscard]] std::optional<Vector3f> plainColor() const {
    return isMagics_ ? std::optional(plain_) : std::nullopt;
  }

 private:
  bool isMagics_ = false;
  Vector3f plain_ = Vector3f::Zero();
  int plainBits_ = 0;
};

void readBinary(ByteView file, ModelBuilder& builder) {
  // A program that streams its faces may never come back to count them.
  const std::uint64_t room = (file.size() - kHeadBytes) / kFaceBytes;
  const bool isFull = kHeadBytes + room * kFaceBytes == file.size();
  const std::uint64_t faces = isFull ? std::max(statedFaces(file), room) : statedFaces(file);
  if (faces > room) throw inputError("the file is cut off: it holds {} of {} faces", room, faces);
  checkTriangleCount(faces);
  const auto bitsOf = [&](std::uint64_t face) {
    return ByteReader(file.subspan(kHeadBytes + (face + 1) * kFaceBytes - 2)).read<std::uint16_t>();
  };
  const FaceColors colors(file.first(kTitleBytes));
  // Bits that are all 0 were never written, and are not black.
  bool isPainted = false;
  for (std::uint64_t face = 0; face < faces && !isPainted; ++face)
    isPainted = bitsOf(face) != 0 && colors.ownColor(bitsOf(face));
  const std::uint32_t material =
      builder.addMaterial({.name = "default",
                           .color = colors.plainColor().value_or(Vector3f{1, 1, 1}),
                           .source = colors.plainColor() ? ColorSource::plain : ColorSource::none});
  for (std::uint64_t face = 0; face < faces; ++face) {
    const auto n =
        ByteReader(file.subspan(kHeadBytes + face * kFaceBytes)).read<std::array<float, 12>>();
    std::optional<Vector3f> color;
    if (isPainted) color = colors.ownColor(bitsOf(face));
    if (isPainted && !color) color = colors.plainColor();
    std::array<Corner, 3> corners;
    for (int k = 0; k < 3; ++k) {
      corners[k].normal = {n[0], n[1], n[2]};
      corners[k].position = {n[3 * k + 3], n[3 * k + 4], n[3 * k + 5]};
      corners[k].color = color.value_or(corners[k].color);
    }
    builder.addFace(corners, {material, false, color.has_value()});
  }
}

void readText(std::string_view text, ModelBuilder& builder) {
  const auto takeVector = [&](bool mustBeNumbers) {
    Vector3d vector;
    for (double& value : vector) {
      const std::string_view word = takeWord(text);
      if (text.empty()) throw inputError("the file is cut off");
      const std::optional<double> number = numberOf(word);
      if (!number && mustBeNumbers) throw brokenModel("{} is not a number", inQuotes(word));
      value = number.value_or(0);
    }
    return vector;
  };
  if (!isKeyword(takeWord(text).substr(0, 5), "solid"))
    throw brokenModel("it is neither a binary STL, nor text that starts with \"solid\"");
  const std::uint32_t material = builder.addMaterial({"default"});
  Vector3d normal = Vector3d::Zero();
  std::vector<Corner> corners;
  bool isInFacet = false;  // outside one, words are names
  bool hasEnded = false;
  for (auto word = takeWord(text); !word.empty(); word = takeWord(text)) {
    if (isKeyword(word, "facet")) {
      if (!corners.empty()) throw brokenModel("a facet has no end");
      isInFacet = true;
      hasEnded = false;
      normal.setZero();
    } else if (isKeyword(word.substr(0, 8), "endsolid") || (isKeyword(word, "end") && !isInFacet)) {
      hasEnded = corners.empty();
      takeLine(text);
    } else if (isInFacet && isKeyword(word, "normal")) {
      std::string_view ahead = text;
      if (!isKeyword(takeWord(ahead), "outer")) normal = takeVector(false);
    } else if (isInFacet && isKeyword(word, "vertex")) {
      Corner& corner = corners.emplace_back();
      corner.position = takeVector(true);
      corner.normal = normal;
    } else if (isKeyword(word, "endfacet")) {
      builder.addFace(corners, {material});
      corners.clear();
      isInFacet = false;
    }
  }
  if (!hasEnded) throw inputError("the file is cut off: it has no \"endsolid\"");
}

}  // namespace

Model readStl(ByteView file, Sources& sources) {
  ModelBuilder builder(sources, Tinting::replace);
  std::string storage;
  if (isBinary(file)) {
    readBinary(file, builder);
  } else {
    readText(textOf(file, storage), builder);
  }
  return builder.finish(0, kZUp);
}

std::uint64_t countStlTriangles(std::string_view text) {
  std::uint64_t triangles = 0;
  // No number or other keyword has this letter, so the search is quick.
  for (const char letter : {'f', 'F'}) {
    for (auto at = text.find(letter, 3); at != std::string_view::npos;
         at = text.find(letter, at + 1))
      if (isKeyword(text.substr(at - 3, 8), "endfacet")) ++triangles;
  }
  return triangles;
}

}  // namespace feltbake::importing
