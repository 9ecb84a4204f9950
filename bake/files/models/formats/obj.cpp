// Reads Wavefront OBJ in two passes, because a face may come before the vertices and materials that
// it refers to.
//
// `Sources` opens the files that a model refers to, and collects notes for the user; its leaveOut()
// reports a feature that the bake ignores. A part is a named object or group.
#include <charconv>

#include "models/formats/formats.hpp"
#include "models/formats/model_builder.hpp"
#include "models/formats/mtl.hpp"
#include "models/formats/words.hpp"

namespace feltbake::importing {
namespace {

using VisitStatement = std::function<void(std::string_view keyword, std::string_view rest)>;

/// Visits each statement, joining lines that end in a backslash. Adds the line number to any Error
/// that `visit` throws.
void forEachStatement(std::string_view text, const VisitStatement& visit) {
  std::string joined;
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = takeLine(text);
    // Only face and vertex lines are continued, because a name or a comment may end in a Windows
    // folder's backslash.
    const auto isContinued = [](std::string_view given) {
      const bool endsInBackslash = given.ends_with('\\');
      const std::string_view keyword = endsInBackslash ? takeWord(given) : "";
      return keyword == "f" || keyword.starts_with('v');
    };
    if (isContinued(line)) {
      for (joined = line; joined.ends_with('\\'); ++number) {
        joined.back() = ' ';
        joined += takeLine(text);
      }
      line = joined;
    }
    const std::string_view keyword = takeWord(line);
    try {
      visit(keyword, line);
    } catch (const Error& error) {
      throw Error(error.code(), fmt::format("line {}: {}", number, error.what()));
    }
  }
}

/// Removes a trailing comment. A '#' after a '.' does not start one, because Visual C++ prints
/// non-finite numbers like "1.#INF".
std::string_view withoutComment(std::string_view line) {
  const std::size_t hash = line.find('#');
  return hash != std::string_view::npos && hash > 0 && line[hash - 1] == '.' ? line
                                                                             : line.substr(0, hash);
}

struct Numbers {
  std::array<double, 7> values{};
  std::size_t count = 0;
};

Numbers numbersIn(std::string_view line) {
  Numbers numbers;
  line = withoutComment(line);
  for (auto word = takeWord(line); !word.empty() && numbers.count < numbers.values.size();
       word = takeWord(line)) {
    const std::optional<double> number = numberOf(word);
    if (!number && word.find(".#") == std::string_view::npos)
      throw brokenModel("{} is not a number", inQuotes(word));
    numbers.values[numbers.count++] = number.value_or(std::numeric_limits<double>::quiet_NaN());
  }
  return numbers;
}

/// OBJ has no counts and no end marker, so a missing line ending is the only sign of truncation.
bool endsMidStatement(std::string_view text) {
  std::string_view lastLine = withoutComment(text.substr(text.find_last_of("\r\n") + 1));
  return !takeWord(lastLine).empty();
}

/// The positions, UVs or normals that faces refer to by index.
template <class Value>
struct Table {
  const char* kindName;
  std::vector<Value> values = {};
  /// The number of values that precede the current face in the file.
  std::size_t definedSoFar = 0;

  /// Converts an OBJ index to an index into `values`. OBJ counts from 1, or backward from the
  /// current face if the index is negative.
  [[nodiscard]] std::size_t find(std::string_view word) const {
    std::int64_t index = 0;
    if (std::from_chars(word.begin(), word.end(), index).ptr != word.end())
      throw brokenModel("{} is not a whole number", inQuotes(word));
    const std::uint64_t position = index < 0 ? definedSoFar + index : index - 1;
    if (position >= values.size())
      throw brokenModel("a face names {} {}, of {}", kindName, inQuotes(word), values.size());
    return position;
  }
};

class ObjReader {
 public:
  // With `replace`, an image or vertex colours replace the material's colour instead of multiplying
  // it.
  explicit ObjReader(Sources& sources) : sources_(sources), builder_(sources, Tinting::replace) {}

  Model read(std::string_view text) {
    forEachStatement(text, [&](auto keyword, auto rest) { readDefinition(keyword, rest); });
    // Some programs write colours from 0 to 255.
    const double whiteLevel = brightest_ > 2 ? 255 : 1;
    for (std::optional<Vector3f>& color : colors_)
      if (color)
        color =
            linearColor(color->x() / whiteLevel, color->y() / whiteLevel, color->z() / whiteLevel);
    forEachStatement(text, [&](auto keyword, auto rest) { readGeometry(keyword, rest); });
    if (endsMidStatement(text))
      sources_.note("The file's last line has no line ending, so the model may be cut off.");
    return builder_.finish(/*mmPerUnit=*/0, kYUp);  // OBJ has no units.
  }

 private:
  /// Handles one statement in the first pass, which reads the vertex data and the materials.
  void readDefinition(std::string_view keyword, std::string_view rest) {
    if (keyword == "mtllib") return readLibraries(rest);
    if (keyword != "v" && keyword != "vt" && keyword != "vn") return;
    const auto [n, count] = numbersIn(rest);
    if (keyword == "vt") return uvs_.values.push_back({toFloat(n[0]), toFloat(n[1])});
    if (keyword == "vn")
      return normals_.values.push_back({toFloat(n[0]), toFloat(n[1]), toFloat(n[2])});
    if (count < 3) throw brokenModel("a vertex has fewer than three numbers; is the file cut off?");
    positions_.values.emplace_back(n[0], n[1], n[2]);
    if (count < 6) return;  // Three more numbers are a vertex colour.
    colors_.resize(positions_.values.size());
    colors_.back() = {toFloat(n[3]), toFloat(n[4]), toFloat(n[5])};
    brightest_ = std::max({brightest_, n[3], n[4], n[5]});
  }

  /// Reads the files of an `mtllib` line, which is either one name that contains spaces, or several
  /// names.
  void readLibraries(std::string_view line) {
    const auto read = [&](const std::string& name) {
      const std::optional<ByteView> file = sources_.open(name);
      if (file) readMtl(*file, library_, sources_);
      return file.has_value();
    };
    const std::string fullName = nameIn(line);
    if (fullName.empty() || !libraryLines_.insert(fullName).second || read(fullName)) return;
    Names missing;
    std::size_t names = 0;
    for (auto word = takeWord(line); !word.empty(); word = takeWord(line), ++names)
      if (!read(nameIn(word))) missing.push_back(nameIn(word));
    if (missing.size() == names) {
      // Try the MTL file named after the model, because the two are often renamed together.
      if (read(sources_.modelPath().filename().replace_extension(".mtl").string())) return;
      missing = {fullName};
    }
    for (const std::string& name : missing)
      sources_.note(fmt::format("The model names \"{}\", which is missing.", withoutFolder(name)));
  }

  /// Handles one statement in the second pass, which reads the faces.
  void readGeometry(std::string_view keyword, std::string_view rest) {
    if (keyword == "f") return readFace(withoutComment(rest));
    if (keyword == "v") ++positions_.definedSoFar;
    if (keyword == "vt") ++uvs_.definedSoFar;
    if (keyword == "vn") ++normals_.definedSoFar;
    if (keyword == "usemtl") materialName_ = nameIn(rest);
    if (keyword == "o" || keyword == "g") startPart(keyword == "o", rest);
    if (keyword == "l" || keyword == "p") sources_.leaveOut("points and lines");
    if (keyword == "surf" || keyword == "curv")
      sources_.leaveOut("NURBS and other free-form geometry");
  }

  /// Handles an `o` or `g` line. A `g` line is either one name that contains spaces, or several
  /// names. A new object ends the current groups, unless they have no faces yet.
  void startPart(bool isObject, std::string_view line) {
    if (isObject) object_ = builder_.addPart(nameIn(line), meshing::kNone);
    if (!isObject || groupsHaveFaces_) groups_ = isObject ? "" : trimSpaces(line);
    groupsHaveFaces_ = false;
    std::uint32_t part = builder_.addPart(nameIn(groups_), object_);
    std::string_view words = groups_.starts_with('"') ? "" : withoutComment(groups_);
    for (auto word = takeWord(words); !word.empty(); word = takeWord(words))
      if (word != groups_) part = builder_.addPart(word, part);
    builder_.setPart(part);
  }

  /// Returns the material that `usemtl` last named, with its index in the builder.
  const std::pair<std::uint32_t, MtlMaterial>& currentMaterial() {
    const auto [entry, isNew] = used_.try_emplace(materialName_);
    auto& [index, mtl] = entry->second;
    if (!isNew) return entry->second;
    if (const auto found = library_.find(materialName_); found != library_.end()) {
      mtl = found->second;
    } else if (!materialName_.empty() && !library_.empty()) {
      sources_.note(fmt::format("No MTL file of the model defines \"{}\".", materialName_));
    }
    mtl.material.name = materialName_.empty() ? "default" : materialName_;
    if (!mtl.imageName.empty()) mtl.material.image = sources_.imageFile(mtl.imageName);
    for (const std::string& feature : mtl.leftOut) sources_.leaveOut(feature);
    index = builder_.addMaterial(mtl.material);
    return entry->second;
  }

  void readFace(std::string_view line) {
    const auto& [material, mtl] = currentMaterial();
    FaceAttributes attributes{.material = material, .hasUvs = true, .hasColors = true};
    corners_.clear();
    for (auto word = takeWord(line); !word.empty(); word = takeWord(line)) {
      const auto takeIndex = [&] {
        const std::string_view index = word.substr(0, word.find('/'));
        word.remove_prefix(std::min(index.size() + 1, word.size()));
        return index;
      };
      Corner& corner = corners_.emplace_back();
      const std::size_t vertex = positions_.find(takeIndex());
      corner.position = positions_.values[vertex];
      const std::optional<Vector3f> color =
          vertex < colors_.size() ? colors_[vertex] : std::nullopt;
      corner.color = color.value_or(corner.color);
      attributes.hasColors = attributes.hasColors && color;
      // Some programs write indices for UVs and normals that they omit, or write those indices as
      // 0.
      if (const auto uv = takeIndex(); !uv.empty() && uv != "0" && !uvs_.values.empty()) {
        const Vector2f& stored = uvs_.values[uvs_.find(uv)];
        const float u = stored.x();
        const float v = stored.y();
        corner.uv = {u, 1 - v};
        corner.imageUv = {u * mtl.uvScale.x() + mtl.uvOffset.x(),
                          1 - (v * mtl.uvScale.y() + mtl.uvOffset.y())};
      } else {
        attributes.hasUvs = false;
      }
      if (const auto n = takeIndex(); !n.empty() && n != "0" && !normals_.values.empty()) {
        corner.normal = normals_.values[normals_.find(n)].cast<double>();
      }
    }
    builder_.addFace(corners_, attributes);
    groupsHaveFaces_ = true;
  }

  Sources& sources_;
  ModelBuilder builder_;
  Table<Vector3d> positions_{"vertex"};
  Table<Vector2f> uvs_{"UV"};
  Table<Vector3f> normals_{"normal"};
  /// One for each vertex, up to the last that has a colour.
  std::vector<std::optional<Vector3f>> colors_;
  double brightest_ = 0;  ///< The largest colour channel in the file.
  MtlLibrary library_;
  std::set<std::string> libraryLines_;  ///< The `mtllib` lines that have been read.
  std::string materialName_;
  /// The builder's part for the last `o` line, or kNone before the first.
  std::uint32_t object_ = meshing::kNone;
  /// The text of the `g` line that is in force.
  std::string groups_;
  bool groupsHaveFaces_ = false;
  /// Each material that a face uses, with its index in the builder.
  std::map<std::string, std::pair<std::uint32_t, MtlMaterial>> used_;
  std::vector<Corner> corners_;
};

}  // namespace

Model readObj(ByteView file, Sources& sources) {
  std::string storage;
  return ObjReader(sources).read(textOf(file, storage));
}

std::uint64_t countObjTriangles(std::string_view text) {
  std::uint64_t triangles = 0;
  while (!text.empty()) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    if (takeWord(line) != "f") continue;
    line = withoutComment(takeLine(line));
    for (int corners = 1; !takeWord(line).empty(); ++corners)
      if (corners >= 3) ++triangles;
  }
  return triangles;
}

}  // namespace feltbake::importing
