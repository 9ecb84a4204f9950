// The `mesh` keys of a config; parameters.cpp gives each one's range and meaning.
#pragma once

#include <array>

#include "config/decal.hpp"

namespace feltbake {

enum class UpAxis : std::uint8_t { file, y, z };
inline Names namesOf(UpAxis) {
  return {"file", "y", "z"};
}

/// Which of the model's colours dye the felt: none, textures and vertex colours, or plain materials
/// too.
enum class MeshDye : std::uint8_t { none, painted, all };
inline Names namesOf(MeshDye) {
  return {"none", "painted", "all"};
}

struct MeshSeamsConfig {
  bool materials = false;
  bool uvs = false;
  double creaseDeg = 0;  ///< 0 for none
};

struct MeshConfig {
  // These four are spent when the file is read.
  std::string file;
  double sizeMm = 0;  ///< the longest side of its box; 0 follows the file's units
  UpAxis up = UpAxis::file;
  double turnDeg = 0;  ///< about +Y, anticlockwise from above

  bool keepUvs = true;
  double smoothDeg = 60;  ///< faces that meet at less are shaded as one curve
  MeshDye dye = MeshDye::painted;
  Names bare;
  MeshSeamsConfig seams;
  std::array<double, 3> comb = {0, -1, 0};
  ImagePath flowImage;
  double occlusion = 1;
};

}  // namespace feltbake
