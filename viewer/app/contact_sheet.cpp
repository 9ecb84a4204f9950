// Draws the contact sheet, which is one image with a labelled thumbnail of the ball and each map.
// `napLayers`, the nap's tile, is an array texture of horizontal slices.
#include <imgui.h>

#include "app/capture.hpp"
#include "base/portable_math.hpp"
#include "format/map_image.hpp"

namespace feltbake {
namespace {

constexpr Size kCell = {384, 192};  ///< The size of one thumbnail, in pixels.
constexpr int kColumns = 4;
constexpr int kGap = 10;                   ///< The space between cells, in pixels.
constexpr int kLabelHeight = 20;           ///< The height of the label above a cell, in pixels.
constexpr int kLabelPadding = 3;           ///< The space above a label's text, in pixels.
constexpr float kBackgroundGrey = 0.008F;  ///< A linear value.
constexpr float kTextGrey = 0.8F;          ///< A linear value.
constexpr std::size_t kMaxGeneratorLength = 40;  ///< The limit in the ball's label, in characters.

/// Composites images into a grid of labelled cells. The labels use Dear ImGui's built-in font, so
/// no system font is needed.
class ContactSheet {
 public:
  explicit ContactSheet(int rows)
      : image_(kColumns * (kCell.width + kGap) + kGap,
               rows * (kCell.height + kLabelHeight + kGap) + kGap, 4),
        font_(atlas_.AddFontDefault()) {
    std::fill(image_.values.begin(), image_.values.end(), kBackgroundGrey);
    std::fill_n(image_.planes()[3], image_.pixels(), 1.0F);
    int height = 0;
    atlas_.GetTexDataAsAlpha8(&glyphs_, &atlasWidth_, &height);
  }

  /// Draws `thumbnail` and its label from the top left corner of a cell.
  void add(int column, int row, const std::string& label, const Texture& thumbnail) {
    const int left = kGap + column * (kCell.width + kGap);
    const int top = kGap + row * (kCell.height + kLabelHeight + kGap);
    drawText(left, top + kLabelPadding, label);
    const FloatImage source = decodeTexture(thumbnail);
    for (int y = 0; y < source.height; ++y) {
      for (int x = 0; x < source.width; ++x) {
        for (int c = 0; c < 3; ++c)
          blend(left + x, top + kLabelHeight + y, c, source.at(x, y, c), source.at(x, y, 3));
      }
    }
  }

  [[nodiscard]] Bytes png() const {
    return encodePng(encodeTexture(image_, PixelFormat::rgba8Srgb));
  }

 private:
  void blend(int x, int y, int channel, float value, float alpha) {
    if (x < image_.width) image_.at(x, y, channel) = mix(image_.at(x, y, channel), value, alpha);
  }

  /// Copies the glyphs of `text` from the font atlas, starting at pixel (`left`, `top`).
  void drawText(int left, int top, const std::string& text) {
    for (const char character : text) {
      const ImFontGlyph& glyph = *font_->FindGlyph(static_cast<unsigned char>(character));
      const auto atlasX = std::lround(glyph.U0 * static_cast<float>(atlasWidth_));
      const auto atlasY = std::lround(glyph.V0 * static_cast<float>(atlas_.TexHeight));
      for (int y = 0; y < static_cast<int>(glyph.Y1 - glyph.Y0); ++y) {
        for (int x = 0; x < static_cast<int>(glyph.X1 - glyph.X0); ++x) {
          const float alpha =
              static_cast<float>(glyphs_[(atlasY + y) * atlasWidth_ + atlasX + x]) / 255;
          for (int c = 0; c < 3; ++c)
            blend(left + static_cast<int>(glyph.X0) + x, top + static_cast<int>(glyph.Y0) + y, c,
                  kTextGrey, alpha);
        }
      }
      left += static_cast<int>(glyph.AdvanceX);
    }
  }

  FloatImage image_;
  ImFontAtlas atlas_;
  ImFont* font_;
  unsigned char* glyphs_ = nullptr;  ///< The atlas's 8-bit coverage, owned by `atlas_`.
  int atlasWidth_ = 0;
};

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
  ContactSheet sheet((static_cast<int>(views.size()) + 4 + kColumns - 1) / kColumns);
  const Size ballSize = {2 * kCell.width + kGap, 2 * kCell.height + kLabelHeight + kGap};
  settings.ballPx = 0;  // A diameter of 0 fits the ball to the image.
  // Put the ball's centre back at its default position.
  settings.ballAt = Settings().ballAt;
  renderer.draw(settings, ballSize);
  // `generator` is the name and version of the program that made the bake.
  sheet.add(0, 0,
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
    sheet.add(cell % kColumns, cell / kColumns,
              fmt::format("{}  {}x{}{}", infoOf(id).name, shape.width, shape.height, layerLabel),
              readDisplayImage(renderer, size));
    ++cell;
  }
  protectedFiles.write(path, sheet.png());
}

}  // namespace feltbake
