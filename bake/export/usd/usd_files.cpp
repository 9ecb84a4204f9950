// Writes the stock-material asset as a USD text layer, with UsdPreviewSurface materials. The layer
// is in metres, with +Y up. Its templates are in templates/.
#include "export/usd/usd_files.hpp"

#include "base/version.hpp"
#include "export/common/export_files.hpp"
#include "export/stock/stock_asset.hpp"

namespace feltbake {
namespace {

/// The sizes are upper estimates for the text that this file writes.
constexpr StockFormat kUsdFormat = {.vertexBytes = 108, .cardBytes = 330, .strayPointBytes = 36};
/// The bytes of a tier that are reserved for the zip file's headers and padding.
constexpr std::size_t kPackageBytes = 2000;

/// Fills in the named fields of one of this export's templates.
template <class... Fields>
std::string filled(const std::string& name, const Fields&... fields) {
  return fmt::format(fmt::runtime(templateFile("usd", name)), fields...);
}

/// Returns a valid name for a prim, which may hold only ASCII letters, digits and underscores.
std::string primNameOf(std::string name) {
  std::replace_if(
      name.begin(), name.end(), [](unsigned char c) { return c >= 0x80 || std::isalnum(c) == 0; },
      '_');
  return name.empty() || std::isdigit(name[0]) != 0 ? "_" + name : name;
}

/// Escapes text for use between double quotes.
std::string escapedText(std::string_view text) {
  std::string escaped;
  for (const unsigned char c : text) {
    escaped += c < ' ' || c == '"' || c == '\\' ? fmt::format("\\{:03o}", c)
                                                : std::string(1, static_cast<char>(c));
  }
  return escaped;
}

/// Formats vectors as a list of tuples, with this number of significant digits.
template <class Vector>
std::string tupleList(const std::vector<Vector>& vectors, int digits) {
  std::string text;
  for (const Vector& vector : vectors) {
    text += text.empty() ? "(" : ",(";
    for (const float value : vector)
      fmt::format_to(std::back_inserter(text), "{:.{}g},", value, digits);
    text.back() = ')';
  }
  return text;
}

class LayerWriter {
 public:
  LayerWriter(const StockAsset& asset, Tier tier)
      : asset_(asset), root_(primNameOf(asset.name)), digits_(tier == Tier::full ? 6 : 4) {}

  /// Returns the prims of the mesh and the fringe.
  [[nodiscard]] std::string meshes() const {
    return meshPrim("Felt", asset_.mesh, asset_.isDoubleSided()) +
           (asset_.fringe ? meshPrim("Fringe", asset_.fringe->cards, /*isDoubleSided=*/false) : "");
  }

  /// Returns the prim of the strays, or nothing if there are none.
  [[nodiscard]] std::string strays() const {
    std::vector<Vector3f> pointsMm;
    std::vector<std::size_t> counts;
    Names widths;
    std::vector<Vector3f> colors;
    for (const Strand& stray : loadStrays(asset_.bake)) {
      for (const auto& pointMm : stray.pointsMm) pointsMm.emplace_back(pointMm.data());
      counts.push_back(stray.pointsMm.size());
      widths.push_back(fmt::format("{:.2g}", stray.widthMm * asset_.metresPerMm));
      colors.emplace_back(fibreColor(asset_.material(), stray.color, /*sky=*/1).data());
    }
    if (counts.empty()) return "";
    return filled("strays.usda", fmt::arg("root", root_), fmt::arg("extent", extentOf(pointsMm)),
                  fmt::arg("counts", fmt::to_string(fmt::join(counts, ","))),
                  fmt::arg("points", pointList(pointsMm)), fmt::arg("widths", join(widths, ",")),
                  fmt::arg("colors", tupleList(colors, /*digits=*/2)));
  }

  /// Returns the whole layer. `extension` is that of the felt's textures.
  [[nodiscard]] std::string layer(const std::string& geometry, std::string_view extension) const {
    const auto root = fmt::arg("root", root_);
    std::string prims = filled("felt_material.usda", root, fmt::arg("extension", extension),
                               fmt::arg("wrap", asset_.isSwatch() ? "repeat" : "clamp"),
                               fmt::arg("occlusionScale", kOcclusionStrength),
                               fmt::arg("occlusionBias", 1 - kOcclusionStrength));
    if (asset_.fringe) prims += filled("fringe_material.usda", root);
    return filled("layer.usda", root, fmt::arg("generator", kGenerator),
                  fmt::arg("displayName", escapedText(asset_.name)),
                  fmt::arg("prims", prims + geometry));
  }

 private:
  [[nodiscard]] std::string pointList(std::vector<Vector3f> pointsMm) const {
    for (Vector3f& point : pointsMm) point *= static_cast<float>(asset_.metresPerMm);
    return tupleList(pointsMm, digits_);
  }

  [[nodiscard]] std::string extentOf(const std::vector<Vector3f>& pointsMm) const {
    Eigen::AlignedBox3f box;
    for (const Vector3f& pointMm : pointsMm) box.extend(pointMm);
    return pointList({box.min(), box.max()});
  }

  [[nodiscard]] std::string meshPrim(std::string_view name, const ReliefMesh& mesh,
                                     bool isDoubleSided) const {
    std::vector<Vector2f> uvs = mesh.uvs;
    for (Vector2f& uv : uvs) uv.y() = 1 - uv.y();  // In USD, v increases upward.
    const std::vector<int> counts(mesh.indices.size() / 3, 3);
    return filled("mesh.usda", fmt::arg("root", root_), fmt::arg("name", name),
                  fmt::arg("doubleSided", isDoubleSided ? 1 : 0),
                  fmt::arg("extent", extentOf(mesh.positionsMm)),
                  fmt::arg("counts", fmt::to_string(fmt::join(counts, ","))),
                  fmt::arg("indices", fmt::to_string(fmt::join(mesh.indices, ","))),
                  fmt::arg("points", pointList(mesh.positionsMm)),
                  fmt::arg("normals", tupleList(mesh.normals, /*digits=*/3)),
                  fmt::arg("uvs", tupleList(uvs, digits_)));
  }

  const StockAsset& asset_;
  std::string root_;  ///< The name of the root prim.
  int digits_;        ///< The significant digits of positions and UVs.
};

}  // namespace

UsdContents usdContents(const Bake& bake, const ExportOptions& options) {
  const StockAsset asset(bake, options, kUsdFormat);
  const LayerWriter writer(asset, options.tier);
  const std::string_view extension = options.tier == Tier::full ? "png" : "jpg";
  const std::string layer =
      writer.layer(writer.meshes() + (options.strays ? writer.strays() : ""), extension);
  EncodedTextures textures = asset.encodedTextures(
      kPackageBytes + layer.size() + (asset.fringe ? asset.fringe->png.size() : 0),
      /*withAnisotropy=*/false);
  UsdFiles files = {{"felt.usda", bytesOf(layer)}};
  const auto add = [&](std::string_view stem, Bytes image) {
    files.emplace_back(fmt::format("textures/{}.{}", stem, extension), std::move(image));
  };
  add("color", std::move(textures.baseColor));
  add("normal", std::move(textures.normal));
  add("occlusionRoughness", std::move(textures.occlusionRoughness));
  if (asset.fringe) files.emplace_back("textures/fringe.png", asset.fringe->png);
  return {std::move(files), asset.triangles()};
}

}  // namespace feltbake
