// Reads text and binary STL. The format comes from CAD and 3D printing, where +Z is up.
#include "models/formats/formats.hpp"
#include "models/formats/model_builder.hpp"
#include "models/formats/words.hpp"

namespace feltbake::importing {
namespace {

constexpr std::size_t kHeaderTextBytes = 80;
constexpr std::size_t kHeaderBytes = kHeaderTextBytes + 4;  // The text and a 32-bit face count.
constexpr std::size_t kFaceBytes = 50;

std::uint64_t statedFaces(ByteView file) {
  return ByteReader(file.subspan(kHeaderTextBytes)).read<std::uint32_t>();
}

/// Returns whether the file is binary. The first word does not tell, because many binary files
/// start with "solid", as text files must.
bool isBinary(ByteView file) {
  if (file.size() < kHeaderBytes) return false;
  if (file.size() == kHeaderBytes + statedFaces(file) * kFaceBytes) return true;
  constexpr std::size_t kSniffBytes = 1024;
  std::string start = lowerCase(asText(file).substr(0, kSniffBytes));
  const bool hasZeros = std::erase(start, '\0') > 0;  // UTF-16 text contains zero bytes too.
  return hasZeros && start.find("facet") == std::string::npos;
}

/// Decodes the two conventions for storing a colour, with 5 bits for each channel, in a face's last
/// 16 bits.
class FaceColors {
 public:
  explicit FaceColors(ByteView header) {
    constexpr std::string_view kMark = "COLOR=";
    const std::size_t mark = asText(header).find(kMark);
    if (mark == std::string_view::npos || mark + kMark.size() + 3 > header.size()) return;
    const ByteView rgb = header.subspan(mark + kMark.size());
    isMagics_ = true;
    plain_ = linearColor(rgb[0] / 255.0, rgb[1] / 255.0, rgb[2] / 255.0);
    plainBits_ = rgb[0] >> 3 | rgb[1] >> 3 << 5 | rgb[2] >> 3 << 10;
  }

  /// Returns a face's own colour, if it has one. Materialise Magics puts a default colour in the
  /// header, stores red in the lowest bits, and sets the top bit for "no colour". VisCAM and
  /// SolidView store blue in the lowest bits, and set the top bit for "has a colour".
  [[nodiscard]] std::optional<Vector3f> faceColor(std::uint16_t bits) const {
    if ((bits >> 15 != 0) == isMagics_ || (isMagics_ && bits == plainBits_)) return std::nullopt;
    const auto channel = [&](int index) { return (bits >> 5 * index & 31) / 31.0; };
    return linearColor(channel(isMagics_ ? 0 : 2), channel(1), channel(isMagics_ ? 2 : 0));
  }
  [[nodiscard]] std::optional<Vector3f> plainColor() const {
    return isMagics_ ? std::optional(plain_) : std::nullopt;
  }

 private:
  bool isMagics_ = false;  ///< Whether the file follows the convention of Materialise Magics.
  Vector3f plain_ = Vector3f::Zero();  ///< The header's default colour, in linear RGB.
  int plainBits_ = 0;                  ///< The default colour, packed as a face's colour is.
};

void readBinary(ByteView file, ModelBuilder& builder) {
  // A program that streams its faces may never go back to write the count, so the file's size is
  // used too.
  const std::uint64_t facesInFile = (file.size() - kHeaderBytes) / kFaceBytes;
  const bool endsAtFaceBoundary = kHeaderBytes + facesInFile * kFaceBytes == file.size();
  const std::uint64_t faces =
      endsAtFaceBoundary ? std::max(statedFaces(file), facesInFile) : statedFaces(file);
  if (faces > facesInFile)
    throw inputError("the file is cut off: it holds {} of {} faces", facesInFile, faces);
  checkTriangleCount(faces);
  const auto bitsOf = [&](std::uint64_t face) {
    return ByteReader(file.subspan(kHeaderBytes + (face + 1) * kFaceBytes - 2))
        .read<std::uint16_t>();
  };
  const FaceColors colors(file.first(kHeaderTextBytes));
  // If every face's bits are 0, the file has no colours; it is not black.
  // `isPainted` says whether any face has a colour of its own.
  bool isPainted = false;
  for (std::uint64_t face = 0; face < faces && !isPainted; ++face)
    isPainted = bitsOf(face) != 0 && colors.faceColor(bitsOf(face));
  // ColorSource::plain means that the file gives a constant colour, and `none` that it gives none.
  const std::uint32_t material =
      builder.addMaterial({.name = "default",
                           .color = colors.plainColor().value_or(Vector3f{1, 1, 1}),
                           .source = colors.plainColor() ? ColorSource::plain : ColorSource::none});
  for (std::uint64_t face = 0; face < faces; ++face) {
    // A face's 12 floats are its normal and its three corners.
    const auto n =
        ByteReader(file.subspan(kHeaderBytes + face * kFaceBytes)).read<std::array<float, 12>>();
    std::optional<Vector3f> color;
    if (isPainted) color = colors.faceColor(bitsOf(face));
    if (isPainted && !color) color = colors.plainColor();
    std::array<Corner, 3> corners;
    for (int k = 0; k < 3; ++k) {
      corners[k].normal = {n[0], n[1], n[2]};
      corners[k].position = {n[3 * k + 3], n[3 * k + 4], n[3 * k + 5]};
      corners[k].color = color.value_or(corners[k].color);
    }
    builder.addFace(corners,
                    {.material = material, .hasUvs = false, .hasColors = color.has_value()});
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
  bool isInFacet = false;  // Outside a facet, any other word is part of a solid's name.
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
      if (!isKeyword(takeWord(ahead), "outer")) normal = takeVector(/*mustBeNumbers=*/false);
    } else if (isInFacet && isKeyword(word, "vertex")) {
      Corner& corner = corners.emplace_back();
      corner.position = takeVector(/*mustBeNumbers=*/true);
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
  // With `replace`, a face's colour replaces the material's colour instead of multiplying it.
  ModelBuilder builder(sources, Tinting::replace);
  std::string storage;
  if (isBinary(file)) {
    readBinary(file, builder);
  } else {
    readText(textOf(file, storage), builder);
  }
  return builder.finish(/*mmPerUnit=*/0, kZUp);  // STL has no units.
}

std::uint64_t countStlTriangles(std::string_view text) {
  std::uint64_t triangles = 0;
  // The letter f is rare in numbers and keywords other than "facet", so searching for it is fast.
  for (const char character : {'f', 'F'}) {
    for (auto at = text.find(character, 3); at != std::string_view::npos;
         at = text.find(character, at + 1))
      if (isKeyword(text.substr(at - 3, 8), "endfacet")) ++triangles;
  }
  return triangles;
}

}  // namespace feltbake::importing
