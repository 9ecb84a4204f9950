// How a bake is shown. Flags, keys and the panel all edit this one struct.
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

namespace feltbake {

enum class SetUp : std::uint8_t { studio, sun, product, validation, furnace };
inline Names namesOf(SetUp) {
  return {"studio", "sun", "product", "validation", "furnace"};
}

enum class ToneMap : std::uint8_t { film, neutral, aces, reinhard, none };
inline Names namesOf(ToneMap) {
  return {"film", "neutral", "aces", "reinhard", "none"};
}

/// Fields of Terms in shaders/felt.glsl.
inline const Names kTerms = {"diffuse", "scatter", "highlight", "sheen", "specular", "ambient"};
/// WITH_ switches in shaders/material.glsl; then passes; then the camera's.
inline const Names kEffects = {"highlight", "sheen",  "scatter", "relief", "depth", "bleed",
                               "shadows",   "strays", "loft",    "glare",  "grain", "sharpen"};

inline constexpr Size kScreenshotSize = {1920, 1080};  ///< unless another is asked for
inline constexpr int kLongestPictureSide = 16384;
inline constexpr int kMaxShells = 512;
inline constexpr int kMaxSegments = 512;

struct UserLight {
  Eigen::Vector3f place;  ///< a direction, or a position in millimetres
  float irradiance;       ///< at the ball's centre
  bool isPoint;
  float sizeDeg = 0;  ///< how wide it looks from there

  bool operator==(const UserLight&) const = default;
};

/// All that the prefiltered environment depends on.
struct LightSettings {
  SetUp setUp = SetUp::studio;
  std::string environment;        ///< a file, which replaces the set-up's sky
  std::vector<UserLight> lights;  ///< replace the set-up's
  float skyScale = 1;
  bool ground = true;

  bool operator==(const LightSettings&) const = default;
};

/// Scales and turns the texture about a point.
struct Pivot {
  Eigen::Vector2f uv = {0.25F, 0.5F};  ///< equirect on the ball, where this faces the camera
  float scale = 1;
  float turnDeg = 0;
  bool isMarked = false;
};

struct Settings {
  Quality quality = Quality::high;
  Mode mode = Mode::automatic;
  int shells = 16;
  float shellSpacing = 1;
  int layers = 0;  ///< 0 to choose by size
  MeshSettings mesh;

  Eigen::Quaternionf rotation = Eigen::Quaternionf::Identity();
  float ballPx = 0;  ///< 0 to fit the picture
  /// Where the subject's centre shows, as shares of the picture from its top left.
  Eigen::Vector2f ballAt = {0.5F, 0.5F};
  float distanceRadii = 8;
  std::optional<float> apertureMm;  ///< the quality's own if empty
  float spinDegPerSecond = 0;       ///< about the picture's vertical
  float shutterSeconds = 0.001F;
  /// How the nap trails a turn: its axis, times a share of the nap's thickness. The camera's frame.
  Eigen::Vector3f sway = Eigen::Vector3f::Zero();

  LightSettings light;
  float lightTurnDeg = 0;
  float orbitDegPerSecond = 0;
  std::optional<float> tiltDeg;  ///< the set-up's own if empty
  std::string background;        ///< "none", a colour, or empty for the set-up's own
  std::string backplate;         ///< a photograph's file, which takes the background's place

  float exposureStops = 0;
  std::optional<ToneMap> toneMap;  ///< the set-up's own if empty
  int supersample = 0;             ///< 0 for 1 on the ball, and 2 on a mesh with hard edges

  Pivot pivot;
  std::string debug;  ///< a map, a term, or empty
  int debugMip = -1;
  int debugLayer = 1;
  Names without;

  [[nodiscard]] bool has(std::string_view effect) const { return !contains(without, effect); }
};

/// The lens and the tone map that `settings` come to.
float apertureMmOf(const Settings& settings);
ToneMap toneMapOf(const Settings& settings);
DetailOptions detailOptionsOf(const Settings& settings);

/// Every value that Settings::debug takes: the maps, then the terms.
Names debugViews();

/// About X, then Y, then Z.
Eigen::Quaternionf rotationOf(const Eigen::Vector3f& degrees);

}  // namespace feltbake
