// The settings that decide how feltview shows a bake. The command line, the keyboard and the UI
// panel all edit this one struct.
#pragma once

#include <Eigen/Geometry>
#include <array>
#include <optional>
#include <string>

#include "base/color.hpp"
#include "base/enum_names.hpp"
#include "runtime/detail.hpp"
#include "runtime/lights.hpp"
#include "runtime/size.hpp"
#include "shading/detail_levels.hpp"

namespace feltbake {

/// The lighting set-ups, which lighting.cpp defines.
enum class SetUp : std::uint8_t {
  studio,      ///< Three-point lighting in a pale room, over a wooden table.
  sun,         ///< Afternoon sun and a clear sky, over a tennis court.
  product,     ///< Soft lights and a white background, which show the felt's true colour.
  validation,  ///< Three white lights and a uniform sky, easy to copy in another renderer.
  furnace      ///< A radiance of 1 from every direction, to test that energy is conserved.
};
inline Names namesOf(SetUp) {
  return {"studio", "sun", "product", "validation", "furnace"};
}

/// The curve that converts linear light to the display's range.
enum class ToneMap : std::uint8_t {
  film,      ///< A camera's response curve.
  neutral,   ///< Khronos PBR Neutral, which subtracts up to 0.04 and compresses bright colours.
  aces,      ///< The ACES filmic curve.
  reinhard,  ///< c / (1 + c) in each channel.
  none       ///< No curve: values above 1 are clipped.
};
inline Names namesOf(ToneMap) {
  return {"film", "neutral", "aces", "reinhard", "none"};
}

/// The shading terms that a debug view can show alone. "scatter" is light that passes through
/// fibres, "highlight" is their glints, and "specular" is the gloss of putty and water. The names
/// are the fields of Terms in shaders/felt.glsl.
inline const Names kTerms = {"diffuse", "scatter", "highlight", "sheen", "specular", "ambient"};
/// The effects that can be switched off. "highlight" to "shadows" are WITH_ defines in
/// shaders/material.glsl, "strays" and "loft" are passes, and the rest are camera effects. "relief"
/// is the bumps of the surface, "depth" is the variation between fibres, and "bleed" is light that
/// spreads past the terminator.
inline const Names kEffects = {"highlight", "sheen",  "scatter", "relief", "depth", "bleed",
                               "shadows",   "strays", "loft",    "glare",  "grain", "sharpen"};

inline constexpr Size kScreenshotSize = {1920, 1080};  ///< The default size of a screenshot.
inline constexpr int kMaxScreenshotSide = 16384;
inline constexpr float kMaxLightSizeDeg = 120;  ///< The largest angular diameter of a light.
inline constexpr int kMaxShells = 512;
inline constexpr int kMaxSegments = 512;  ///< The limit on a built-in mesh's quads along u or v.

/// A light that the user has added.
struct UserLight {
  Eigen::Vector3f position;  ///< The direction to the light, or its position in millimetres.
  float irradiance;          ///< The irradiance at the ball's centre.
  bool isPoint;
  float sizeDeg = 0;  ///< The angular diameter, as seen from the ball.
  /// The linear factor on the irradiance in each channel.
  Eigen::Vector3f color = Eigen::Vector3f::Ones();

  bool operator==(const UserLight&) const = default;
};

/// A plain environment, which has one linear radiance above the horizon and another below it.
struct Ambient {
  Eigen::Vector3f above;
  Eigen::Vector3f below;

  bool operator==(const Ambient&) const = default;
};

/// The settings on which the prefiltered environment depends.
struct LightSettings {
  SetUp setUp = SetUp::studio;
  std::string environment;        ///< The path of an image that replaces the set-up's sky.
  std::vector<UserLight> lights;  ///< If there are any, they replace the set-up's lights.
  float skyScale = 1;             ///< A factor on the sky's radiance.
  bool ground = true;             ///< Whether the subject rests on a ground.
  /// If set, this replaces the set-up's sky and lights, and switches automatic exposure off.
  std::optional<Ambient> ambient = {};

  bool operator==(const LightSettings&) const = default;
};

/// Scales and rotates the texture about a point.
struct Pivot {
  /// The point, in equirectangular coordinates on a ball. The default faces the camera.
  Eigen::Vector2f uv = {0.25F, 0.5F};
  float scale = 1;
  float rotationDeg = 0;
  bool isMarked = false;  ///< Whether a marker is drawn at the point.
};

struct Settings {
  Quality quality = Quality::high;
  Mode mode = Mode::automatic;  ///< The technique: shells, ray marching or an impostor.
  int shells = kDefaultShells;  ///< The number of shells, for Mode::shells.
  float shellSpacing = 1;       ///< The exponent that spaces the shells; 1 spaces them evenly.
  int layers = 0;     ///< The number of nap layers, or 0 to choose it by the size on screen.
  MeshSettings mesh;  ///< The built-in shape on which the maps are drawn.

  /// The subject's orientation.
  Eigen::Quaternionf rotation = Eigen::Quaternionf::Identity();
  float ballPx = 0;  ///< The subject's width on screen, or 0 to fit the image.
  /// The position of the subject's centre, as fractions of the image's size from its top left.
  Eigen::Vector2f ballAt = {0.5F, 0.5F};
  float distanceRadii = 8;          ///< The camera's distance, in radii of the subject.
  std::optional<float> apertureMm;  ///< If empty, the quality decides the aperture.
  /// Unlike the runtime's spin, which only blurs, feltview's spin also rotates the subject in a
  /// window.
  float spinDegPerSecond = 0;     ///< The spin about the image's vertical axis.
  float shutterSeconds = 0.001F;  ///< The exposure time, for motion blur.
  /// The nap leans as the subject rotates. This is the axis, in the camera's frame, about which the
  /// nap's top is displaced. Its length is that displacement at the equator, in nap thicknesses.
  Eigen::Vector3f sway = Eigen::Vector3f::Zero();

  LightSettings light;
  float lightRotationDeg = 0;    ///< The rotation of the lights and the sky about the vertical.
  float orbitDegPerSecond = 0;   ///< The rate at which that rotation is animated.
  std::optional<float> tiltDeg;  ///< The ground's tilt. If empty, the set-up decides it.
  std::string background;        ///< "none", a colour, or empty for the set-up's background.
  std::string backplate;         ///< The path of a photograph that replaces the background.

  float exposureStops = 0;         ///< The camera's exposure compensation; +1 doubles the light.
  std::optional<ToneMap> toneMap;  ///< If empty, the set-up decides the tone map.
  /// The number of samples along each side of a pixel. 0 chooses 2 where edges are hard, and
  /// otherwise 1.
  int supersample = 0;

  Pivot pivot;
  std::string debug;   ///< The name of a map or a shading term to show alone, or empty.
  int debugMip = -1;   ///< The mip level of the map that is shown, or -1 to filter as usual.
  int debugLayer = 1;  ///< The nap layer that is shown.
  Names without;       ///< The members of kEffects that are switched off.

  /// Returns whether `effect`, a member of kEffects, is switched on.
  [[nodiscard]] bool has(std::string_view effect) const { return !contains(without, effect); }
};

/// These functions return the user's choice, or the default if there is none.
float apertureMmOf(const Settings& settings);
ToneMap toneMapOf(const Settings& settings);
/// Returns the settings that the runtime needs to choose a level of detail.
DetailOptions detailOptionsOf(const Settings& settings);

/// Returns every value that Settings::debug accepts: the maps, and then the shading terms.
Names debugViews();

/// Converts Euler angles to a rotation: about X first, then Y, then Z.
Eigen::Quaternionf rotationOf(const Eigen::Vector3f& degrees);
/// Inverts rotationOf().
Eigen::Vector3f eulerDegreesOf(const Eigen::Quaternionf& rotation);

}  // namespace feltbake
