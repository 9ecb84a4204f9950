// A user's model as plain data, whatever file it came from.
#pragma once

#include "base/bytes.hpp"
#include "base/text.hpp"
#include "config/image_source.hpp"
#include "surface/mesh/geometry.hpp"

namespace feltbake {

namespace limits {
inline constexpr std::uint64_t kModelTriangles = 4'000'000;
inline constexpr std::uint64_t kModelFileBytes = std::uint64_t{1} << 30;
inline constexpr double kSmallestModelMm = 5;
inline constexpr double kLargestModelMm = 10'000;
}  // namespace limits

struct ModelVertex {
  Vector3f positionMm = Vector3f::Zero();
  Vector2f uv = Vector2f::Zero();       ///< v runs down; 0 if the file has none
  Vector2f imageUv = Vector2f::Zero();  ///< where its material's image is looked up
  Vector3f color = {1, 1, 1};           ///< linear
  std::uint32_t body = 0;  ///< the bone or animated node that it moves with; 0 for none
};

enum class ImageWrap : std::uint8_t { repeat, clamp, mirror };

/// What the clear texels of a material's image mean.
enum class ImageAlpha : std::uint8_t {
  blend,   ///< the felt's own colour shows there
  opaque,  ///< nothing: their colour counts as any other's
  mask,    ///< there is no surface there
};

/// Whence a material's colour comes.
enum class ColorSource : std::uint8_t { none, plain, painted };

struct ModelMaterial {
  std::string name;
  Vector3f color = {1, 1, 1};  ///< linear; multiplies the image and the vertex colours
  float roughness = 0.5F;
  ColorSource source = ColorSource::none;
  int image = -1;  ///< in Model::images
  std::array<ImageWrap, 2> wrap{};
  ImageAlpha alpha = ImageAlpha::blend;
  float alphaCutoff = 0;  ///< the least alpha that a mask keeps
  bool isBare = false;    ///< set by splitOffBareParts(), and not packed
};

/// A name that a file gives to some of its faces: a node's, a mesh's, an object's or a group's.
struct ModelPart {
  std::string name;
  std::uint32_t parent = meshing::kNone;  ///< an earlier part, which holds all of this one
};

/// The rows of a matrix that turns a file's axes into ours.
using Axes = std::array<Vector3f, 3>;
inline const Axes kYUp = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
inline const Axes kZUp = {{{1, 0, 0}, {0, 0, 1}, {0, -1, 0}}};

/// It is read in its file's units and axes. After standModel() and fitModel() it is in millimetres,
/// with +Y up, and centred on its box.
struct Model {
  std::vector<ModelVertex> vertices;
  std::vector<Triangle> triangles;
  std::vector<std::uint32_t> materialOf;  ///< each triangle
  std::vector<ModelMaterial> materials;
  std::vector<Bytes> images;  ///< whole image files
  double mmPerUnit = 1;       ///< 0 if its format has no units
  Axes axes = kYUp;
  std::vector<ModelPart> parts = {};
  /// Each triangle's innermost part, or kNone. Empty if there are no parts.
  std::vector<std::uint32_t> partOf = {};
  ImageMetadata imageMetadata = ImageMetadata::apply;
};

/// For a reader that has stopped counting.
inline Error tooManyTriangles() {
  return inputError("the model has more triangles than the limit of {}", limits::kModelTriangles);
}

inline void checkTriangleCount(std::uint64_t count) {
  if (count > limits::kModelTriangles) {
    throw inputError("the model has {} triangles, and the limit is {}", count,
                     limits::kModelTriangles);
  }
}

/// Throws if it is broken, empty or past the limit on triangles.
void checkModel(const Model& model);

/// The longest side of its box.
double sizeOf(const Model& model);

/// Stands it upright by its axes, and turns it about +Y.
void standModel(Model& model, double turnDeg);

/// Centres it, makes the longest side of its box `sizeMm`, and merges equal vertices. One that
/// fits already is not moved. Throws as checkModel() does, and if it is flat.
void fitModel(Model& model, double sizeMm);

/// The model with its images, in one string of bytes that holds no path.
Bytes packModel(const Model& model);
bool isPackedModel(ByteView bytes);
/// For untrusted bytes.
Model unpackModel(ByteView bytes);

}  // namespace feltbake
