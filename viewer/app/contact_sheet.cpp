// Draws the contact sheet, which is one image with a labelled thumbnail of the ball and each map.
// `napLayers`, the nap's tile, is an array texture of horizontal slices.
#include "app/capture.hpp"
#include "app/collage.hpp"
#include "format/map_image.hpp"

namespace feltbake {
namespace {

constexpr Size kCell = {384, 192};  ///< The size of one thumbnail, in pixels.
constexpr int kColumns = 4;
constexpr int kGap = 10;  ///< The space between cells, in pixels.
constexpr int kRowPitch = kCell.height + Collage::kLabelHeight + kGap;
constexpr std::size_t kMaxGeneratorLength = 40;  ///< The limit in the ball's label, in characters.

void addCell(Collage& sheet, int column, int row, const std::string& label, const Texture& image) {
  sheet.add(kGap + column * (kCell.width + kGap), kGap + row * kRowPitch, label,
            decodeTexture(image));
}

}  // namespace

void saveContactSheet(Renderer& renderer, Settings settings, const fs::path& path,
                      const ProtectedFiles& protectedFiles) {
  const Manifest& manifest = renderer.bake().manifest();
  const int napLayers = renderer.bake().napLayers();
  // Each view is a map and an array layer. The nap's layers are sampled at three heights.
  std::vector<std::pair<MapId, int>> views;
  // kSurfaceMaps counts every map except napLayers.
  views.reserve(kSurfaceMaps + 3);
  for (const MapId id : everyMap()) {
    // `leftOut` holds the maps that the bake was told not to write.
    if (id != MapId::napLayers && !manifest.leftOut.contains(id)) views.emplace_back(id, 0);
  }
  for (const int layer : {0, napLayers / 3, 2 * napLayers / 3})
    views.emplace_back(MapId::napLayers, layer);

  // The ball occupies the 2x2 block of cells at the top left, which adds 4 cells to the count.
  const int rows = (static_cast<int>(views.size()) + 4 + kColumns - 1) / kColumns;
  Collage sheet({kColumns * (kCell.width + kGap) + kGap, rows * kRowPitch + kGap});
  const Size ballSize = {2 * kCell.width + kGap, kCell.height + kRowPitch};
  settings.ballPx = 0;  // A diameter of 0 fits the ball to the image.
  // Put the ball's centre back at its default position.
  settings.ballAt = Settings().ballAt;
  renderer.draw(settings, ballSize);
  // `generator` is the name and version of the program that made the bake.
  addCell(sheet, 0, 0,
          fmt::format("{}, {}", manifest.generator.substr(0, kMaxGeneratorLength),
                      nameOf(manifest.mapping)),
          readDisplayImage(renderer, ballSize));

  int cell = 0;
  for (const auto& [id, layer] : views) {
    while (cell < 2 * kColumns && cell % kColumns < 2) ++cell;  // Skip the ball's cells.
    const TextureShape& shape = manifest.textures.at(id).shape;
    const Size size = {kCell.height * shape.width / shape.height, kCell.height};
    renderer.drawMap(id, layer, size);
    const std::string layerLabel =
        shape.layers > 1 ? fmt::format(", layer {} of {}", layer, shape.layers) : "";
    addCell(sheet, cell % kColumns, cell / kColumns,
            fmt::format("{}  {}x{}{}", infoOf(id).name, shape.width, shape.height, layerLabel),
            readDisplayImage(renderer, size));
    ++cell;
  }
  protectedFiles.write(path, encodePng(sheet.picture()));
}

}  // namespace feltbake
