// Composes one picture from smaller images and labels.
#pragma once

#include <imgui.h>

#include <string>

#include "runtime/size.hpp"
#include "texture/texture.hpp"

namespace feltbake {

/// The labels use Dear ImGui's built-in font, so no system font is needed. Positions are in pixels
/// from the top left corner.
class Collage {
 public:
  static constexpr int kLabelHeight = 20;

  explicit Collage(Size size);

  /// Draws `label` at (`left`, `top`), and `image` under it. The image is linear, with straight
  /// alpha.
  void add(int left, int top, const std::string& label, const FloatImage& image);

  /// Returns the finished picture in sRGB.
  [[nodiscard]] Texture picture() const { return encodeTexture(image_, PixelFormat::rgba8Srgb); }

 private:
  void blend(int x, int y, int channel, float value, float alpha);
  void drawText(int left, int top, const std::string& text);

  FloatImage image_;
  ImFontAtlas atlas_;
  ImFont* font_;
  unsigned char* glyphs_ = nullptr;  ///< The atlas's 8-bit coverage, owned by `atlas_`.
  int atlasWidth_ = 0;
};

}  // namespace feltbake
