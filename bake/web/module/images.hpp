#pragma once

#include "config/image_source.hpp"

namespace feltbake {

/// Returns an ImageSource that gets a config's images and text from the JavaScript host.
ImageSource hostImages();

/// Holds one of the presets' texts, rendered in advance by the native code.
struct PresetText {
  Lettering lettering;   ///< The text and its style.
  int neededWidth;       ///< The width in pixels that the rendering was requested for.
  PrintShape shape;      ///< The proportions of the rendered text.
  std::string_view png;  ///< A greyscale PNG of the ink's coverage.
};

/// This function is defined in the source that tools/render_preset_texts.cpp generates.
const std::vector<PresetText>& presetTexts();

}  // namespace feltbake
