#pragma once

#include <optional>
#include <string>

#include "base/color.hpp"
#include "base/enum_names.hpp"

namespace feltbake {

inline constexpr std::string_view kBuiltinPrefix = "builtin:";
inline constexpr std::string_view kDataPrefix = "data:image/";

/// A path from the working folder, "builtin:NAME", a data: URL in base64, or empty for none.
struct ImagePath {
  std::string path;

  [[nodiscard]] bool isFile() const {
    return !path.empty() && !path.starts_with(kBuiltinPrefix) && !path.starts_with(kDataPrefix);
  }
};

enum class PanelChoice : std::uint8_t { front, back, both };
inline Names namesOf(PanelChoice) {
  return {"front", "back", "both"};
}

enum class InkBlend : std::uint8_t { cover, dye };
inline Names namesOf(InkBlend) {
  return {"cover", "dye"};
}

struct Decal {
  ImagePath image;
  PanelChoice panel = PanelChoice::front;
  double xMm = 0;
  double yMm = 0;
  double widthMm = 30;
  double angleDeg = 0;
  double opacity = 1;
  InkBlend blend = InkBlend::cover;
  std::string text = {};  ///< in place of the image
  ImagePath font = {};
  std::optional<SrgbColor> color = {};
  std::optional<SrgbColor> keyColor = {};
  bool trim = false;
  double weight = 0;    ///< of a variable font; 0 for Regular
  double heightMm = 0;  ///< of capitals; 0 for whatever fills `widthMm`
  double arcDeg = 0;
  double letterSpacing = 0;     ///< in ems
  double keyTolerance = 0.055;  ///< 14 levels of 255, chosen by eye to cover a JPEG's noise

  [[nodiscard]] bool isBlank() const { return image.path.empty() && text.empty(); }
};

}  // namespace feltbake
