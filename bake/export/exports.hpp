// A bake as other engines want it. Each works from whichever formats the bake was written in.
#pragma once

#include <string>

#include "system/files.hpp"

namespace feltbake {

struct ExportOptions {
  std::string bake;
  std::string output;
  std::string name;  ///< of the object; empty for the name of the bake's folder
  bool force = false;
  // glTF and Blender:
  int textureSize = 2048;
  int segments = 256;
  double diameterMm = 0;  ///< or a swatch's side; 0 for as baked
  int shells = 0;         ///< glTF
  bool strays = false;    ///< glTF
  bool nap = false;       ///< Blender
};

/// Each returns what to tell the user to do next.
std::string exportGltf(const ExportOptions& options);
std::string exportThree(const ExportOptions& options);
std::string exportBlender(const ExportOptions& options);

}  // namespace feltbake
