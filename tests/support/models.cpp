#include "models.hpp"

#include "base/limits.hpp"
#include "images/user_image.hpp"

namespace feltbake::test {

void addPatch(Model& model, const std::string& material, int columns, int rows,
              const std::function<ModelVertex(float s, float t)>& vertexAt) {
  const auto fraction = [](int i, int count) {
    return static_cast<float>(i) / static_cast<float>(count);
  };
  const auto width = static_cast<std::uint32_t>(columns + 1);
  for (int y = 0; y <= rows; ++y) {
    for (int x = 0; x <= columns; ++x) {
      const auto here = static_cast<std::uint32_t>(model.vertices.size());
      model.vertices.push_back(vertexAt(fraction(x, columns), fraction(y, rows)));
      if (x == 0 || y == 0) continue;
      model.triangles.push_back({here - width - 1, here - 1, here});
      model.triangles.push_back({here - width - 1, here, here - width});
    }
  }
  // `materialOf` holds each triangle's material index. The new triangles get the new material.
  model.materialOf.resize(model.triangles.size(),
                          static_cast<std::uint32_t>(model.materials.size()));
  model.materials.push_back({material});
}

Model sphereModel(float radiusMm, int columns,
                  const std::function<Vector2f(float s, float t, bool isNorth)>& uvOf,
                  const Vector3f& centreMm) {
  Model model;
  for (const bool isNorth : {true, false}) {
    addPatch(model, isNorth ? "north" : "south", columns, columns / 4, [&](float s, float t) {
      const Vector3d direction = directionAt(Mapping::equirect, {s, (isNorth ? t : 1.0 + t) / 2});
      const Vector2f uv = uvOf ? uvOf(s, t, isNorth) : Vector2f::Zero();
      // The second UV is the one at which the material's image is sampled.
      return ModelVertex{centreMm + direction.cast<float>() * radiusMm, uv, uv};
    });
  }
  return model;
}

void addModel(Model& model, const Model& more) {
  const auto first = static_cast<std::uint32_t>(model.vertices.size());
  model.vertices.insert(model.vertices.end(), more.vertices.begin(), more.vertices.end());
  for (const auto& [a, b, c] : more.triangles)
    model.triangles.push_back({first + a, first + b, first + c});
  model.materialOf.resize(model.triangles.size(), 0);
}

PreparedMesh prepare(const Model& model, const MeshConfig& config) {
  const auto images = [](const ImagePath& image, ImageUse use, int longestSide) {
    return decodeUserImage(readFile(image.path, limits::kImageFileBytes), use, longestSide);
  };
  return prepareMesh(model, config, {images, decodeModelImage});
}

Sites siteNear(const Surface& surface, const Vector3f& pointMm) {
  return surface.sitesNear(std::vector<Vector3d>{pointMm.cast<double>()});
}

}  // namespace feltbake::test
