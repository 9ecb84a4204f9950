// Declares feltview's command-line options.
#pragma once

#include "studio/settings.hpp"

namespace feltbake {

struct Options {
  std::string bake;                ///< The path of the bake's folder or manifest.
  std::string config;              ///< The config that --edit opens instead of a bake.
  Names finish;                    ///< The changes to the finish from --set, each "KEY=VALUE".
  std::string oldBake;             ///< The bake that --compare names, or empty.
  std::optional<float> maxDeltaE;  ///< The largest change that --compare accepts.
  Settings settings;
  std::optional<Size> size;       ///< The size of the image or window, in pixels.
  std::string screenshot;         ///< The output path, or empty.
  std::string contactSheet;       ///< The output path, or empty.
  std::string gpu;                ///< A GPU's number or part of its name, or empty.
  int turntableFrames = 0;        ///< The number of frames, or 0 for no turntable.
  float framesPerSecond = 25;     ///< The turntable's playback rate.
  int benchFrames = 0;            ///< The number of frames to time, or 0 for no benchmark.
  bool hasPanel = true;           ///< Whether the UI panel starts visible.
  bool hasExplicitPivot = false;  ///< Whether --pivot gave the texture's centre of rotation.

  /// This records whether x and y of `settings.ballAt`, the position of the ball's centre, were
  /// given in pixels. Such a coordinate stays in pixels until settingsFor() converts it.
  std::array<bool, 2> isBallAtInPixels{};

  /// Returns the settings with `ballAt` as fractions of an image of this size. Throws if that
  /// position is outside the image.
  [[nodiscard]] Settings settingsFor(Size imageSize) const;

  /// Returns whether the options ask for files or a report, so that no window opens.
  [[nodiscard]] bool isHeadless() const {
    return !screenshot.empty() || !contactSheet.empty() || turntableFrames > 0 || benchFrames > 0;
  }
};

/// Parses the command line. Returns nothing after printing the text for --help or --version.
std::optional<Options> parseOptions(int argc, char** argv);

}  // namespace feltbake
