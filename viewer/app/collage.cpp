#include "app/collage.hpp"

#include "base/portable_math.hpp"

namespace feltbake {
namespace {

constexpr int kLabelPadding = 3;           ///< The space above a label's text, in pixels.
constexpr float kBackgroundGrey = 0.008F;  ///< A linear value.
constexpr float kTextGrey = 0.8F;          ///< A linear value.

}  // namespace

Collage::Collage(Size size) : image_(size.width, size.height, 4), font_(atlas_.AddFontDefault()) {
  std::fill(image_.values.begin(), image_.values.end(), kBackgroundGrey);
  std::fill_n(image_.planes()[3], image_.pixels(), 1.0F);
  int height = 0;
  atlas_.GetTexDataAsAlpha8(&glyphs_, &atlasWidth_, &height);
}

void Collage::add(int left, int top, const std::string& label, const FloatImage& image) {
  drawText(left, top + kLabelPadding, label);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      for (int c = 0; c < 3; ++c)
        blend(left + x, top + kLabelHeight + y, c, image.at(x, y, c), image.at(x, y, 3));
    }
  }
}

void Collage::blend(int x, int y, int channel, float value, float alpha) {
  if (x < image_.width) image_.at(x, y, channel) = mix(image_.at(x, y, channel), value, alpha);
}

void Collage::drawText(int left, int top, const std::string& text) {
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

}  // namespace feltbake
