// What a PLY's elements mean, by the names that MeshLab, Blender and scanners give them.
#include "models/formats/formats.hpp"
#include "models/formats/model_builder.hpp"
#include "models/formats/ply_file.hpp"

namespace feltbake::importing {
namespace {

const Names kFaceElements = {"face", "tristrips"};

/// Properties that belong together, if an element has them all.
template <std::size_t N>
class Columns {
 public:
  Columns(const PlyElement& element, const std::array<Names, N>& names) {
    for (std::size_t i = 0; i < N; ++i) {
      const std::optional<std::size_t> place = element.find(names[i]);
      areThere_ = areThere_ && place && !element.properties[*place].countType;
      places_[i] = place.value_or(0);
    }
    if (areThere_) type = element.properties[places_[0]].type;
  }

  explicit operator bool() const { return areThere_; }
  [[nodiscard]] std::array<double, N> of(const PlyRow& row) const {
    std::array<double, N> values{};
    for (std::size_t i = 0; i < N && areThere_; ++i) values[i] = row[places_[i]][0];
    return values;
  }

  PlyType type;

 private:
  bool areThere_ = true;
  std::array<std::size_t, N> places_{};
};

/// Where each thing stands in the rows of an element.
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
  Columns<1> texture;
  std::optional<std::size_t> indices, cornerUvs;
  double brightest = 0;

  /// What full brightness is. Some programs count to 255 in floats.
  [[nodiscard]] double white() const {
    if (color.type.isFloat) return brightest > 2 ? 255 : 1;
    return color.type.bytes == 2 && brightest > 255 ? 65535 : 255;
  }
  void noteColor(const PlyRow& row) {
    for (const double value : color.of(row)) brightest = std::max(brightest, value);
  }
  [[nodiscard]] Vector3f linear(const std::array<double, 3>& stored) const {
    return linearColor(stored[0] / white(), stored[1] / white(), stored[2] / white());
  }
};

class PlyReader {
 public:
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
    return builder_.finish(0, kYUp);
  }

 private:
  Layout& layoutOf(const PlyElement& element) { return layouts_[&element - file_.elements.data()]; }

  /// This also shows that the file is whole.
  void countTriangles() {
    std::uint64_t triangles = 0;
    file_.forEachRow(kFaceElements, [&](const PlyElement& element, const PlyRow& row) {
      Layout& layout = layoutOf(element);
      if (!layout.indices) throw brokenModel("its faces have no vertex_indices");
      layout.noteColor(row);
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
    layout.noteColor(row);
  }

  static void setUv(Corner& corner, double u, double v) {
    corner.uv = corner.imageUv = {toFloat(u), toFloat(1 - v)};
  }

  [[nodiscard]] const Corner& vertexAt(double index) const {
    if (!(index >= 0 && index < static_cast<double>(vertices_.size())))
      throw brokenModel("a face names vertex {}, of {}", index, vertices_.size());
    return vertices_[static_cast<std::size_t>(index)];
  }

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
    FaceLook look{materialOf(layout.texture.of(row)[0]), bool(vertexLayout_->uv),
                  bool(vertexLayout_->color)};
    const std::vector<double>& indices = row[layout.indices.value_or(0)];
    if (element.name == "tristrips") return addStrips(indices, look);
    corners_.clear();
    for (const double index : indices) corners_.push_back(vertexAt(index));
    if (layout.cornerUvs && row[*layout.cornerUvs].size() == 2 * indices.size()) {
      const std::vector<double>& uvs = row[*layout.cornerUvs];
      for (std::size_t k = 0; k < indices.size(); ++k)
        setUv(corners_[k], uvs[2 * k], uvs[2 * k + 1]);
      look.hasUvs = true;
    }
    if (layout.color) {
      // MeshLab may write both kinds of colour, and leaves the unused one white.
      const Vector3f color = layout.linear(layout.color.of(row));
      for (Corner& corner : corners_)
        if (corner.color == Vector3f{1, 1, 1}) corner.color = color;
      look.hasColors = true;
    }
    builder_.addFace(corners_, look);
  }

  /// -1 parts one strip from the next.
  void addStrips(const std::vector<double>& indices, const FaceLook& look) {
    std::size_t start = 0;
    for (std::size_t i = 0; i < indices.size(); ++i) {
      if (indices[i] < 0) start = i + 1;
      if (i < start + 2) continue;
      const std::size_t odd = (i - start) % 2;
      builder_.addFace(std::array{vertexAt(indices[i - 2 + odd]), vertexAt(indices[i - 1 - odd]),
                                  vertexAt(indices[i])},
                       look);
    }
  }

  PlyFile file_;
  Sources& sources_;
  ModelBuilder builder_;
  std::vector<Layout> layouts_;  ///< by element
  const Layout* vertexLayout_ = nullptr;
  std::vector<Corner> vertices_;
  std::map<int, std::uint32_t> materials_;  ///< by texture
  std::vector<Corner> corners_;
};

}  // namespace

Model readPly(ByteView file, Sources& sources) {
  return PlyReader(file, sources).read();
}

}  // namespace feltbake::importing
