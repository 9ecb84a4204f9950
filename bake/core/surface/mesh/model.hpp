// A user's model as plain data, independent of its file format.
#pragma once

#include "base/bytes.hpp"
#include "base/text.hpp"
#include "config/image_source.hpp"
#include "surface/mesh/geometry.hpp"

namespace feltbake {

namespace limits {
inline constexpr std::uint64_t kModelTriangles = 4'000'000;  ///< The maximum in one model.
/// The maximum size of a file: 1 GiB.
inline constexpr std::uint64_t kModelFileBytes = std::uint64_t{1} << 30;
/// The next two values bound the longest side of a model's bounding box.
inline constexpr double kSmallestModelMm = 5;
inline constexpr double kLargestModelMm = 10'000;
}  // namespace limits

struct ModelVertex {
  Vector3f positionMm = Vector3f::Zero();
  /// The UV, with v increasing downward; 0 if the file has none.
  Vector2f uv = Vector2f::Zero();
  Vector2f imageUv = Vector2f::Zero();  ///< The UV at which the material's image is sampled.
  Vector3f color = {1, 1, 1};           ///< The vertex colour, in linear RGB.
  std::uint32_t body = 0;  ///< The bone or animated node that moves the vertex; 0 for none.
};

enum class ImageWrap : std::uint8_t { repeat, clamp, mirror };

/// How the transparent texels of a material's image are treated.
enum class ImageAlpha : std::uint8_t {
  blend,   ///< The felt's own colour shows through.
  opaque,  ///< Alpha is ignored.
  mask,    ///< The surface is cut away.
};

/// Where a material's colour comes from: nowhere (`none`), one constant (`plain`), or an image or
/// vertex colours (`painted`).
enum class ColorSource : std::uint8_t { none, plain, painted };

struct ModelMaterial {
  std::string name;
  Vector3f color = {1, 1, 1};  ///< A linear factor on the image and the vertex colours.
  float roughness = 0.5F;
  ColorSource source = ColorSource::none;
  int image = -1;                   ///< An index into Model::images, or -1 for none.
  std::array<ImageWrap, 2> wrap{};  ///< The wrap modes for u and v.
  ImageAlpha alpha = ImageAlpha::blend;
  float alphaCutoff = 0;  ///< The minimum alpha that a mask keeps.
  bool isBare =
      false;  ///< Whether splitOffBareParts() marked it as having no felt. packModel() omits it.
};

/// A named group of faces in the model's file: a node, a mesh, an object or a group.
struct ModelPart {
  std::string name;
  std::uint32_t parent = meshing::kNone;  ///< The index of the enclosing part, which comes earlier.
};

/// The rows of a matrix that converts a file's axes to feltbake's, in which +Y is up.
using Axes = std::array<Vector3f, 3>;
inline const Axes kYUp = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
inline const Axes kZUp = {{{1, 0, 0}, {0, 0, 1}, {0, -1, 0}}};

/// A model is read in its file's units and axes. After orientModel() and fitModel(), it is in
/// millimetres, with +Y up and the centre of its bounding box at the origin.
struct Model {
  std::vector<ModelVertex> vertices;
  std::vector<Triangle> triangles;
  std::vector<std::uint32_t> materialOf;  ///< Each triangle's index into `materials`.
  std::vector<ModelMaterial> materials;
  std::vector<Bytes> images;  ///< The encoded image files.
  double mmPerUnit = 1;       ///< 0 if the file's format has no units.
  Axes axes = kYUp;           ///< The conversion that orientModel() applies.
  std::vector<ModelPart> parts = {};
  /// The index of each triangle's innermost part, or kNone. This is empty if there are no parts.
  std::vector<std::uint32_t> partOf = {};
  /// Whether the metadata in the images' files is applied when they are decoded.
  ImageMetadata imageMetadata = ImageMetadata::apply;
};

/// Returns the error for a reader that stops at the triangle limit without knowing the total.
inline Error tooManyTriangles() {
  return inputError("the model has more triangles than the limit of {}", limits::kModelTriangles);
}

inline void checkTriangleCount(std::uint64_t count) {
  if (count > limits::kModelTriangles) {
    throw inputError("the model has {} triangles, and the limit is {}", count,
                     limits::kModelTriangles);
  }
}

/// Throws if the model is invalid, is empty or has too many triangles.
void checkModel(const Model& model);

/// Returns the longest side of the model's bounding box.
double sizeOf(const Model& model);

/// Converts the model to +Y up using its `axes`, and then rotates it about +Y by `yawDeg`.
void orientModel(Model& model, double yawDeg);

/// Centres the model, scales the longest side of its bounding box to `sizeMm`, and welds equal
/// vertices. A model that already fits is not moved. Throws if checkModel() fails or the model is
/// flat.
void fitModel(Model& model, double sizeMm);

/// Serialises the model and its images. The result contains no file paths.
Bytes packModel(const Model& model);
bool isPackedModel(ByteView bytes);
/// Parses and validates the output of packModel(). The bytes may be untrusted.
Model unpackModel(ByteView bytes);

}  // namespace feltbake
