// A bake as other engines want it. Each works from whichever formats the bake was written in.
#pragma once

#include <functional>
#include <string>

#include "base/enum_names.hpp"
#include "system/files.hpp"

namespace feltbake {

/// How much there is to download: at most 0.5 MB, for a ball up to 200 pixels across; at most 3 MB,
/// for 900; or all that was baked.
enum class Tier : std::uint8_t { small, medium, full };
inline Names namesOf(Tier) {
  return {"small", "medium", "full"};
}

struct ExportOptions {
  std::string bake;
  std::string output;
  std::string name;  ///< of the object; empty for the name of the bake's folder
  bool force = false;
  // glTF and Blender. A tier below `full` takes the first two as the most that it may use.
  int textureSize = 2048;
  int segments = 256;
  double diameterMm = 0;   ///< or a swatch's side; 0 for as baked
  int shells = 0;          ///< glTF
  bool strays = false;     ///< glTF
  bool nap = false;        ///< Blender
  bool fringe = true;      ///< glTF
  Tier tier = Tier::full;  ///< all but Blender
  /// Takes whole sentences for the user, about what the export leaves out. It may be empty.
  std::function<void(const std::string&)> onNote;
};

/// Each returns what to tell the user to do next.
std::string exportGltf(const ExportOptions& options);
std::string exportThree(const ExportOptions& options);
std::string exportGodot(const ExportOptions& options);
std::string exportBlender(const ExportOptions& options);

}  // namespace feltbake
