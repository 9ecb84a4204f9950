// Gives the exports access to a bake's shape and maps. Surface::layout() is the surface's own UV
// layout, which is equirectangular on a ball.
#pragma once

#include <cassert>

#include "base/vector.hpp"
#include "format/bake_folder.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// One mip level of a map, ready to be sampled. An 8-bit map stays encoded, because floats would
/// take four times the memory and be slower to read.
class SampledMap {
 public:
  SampledMap() = default;
  /// Keeps level 0 of `texture`.
  explicit SampledMap(Texture texture);

  [[nodiscard]] const TextureShape& shape() const { return shape_; }

  /// Returns the linear values. Missing channels are 0.
  [[nodiscard]] std::array<float, 4> sample(const BilinearTaps& taps) const {
    if (bytes_.empty()) return decoded_.sample(taps);
    return shape_.format == PixelFormat::r8 ? sampleBytes<1>(taps) : sampleBytes<4>(taps);
  }

 private:
  template <int Channels>
  [[nodiscard]] std::array<float, 4> sampleBytes(const BilinearTaps& taps) const {
    std::array<float, 4> result{};
    for (int c = 0; c < Channels; ++c) {
      const float* values = &decoded_.values[c * kByteValues];
      for (int i = 0; i < 4; ++i)
        result[c] += taps.weights[i] * values[bytes_[taps.texels[i] * Channels + c]];
    }
    return result;
  }

  static constexpr std::size_t kByteValues = 256;

  TextureShape shape_;
  Bytes bytes_;  ///< The texels of an 8-bit map.
  /// The texels of a half-float map. For an 8-bit map, it is the linear value of each byte instead.
  FloatImage decoded_;
};

/// Samples a bake's maps on its surface. All UVs are those of Surface::layout().
class BakedSurface {
 public:
  /// Samples several maps at one point, and computes the taps only once for maps of one size.
  class Point {
   public:
    /// `mapUv` is in the maps' own projection, as Layout::mapUvOf() returns it.
    Point(const BakedSurface& surface, const Uv& mapUv) : surface_(surface), mapUv_(mapUv) {}

    [[nodiscard]] std::array<float, 4> sample(MapId id) {
      const SampledMap& map = surface_.maps_[static_cast<std::size_t>(id)];
      assert(map.shape().width > 0);
      if (map.shape().width != width_) {
        width_ = map.shape().width;
        taps_ = bilinearTaps(surface_.shape_->facts.mapping, mapUv_, width_, map.shape().height);
      }
      return map.sample(taps_);
    }
    [[nodiscard]] float value(MapId id) { return sample(id)[0]; }
    /// Returns the height's slope toward the east and the north. It needs the microNormal map.
    [[nodiscard]] Vector2d slope();

   private:
    const BakedSurface& surface_;
    Uv mapUv_;
    int width_ = 0;  ///< The width of the map that `taps_` belongs to.
    BilinearTaps taps_{};
  };

  /// Loads the maps `ids`, each at a mip level that suits about `width` samples along u.
  BakedSurface(const Bake& bake, int width, std::initializer_list<MapId> ids);

  /// Returns the bake's shading constants.
  [[nodiscard]] const Material& material() const { return material_; }
  /// Returns the nominal surface: the smooth sphere, plane or mesh, without the maps.
  [[nodiscard]] const Surface& shape() const { return *shape_; }
  /// Returns the model's mesh, or null for a ball or a swatch.
  [[nodiscard]] const DrawMesh* model() const { return model_.get(); }
  /// Returns how the maps cover the surface.
  [[nodiscard]] Mapping layout() const { return shape_->layout().mapping; }

  /// Returns the position, the normal and the east tangent of the nominal surface at `uv`.
  [[nodiscard]] SurfaceFrame frameAt(const Uv& uv) const { return shape_->layout().frameAt(uv); }
  /// Samples a map, which must be one of those passed to the constructor.
  [[nodiscard]] std::array<float, 4> sample(MapId id, const Uv& uv) const;
  /// Samples the first channel of a map.
  [[nodiscard]] float value(MapId id, const Uv& uv) const { return sample(id, uv)[0]; }

  /// Returns the gradient of the height, which is tangent to the surface. It needs the microNormal
  /// map.
  [[nodiscard]] Vector3d gradient(const Uv& uv) const;
  /// Returns the height of a level in the nap above the nominal surface. `altitude` is 0 at the
  /// nap's floor and 1 at its top. It needs the height and napHeight maps.
  [[nodiscard]] double napHeightMm(const Uv& uv, double altitude) const;

  /// Returns the UV in the nap tile, computed as in shaders/panels.glsl. The surface must have
  /// sheets, which are the flattened panels that the tile repeats over.
  [[nodiscard]] Uv napUv(const Uv& uv, bool isFrontPanel) const;

 private:
  Material material_;
  std::shared_ptr<const DrawMesh> model_;
  std::unique_ptr<Surface> shape_;
  std::array<SampledMap, kSurfaceMaps> maps_;
};

}  // namespace feltbake
