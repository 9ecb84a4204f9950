// The `mesh` keys of a config. parameters.cpp gives the range and meaning of each key.
#pragma once

#include <array>

#include "config/decal.hpp"

namespace feltbake {

/// Which of the model's axes points up. `file` leaves the choice to the model's file and format.
enum class UpAxis : std::uint8_t { file, y, z };
inline Names namesOf(UpAxis) {
  return {"file", "y", "z"};
}

/// Selects which of the model's colours dye the felt. `painted` uses textures and vertex colours,
/// and `all` also uses plain material colours.
enum class MeshDye : std::uint8_t { none, painted, all };
inline Names namesOf(MeshDye) {
  return {"none", "painted", "all"};
}

struct MeshSeamsConfig {
  bool materials = false;  ///< Whether seams run between materials.
  bool uvs = false;        ///< Whether seams run along the borders of UV charts.
  double creaseDeg = 0;    ///< The angle above which a crease gets a seam; 0 for none.
};

struct MeshConfig {
  // These four are applied when the file is read.
  std::string file;
  double sizeMm = 0;  ///< The longest side of the bounding box; 0 uses the file's units.
  UpAxis up = UpAxis::file;
  double turnDeg = 0;  ///< The rotation about +Y, anticlockwise from above.

  bool keepUvs = true;    ///< Whether the maps use the model's own UVs, if those are usable.
  double smoothDeg = 60;  ///< Faces that meet at a smaller angle are shaded smoothly.
  MeshDye dye = MeshDye::painted;
  Names bare;  ///< The materials, parts or nodes that get no felt.
  MeshSeamsConfig seams;
  std::array<double, 3> comb = {0, -1, 0};  ///< The direction in which the nap is combed.
  ImagePath flowImage;   ///< A map of combing directions, which overrides `comb`.
  double occlusion = 1;  ///< The strength of the model's ambient occlusion.
};

}  // namespace feltbake
