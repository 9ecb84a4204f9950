#pragma once

#include <optional>
#include <string>

#include "base/color.hpp"
#include "base/enum_names.hpp"

namespace feltbake {

inline constexpr std::string_view kBuiltinPrefix = "builtin:";
inline constexpr std::string_view kDataPrefix = "data:image/";

/// Names an image or other input file. It is a path relative to the working folder, "builtin:NAME",
/// a base64 data: URL, or empty for none.
struct ImagePath {
  std::string path;

  [[nodiscard]] bool isFile() const {
    return !path.empty() && !path.starts_with(kBuiltinPrefix) && !path.starts_with(kDataPrefix);
  }
};

/// Which of a ball's two pieces of felt a decal is printed on. The front one faces +Z.
enum class PanelChoice : std::uint8_t { front, back, both };
inline Names namesOf(PanelChoice) {
  return {"front", "back", "both"};
}

/// `cover` hides the felt's colour, and `dye` multiplies it.
enum class InkBlend : std::uint8_t { cover, dye };
inline Names namesOf(InkBlend) {
  return {"cover", "dye"};
}

/// An image or text that is printed on the felt. decal_parameters.cpp describes each field.
struct Decal {
  ImagePath image;
  PanelChoice panel = PanelChoice::front;
  double xMm = 0;       ///< The offset to the right of the panel's centre, along the surface.
  double yMm = 0;       ///< The offset above the panel's centre.
  double widthMm = 30;  ///< The printed width; only a maximum if `heightMm` is set.
  double angleDeg = 0;  ///< The rotation, anticlockwise as seen from outside.
  double opacity = 1;
  InkBlend blend = InkBlend::cover;
  std::string text = {};  ///< Text to print instead of an image.
  ImagePath font = {};    ///< A TrueType or OpenType file; empty for the default font.
  std::optional<SrgbColor> color = {};     ///< If set, the whole decal is printed in this colour.
  std::optional<SrgbColor> keyColor = {};  ///< The colour of the image that becomes transparent.
  bool trim = false;                       ///< Whether to crop the image's empty margins.
  double weight = 0;                       ///< The weight of a variable font; 0 selects Regular.
  double heightMm = 0;       ///< The height of capital letters; 0 scales the decal to `widthMm`.
  double arcDeg = 0;         ///< The angle of the arc that the text follows.
  double letterSpacing = 0;  ///< The extra space between letters, in ems.
  /// How far a colour may be from `keyColor` and still become transparent.
  double keyTolerance = 0.055;  ///< 14 levels out of 255, tuned by eye to cover JPEG noise.

  [[nodiscard]] bool isBlank() const { return image.path.empty() && text.empty(); }
};

}  // namespace feltbake
