#pragma once

#include "studio/settings.hpp"

namespace feltbake {

struct Options {
  std::string bake;
  std::string config;  ///< to edit, in place of a bake
  Names finish;        ///< changes to the bake's, each "KEY=VALUE"
  Settings settings;
  std::optional<Size> size;
  std::string screenshot;
  std::string contactSheet;
  std::string gpu;
  int turntableFrames = 0;
  float framesPerSecond = 25;
  int benchFrames = 0;
  bool hasPanel = true;
  bool hasOwnPivot = false;

  /// Which of the two numbers in Settings::ballAt are still pixels, as they were given.
  std::array<bool, 2> isBallAtInPixels{};

  /// The settings, for a picture of this size.
  [[nodiscard]] Settings settingsFor(Size picture) const;

  [[nodiscard]] bool isHeadless() const {
    return !screenshot.empty() || !contactSheet.empty() || turntableFrames > 0 || benchFrames > 0;
  }
};

/// Empty if the arguments asked for help or the version, which is then printed.
std::optional<Options> parseOptions(int argc, char** argv);

}  // namespace feltbake
