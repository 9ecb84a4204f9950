// Assembles a Model from the faces that any of the readers produces.
//
// A part is a named node or group of faces. A body is a set of vertices that one bone or animated
// node moves.
#pragma once

#include <Eigen/Geometry>
#include <map>

#include "models/formats/sources.hpp"
#include "surface/mesh/distinct.hpp"

namespace feltbake::importing {

using Transform = Eigen::Affine3d;

/// The attributes of one corner of a face.
struct Corner {
  Vector3d position = Vector3d::Zero();
  Vector3d normal = Vector3d::Zero();   ///< Any length, or zero if the file has no normals.
  Vector2f uv = Vector2f::Zero();       ///< The UV, with v increasing downward.
  Vector2f imageUv = Vector2f::Zero();  ///< The UV at which the material's image is sampled.
  Vector3f color = {1, 1, 1};           ///< The vertex colour, in linear RGB.
  std::uint32_t body = 0;               ///< The bone or animated node that moves it; 0 for none.
  bool isMirrored = false;              ///< Whether the last transform had a negative determinant.

  void transform(const Transform& matrix);
};

/// Applies linear blend skinning to one vertex.
class BoneBlend {
 public:
  /// Adds one bone's influence. `pose` is its skinning matrix, and `body` is its ID.
  void add(const Transform& pose, double weight, std::uint32_t body);
  /// Transforms the corner, and assigns it to the body of the bone with the largest weight. Returns
  /// false if no bone has any weight.
  bool apply(Corner& corner) const;

 private:
  Eigen::Matrix4d sum_ = Eigen::Matrix4d::Zero();  ///< The weighted sum of the bones' matrices.
  double totalWeight_ = 0;
  double maxWeight_ = 0;
  std::uint32_t body_ = 0;  ///< The bone with the largest weight so far.
};

/// A face's material (an index from addMaterial()), and which attributes its corners have.
struct FaceAttributes {
  std::uint32_t material = 0;
  bool hasUvs = false;
  bool hasColors = false;
};

/// How a material's plain colour, its image and the vertex colours combine.
enum class Tinting : std::uint8_t {
  multiply,  ///< All three are multiplied, as in glTF.
  replace,   ///< The image is used if present, then the vertex colours, then the plain colour.
};

/// Triangulates polygons, welds equal vertices, and centres the model before rounding it to floats.
class ModelBuilder {
 public:
  ModelBuilder(Sources& sources, Tinting tinting) : sources_(sources), tinting_(tinting) {}

  /// Adds a material and returns its index. Its `source` should be `plain` (a constant colour) or
  /// `none`; the builder changes that to `painted` where faces have an image or vertex colours.
  std::uint32_t addMaterial(ModelMaterial material);
  /// Adds a part inside `parent`, which is another part or kNone, and returns its index. Returns
  /// `parent` if `name` is empty.
  std::uint32_t addPart(std::string_view name, std::uint32_t parent);
  /// Sets the part to which the following faces belong.
  void setPart(std::uint32_t part) { part_ = part; }
  /// Adds a polygon. Throws if the model exceeds the triangle limit.
  void addFace(std::span<const Corner> corners, const FaceAttributes& attributes);
  /// Returns the completed model. `mmPerUnit` is 0 if the format has no units, and `axes` converts
  /// the file's axes to +Y up.
  Model finish(double mmPerUnit, const Axes& axes);

 private:
  /// A vertex whose position stays in double precision until the model has been centred.
  struct PreciseVertex {
    Vector3d position;
    Vector2f uv, imageUv;
    Vector3f color = Vector3f::Zero();
    std::uint32_t body;
  };
  /// A material as the file defines it. The Model gets a copy for each combination of attributes
  /// that its faces have.
  struct FileMaterial {
    ModelMaterial material;
    /// The index of this material's copy in the Model, by [hasUvs][hasColors].
    std::array<std::array<std::optional<std::uint32_t>, 2>, 2> variants;
  };

  /// Returns the index of the material's copy for these attributes, creating it on first use.
  std::uint32_t variantFor(const FaceAttributes& attributes);
  std::uint32_t addVertex(const Corner& corner, bool keepsColor);

  Sources& sources_;
  Tinting tinting_;
  std::vector<FileMaterial> materials_;
  /// Keyed by (parent, name).
  std::map<std::pair<std::uint32_t, std::string>, std::uint32_t> parts_;
  std::uint32_t part_ = meshing::kNone;  ///< The part that new faces belong to.
  /// The vertices without duplicates, in the order of their first use.
  meshing::Distinct<PreciseVertex> vertices_;
  Model model_;
};

/// Converts to float, and returns NaN if the magnitude exceeds kFar, the largest float.
inline float toFloat(double value) {
  return std::abs(value) <= meshing::kFar ? static_cast<float>(value)
                                          : std::numeric_limits<float>::quiet_NaN();
}

/// Converts an sRGB colour, with channels from 0 to 1, to linear RGB.
Vector3f linearColor(double red, double green, double blue);

/// Returns the roughness whose highlight is as wide as that of a Blinn-Phong exponent.
float roughnessOfShininess(double exponent);

}  // namespace feltbake::importing
