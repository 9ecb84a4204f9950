#pragma once

#include "config/image_source.hpp"

namespace feltbake {

/// A config's pictures and text, from the page.
ImageSource hostImages();

/// A text of the presets, as the feltbake program letters it.
struct PresetText {
  Lettering lettering;
  int neededWidth;
  PrintShape shape;
  std::string_view png;  ///< grey: the ink's coverage
};

/// Defined in the source that tools/render_preset_texts.cpp writes.
const std::vector<PresetText>& presetTexts();

}  // namespace feltbake
