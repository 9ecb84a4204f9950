// Reads a PLY model, using the element and property names that MeshLab, Blender and 3D scanners
// write.
//
// `Sources` opens the files that a model refers to, and collects notes for the user; its leaveOut()
// reports a feature that the bake ignores.
#include "models/formats/formats.hpp"
#include "models/formats/model_builder.hpp"
#include "models/formats/ply_file.hpp"

namespace feltbake::importing {
namespace {

const Names kFaceElements = {"face", "tristrips"};

/// A group of N scalar properties, such as x, y and z. It converts to true if the element has all
/// of them.
template <std::size_t N>
class Columns {
 public:
  Columns(const PlyElement& element, const std::array<Names, N>& names) {
    for (std::size_t i = 0; i < N; ++i) {
      const std::optional<std::size_t> index = element.find(names[i]);
      isPresent_ = isPresent_ && index && !element.properties[*index].countType;
      indices_[i] = index.value_or(0);
    }
    if (isPresent_) type = element.properties[indices_[0]].type;
  }

  explicit operator bool() const { return isPresent_; }
  [[nodiscard]] std::array<double, N> of(const PlyRow& row) const {
    std::array<double, N> values{};
    for (std::size_t i = 0; i < N && isPresent_; ++i) values[i] = row[indices_[i]][0];
    return values;
  }

  PlyType type;

 private:
  bool isPresent_ = true;
  std::array<std::size_t, N> indices_{};
};

/// The positions of the known properties in an element's rows.
struct Layout {
  explicit Layout(const PlyElement& e)
      : position(e, {{{"x"}, {"y"}, {"z"}}}),
        normal(e, {{{"nx", "normal_x"}, {"ny", "normal_y"}, {"nz", "normal_z"}}}),
        color(e, {{{"red", "r", "diffuse_red"},
                   {"green", "g", "diffuse_green"},
                   {"blue", "b", "diffuse_blue"}}}),
        uv(e, {{{"s", "u", "texture_u", "texture_s", "tx"},
                {"t", "v", "texture_v", "texture_t", "ty"}}}),
        texture(e, {Names{"texnumber"}}),
        indices(e.find({"vertex_indices", "vertex_index"})),
        cornerUvs(e.find({"texcoord"})) {}

  Columns<3> position, normal, color;
  Columns<2> uv;
  Columns<1> texture;  ///< A face's index into the file's list of textures.
  /// The positions of a face's two list properties: its vertex indices, and its corners' UVs.
  std::optional<std::size_t> indices, cornerUvs;
  double brightest = 0;  ///< The largest colour channel seen so far.

  /// Returns the stored value that means full brightness. Some programs store floats from 0 to 255.
  [[nodiscard]] double whiteLevel() const {
    if (color.type.isFloat) return brightest > 2 ? 255 : 1;
    return color.type.bytes == 2 && brightest > 255 ? 65535 : 255;
  }
  void trackBrightest(const PlyRow& row) {
    for (const double value : color.of(row)) brightest = std::max(brightest, value);
  }
  [[nodiscard]] Vector3f linear(const std::array<double, 3>& stored) const {
    return linearColor(stored[0] / whiteLevel(), stored[1] / whiteLevel(),
                       stored[2] / whiteLevel());
  }
};

class PlyReader {
 public:
  // With `replace`, an image or vertex colours replace the material's colour instead of multiplying
  // it.
  PlyReader(ByteView file, Sources& sources)
      : file_(file), sources_(sources), builder_(sources, Tinting::replace) {
    for (const PlyElement& element : file_.elements) {
      layouts_.emplace_back(element);
      if (element.name == "face") checkTriangleCount(element.count);
      if (element.count == 0 || element.name == "vertex" || contains(kFaceElements, element.name))
        continue;
      sources.leaveOut(element.name == "edge" ? "points and lines"
                                              : fmt::format("the element \"{}\"", element.name));
    }
  }

  Model read() {
    countTriangles();
    file_.forEachRow({"vertex"},
                     [&](auto& element, auto& row) { addVertex(layoutOf(element), row); });
    if (vertexLayout_ != nullptr && vertexLayout_->color) {
      for (Corner& vertex : vertices_)
        vertex.color =
            vertexLayout_->linear({vertex.color.x(), vertex.color.y(), vertex.color.z()});
    }
    file_.forEachRow(kFaceElements, [&](auto& element, auto& row) { addFaces(element, row); });
    return builder_.finish(/*mmPerUnit=*/0, kYUp);  // PLY has no units.
  }

 private:
  Layout& layoutOf(const PlyElement& element) { return layouts_[&element - file_.elements.data()]; }

  /// Checks the triangle limit. Parsing every row also detects a truncated file.
  void countTriangles() {
    std::uint64_t triangles = 0;
    file_.forEachRow(kFaceElements, [&](const PlyElement& element, const PlyRow& row) {
      Layout& layout = layoutOf(element);
      if (!layout.indices) throw brokenModel("its faces have no vertex_indices");
      layout.trackBrightest(row);
      std::size_t corners = 0;
      for (const double index : row[*layout.indices]) {
        corners = index < 0 ? 0 : corners + 1;
        if (corners >= 3) ++triangles;
      }
    });
    checkTriangleCount(triangles);
  }

  void addVertex(Layout& layout, const PlyRow& row) {
    if (!layout.position) throw brokenModel("its vertices have no x, y and z");
    vertexLayout_ = &layout;
    Corner& vertex = vertices_.emplace_back();
    vertex.position = Vector3d(layout.position.of(row).data());
    vertex.normal = Vector3d(layout.normal.of(row).data());
    if (const auto [u, v] = layout.uv.of(row); layout.uv) setUv(vertex, u, v);
    if (const auto [r, g, b] = layout.color.of(row); layout.color)
      vertex.color = {toFloat(r), toFloat(g), toFloat(b)};
    layout.trackBrightest(row);
  }

  /// Sets the mesh's UV and the UV at which the image is sampled. PLY's v increases upward, so it
  /// is flipped.
  static void setUv(Corner& corner, double u, double v) {
    corner.uv = corner.imageUv = {toFloat(u), toFloat(1 - v)};
  }

  [[nodiscard]] const Corner& vertexAt(double index) const {
    if (!(index >= 0 && index < static_cast<double>(vertices_.size())))
      throw brokenModel("a face names vertex {}, of {}", index, vertices_.size());
    return vertices_[static_cast<std::size_t>(index)];
  }

  /// Returns the builder's material for a face's texture number.
  std::uint32_t materialOf(double texture) {
    const bool isNamed = texture >= 0 && texture < static_cast<double>(file_.textureFiles.size());
    const int number = isNamed ? static_cast<int>(texture) : -1;
    const auto [entry, isNew] = materials_.try_emplace(number);
    if (!isNew) return entry->second;
    ModelMaterial material{"default"};
    if (isNamed) material.image = sources_.imageFile(file_.textureFiles[number]);
    return entry->second = builder_.addMaterial(material);
  }

  void addFaces(const PlyElement& element, const PlyRow& row) {
    const Layout& layout = layoutOf(element);
    if (vertexLayout_ == nullptr) throw brokenModel("it has faces, and no vertices");
    FaceAttributes attributes{materialOf(layout.texture.of(row)[0]), bool(vertexLayout_->uv),
                              bool(vertexLayout_->color)};
    const std::vector<double>& indices = row[layout.indices.value_or(0)];
    if (element.name == "tristrips") return addStrips(indices, attributes);
    corners_.clear();
    for (const double index : indices) corners_.push_back(vertexAt(index));
    if (layout.cornerUvs && row[*layout.cornerUvs].size() == 2 * indices.size()) {
      const std::vector<double>& uvs = row[*layout.cornerUvs];
      for (std::size_t k = 0; k < indices.size(); ++k)
        setUv(corners_[k], uvs[2 * k], uvs[2 * k + 1]);
      attributes.hasUvs = true;
    }
    if (layout.color) {
      // MeshLab may write both vertex and face colours, and leaves the unused kind white.
      const Vector3f color = layout.linear(layout.color.of(row));
      for (Corner& corner : corners_)
        if (corner.color == Vector3f{1, 1, 1}) corner.color = color;
      attributes.hasColors = true;
    }
    builder_.addFace(corners_, attributes);
  }

  /// Adds triangle strips, which are separated by an index of -1.
  void addStrips(const std::vector<double>& indices, const FaceAttributes& attributes) {
    std::size_t start = 0;
    for (std::size_t i = 0; i < indices.size(); ++i) {
      if (indices[i] < 0) start = i + 1;
      if (i < start + 2) continue;
      const std::size_t odd = (i - start) % 2;
      builder_.addFace(std::array{vertexAt(indices[i - 2 + odd]), vertexAt(indices[i - 1 - odd]),
                                  vertexAt(indices[i])},
                       attributes);
    }
  }

  PlyFile file_;
  Sources& sources_;
  ModelBuilder builder_;
  std::vector<Layout> layouts_;  ///< One layout for each element.
  const Layout* vertexLayout_ = nullptr;
  std::vector<Corner> vertices_;
  std::map<int, std::uint32_t> materials_;  ///< The builder's material for each texture number.
  std::vector<Corner> corners_;
};

}  // namespace

Model readPly(ByteView file, Sources& sources) {
  return PlyReader(file, sources).read();
}

}  // namespace feltbake::importing
