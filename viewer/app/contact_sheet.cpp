#include <imgui.h>

#include "app/capture.hpp"
#include "base/portable_math.hpp"
#include "format/map_image.hpp"

namespace feltbake {
namespace {

constexpr Size kCell = {384, 192};
constexpr int kColumns = 4;
constexpr int kGap = 10;
constexpr int kLabelHeight = 20;

/// Pictures in a grid of cells, with Dear ImGui's built-in font for labels, so that no system font
/// is needed.
class ContactSheet {
 public:
  explicit ContactSheet(int rows)
      : image_(kColumns * (kCell.width + kGap) + kGap,
               rows * (kCell.height + kLabelHeight + kGap) + kGap, 4),
        font_(atlas_.AddFontDefault()) {
    std::fill(image_.values.begin(), image_.values.end(), 0.008F);
    std::fill_n(image_.planes()[3], image_.pixels(), 1.0F);
    int height = 0;
    atlas_.GetTexDataAsAlpha8(&glyphs_, &atlasWidth_, &height);
  }

  void add(int column, int row, const std::string& label, const Texture& picture) {
    const int left = kGap + column * (kCell.width + kGap);
    const int top = kGap + row * (kCell.height + kLabelHeight + kGap);
    write(left, top + 3, label);
    const FloatImage source = decodeTexture(picture);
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

  void write(int left, int top, const std::string& text) {
    for (const char letter : text) {
      const ImFontGlyph& glyph = *font_->FindGlyph(static_cast<unsigned char>(letter));
      const auto fromX = std::lround(glyph.U0 * static_cast<float>(atlasWidth_));
      const auto fromY = std::lround(glyph.V0 * static_cast<float>(atlas_.TexHeight));
      for (int y = 0; y < static_cast<int>(glyph.Y1 - glyph.Y0); ++y) {
        for (int x = 0; x < static_cast<int>(glyph.X1 - glyph.X0); ++x) {
          const float alpha =
              static_cast<float>(glyphs_[(fromY + y) * atlasWidth_ + fromX + x]) / 255;
          for (int c = 0; c < 3; ++c)
            blend(left + static_cast<int>(glyph.X0) + x, top + static_cast<int>(glyph.Y0) + y, c,
                  0.8F, alpha);
        }
      }
      left += static_cast<int>(glyph.AdvanceX);
    }
  }

  FloatImage image_;
  ImFontAtlas atlas_;
  ImFont* font_;
  unsigned char* glyphs_ = nullptr;
  int atlasWidth_ = 0;
};

}  // namespace

void saveContactSheet(Renderer& renderer, Settings settings, const fs::path& path,
                      const ProtectedFiles& protectedFiles) {
  const Manifest& manifest = renderer.bake().manifest();
  const int napLayers = renderer.bake().napLayers();
  std::vector<std::pair<MapId, int>> views;
  views.reserve(kSurfaceMaps + 3);
  for (const MapId id : everyMap()) {
    if (id != MapId::napLayers && !manifest.leftOut.contains(id)) views.emplace_back(id, 0);
  }
  for (const int layer : {0, napLayers / 3, 2 * napLayers / 3})
    views.emplace_back(MapId::napLayers, layer);

  // The ball takes the two by two cells at the top left.
  ContactSheet sheet((static_cast<int>(views.size()) + 4 + kColumns - 1) / kColumns);
  const Size ballSize = {2 * kCell.width + kGap, 2 * kCell.height + kLabelHeight + kGap};
  settings.ballPx = 0;
  settings.ballAt = Settings().ballAt;
  renderer.draw(settings, ballSize);
  sheet.add(0, 0, fmt::format("{}, {}", manifest.generator.substr(0, 40), nameOf(manifest.mapping)),
            readDisplayPicture(renderer, ballSize));

  int cell = 0;
  for (const auto& [id, layer] : views) {
    while (cell < 2 * kColumns && cell % kColumns < 2) ++cell;
    const TextureShape& shape = manifest.textures.at(id).shape;
    const Size size = {kCell.height * shape.width / shape.height, kCell.height};
    renderer.drawMap(id, layer, size);
    const std::string which =
        shape.layers > 1 ? fmt::format(", layer {} of {}", layer, shape.layers) : "";
    sheet.add(cell % kColumns, cell / kColumns,
              fmt::format("{}  {}x{}{}", infoOf(id).name, shape.width, shape.height, which),
              readDisplayPicture(renderer, size));
    ++cell;
  }
  protectedFiles.write(path, sheet.png());
}

}  // namespace feltbake
