// What every reader hands its faces to.
#pragma once

#include <Eigen/Geometry>
#include <map>

#include "models/formats/sources.hpp"
#include "surface/mesh/distinct.hpp"

namespace feltbake::importing {

using Transform = Eigen::Affine3d;

struct Corner {
  Vector3d position = Vector3d::Zero();
  Vector3d normal = Vector3d::Zero();  ///< of any length; 0 if the file has none
  Vector2f uv = Vector2f::Zero();      ///< v runs down
  Vector2f imageUv = Vector2f::Zero();
  Vector3f color = {1, 1, 1};  ///< linear
  std::uint32_t body = 0;      ///< as in ModelVertex
  bool isMirrored = false;

  void transform(const Transform& by);
};

/// Blends the transforms of the bones that pull on a vertex.
class BoneBlend {
 public:
  void add(const Transform& pose, double weight, std::uint32_t body);
  /// Moves the corner, and gives it to the bone that pulls most. False if none pulls.
  bool apply(Corner& corner) const;

 private:
  Eigen::Matrix4d sum_ = Eigen::Matrix4d::Zero();
  double weights_ = 0;
  double strongest_ = 0;
  std::uint32_t body_ = 0;
};

/// A face's material, by addMaterial(), and what its corners have.
struct FaceLook {
  std::uint32_t material = 0;
  bool hasUvs = false;
  bool hasColors = false;
};

/// How a material's plain colour, its image and the vertex colours combine.
enum class Tinting : std::uint8_t {
  multiply,  ///< as in glTF
  replace,   ///< the image if there is one, or else the vertex colours, or else the plain colour
};

/// Splits polygons, merges equal vertices, and centres the model before it is rounded to floats.
class ModelBuilder {
 public:
  ModelBuilder(Sources& sources, Tinting tinting) : sources_(sources), tinting_(tinting) {}

  /// Its `source` says only whether it has a plain colour.
  std::uint32_t addMaterial(ModelMaterial material);
  /// A part within `parent`, which is another or kNone. With no name, it is its parent.
  std::uint32_t addPart(std::string_view name, std::uint32_t parent);
  /// For the faces that follow.
  void setPart(std::uint32_t part) { part_ = part; }
  /// Throws past the limit on triangles.
  void addFace(std::span<const Corner> corners, const FaceLook& look);
  Model finish(double mmPerUnit, const Axes& axes);

 private:
  struct WideVertex {
    Vector3d position;
    Vector2f uv, imageUv;
    Vector3f color = Vector3f::Zero();
    std::uint32_t body;
  };
  struct FileMaterial {
    ModelMaterial material;
    /// In the model, for faces with and without UVs and colours.
    std::array<std::array<std::optional<std::uint32_t>, 2>, 2> variants;
  };

  std::uint32_t variantFor(const FaceLook& look);
  std::uint32_t addVertex(const Corner& corner, bool keepsColor);

  Sources& sources_;
  Tinting tinting_;
  std::vector<FileMaterial> materials_;
  std::map<std::pair<std::uint32_t, std::string>, std::uint32_t> parts_;  ///< by parent and name
  std::uint32_t part_ = meshing::kNone;
  meshing::Distinct<WideVertex> vertices_;
  Model model_;
};

/// Not a number if it is too large.
inline float toFloat(double value) {
  return std::abs(value) <= meshing::kFar ? static_cast<float>(value)
                                          : std::numeric_limits<float>::quiet_NaN();
}

/// From sRGB, 0 to 1.
Vector3f linearColor(double red, double green, double blue);

/// The roughness whose highlight is as wide as a Blinn-Phong exponent's.
float roughnessOfShininess(double exponent);

}  // namespace feltbake::importing
