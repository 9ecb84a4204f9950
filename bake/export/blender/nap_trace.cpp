#include "export/blender/nap_trace.hpp"

#include <Eigen/Core>

#include "base/portable_math.hpp"

namespace feltbake {
namespace {

using Eigen::Vector2f;

/// Coverage that starts a strand, and that still carries one on, in texels of kFineMm. Chosen by
/// eye.
constexpr float kSeed = 0.3F;
constexpr float kFaint = 0.1F;
constexpr float kFineMm = 0.05F;
constexpr float kPointMm = 0.4F;
constexpr float kLongestMm = 12;

/// Takes each strand's coverage out of the layers as it goes, so that none is found twice.
class Tracer {
 public:
  Tracer(const Texture& texture, const Material& material)
      : side_(texture.shape.width), texelMm_(material.napTileMm / static_cast<float>(side_)) {
    for (int layer = 1; layer < texture.shape.layers; ++layer)
      layers_.push_back(decodeTexture(texture, 0, layer));
  }

  /// Strands that lie in the layers, from the highest down.
  std::vector<TracedStrand> lying() {
    std::vector<TracedStrand> strands;
    for (int layer = count() - 1; layer >= 0; --layer) {
      forEachSeed(layer, [&](const Vector2f& seed) {
        const Vector2f heading = directionAt(layer, seed, {1, 0});
        Trail trail;
        follow(layer, seed, heading, trail);
        std::reverse(trail.points.begin(), trail.points.end());
        follow(layer, seed - heading, -heading, trail);
        if (trail.steps < 4) return;
        strands.push_back({trail.points, trail.texels / trail.steps * texelMm_});
      });
    }
    return strands;
  }

  /// Strands that climb through the layers, from their roots.
  std::vector<TracedStrand> standing() {
    std::vector<TracedStrand> strands;
    const int reach = std::max(1, static_cast<int>(std::lround(0.1F / texelMm_)));
    forEachSeed(0, [&](Vector2f at) {
      TracedStrand strand{{}, 0};
      Vector2f drift = Vector2f::Zero();
      float area = 0;
      for (int layer = 0; layer < count(); ++layer) {
        const Vector2f from = at;
        at += drift;
        const float texels = takeSpot(layer, at, reach, layer == 0);
        if (texels < kFaint * thinning_) break;
        if (layer > 0) drift = 0.5F * (drift + at - from);
        area += texels;
        strand.points.push_back(pointOf(layer, at));
      }
      if (strand.points.size() < 2) return;
      strand.points[0][2] = 0;
      strand.widthMm = std::sqrt(area / static_cast<float>(strand.points.size())) * texelMm_;
      strands.push_back(std::move(strand));
    });
    return strands;
  }

 private:
  struct Trail {
    std::vector<std::array<float, 3>> points;
    float texels = 0;  ///< the coverage that it has taken
    float steps = 0;
  };

  [[nodiscard]] int count() const { return static_cast<int>(layers_.size()); }

  float& texel(int layer, const Vector2f& at, int channel = 0) {
    const auto wrap = [&](float x) {
      return static_cast<int>((std::lround(x) % side_ + side_) % side_);
    };
    return layers_[layer].at(wrap(at.x()), wrap(at.y()), channel);
  }

  [[nodiscard]] std::array<float, 3> pointOf(int layer, const Vector2f& at) const {
    return {(at.x() + 0.5F) * texelMm_, (at.y() + 0.5F) * texelMm_,
            (static_cast<float>(layer) + 0.5F) / static_cast<float>(count())};
  }

  template <class Start>
  void forEachSeed(int layer, const Start& start) {
    for (int y = 0; y < side_; ++y) {
      for (int x = 0; x < side_; ++x) {
        if (layers_[layer].at(x, y, 0) > kSeed * thinning_) start(Vector2f(x, y));
      }
    }
  }

  /// The way that the strands there run which is nearer to `heading`.
  Vector2f directionAt(int layer, const Vector2f& at, const Vector2f& heading) {
    const float cos2 = texel(layer, at, 1) * 255 - 128;
    const float sin2 = texel(layer, at, 2) * 255 - 128;
    const float size = std::sqrt(cos2 * cos2 + sin2 * sin2);
    if (size < 2) return heading;
    const Vector2f along =
        (cos2 >= 0 ? Vector2f(size + cos2, sin2) : Vector2f(sin2, size - cos2)).normalized();
    return along.dot(heading) < 0 ? -along : along;
  }

  void follow(int layer, Vector2f at, Vector2f heading, Trail& trail) {
    const int stride = std::max(1, static_cast<int>(kPointMm / texelMm_));
    for (int step = 0; static_cast<float>(step) * texelMm_ < kLongestMm / 2; ++step) {
      const Vector2f left(-heading.y(), heading.x());
      const auto across = [&](int in) {
        return Eigen::Array3f(texel(in, at - left), texel(in, at), texel(in, at + left));
      };
      // A strand that leaves this layer goes on in the one below.
      if (across(layer).sum() < kFaint * thinning_ && layer > 0) --layer;
      const Eigen::Array3f found = across(layer);
      if (found.sum() < kFaint * thinning_) break;
      const Vector2f ahead = directionAt(layer, at, heading);
      // Where strands cross, this one goes straight on and takes only its share.
      const bool isCrossing = ahead.dot(heading) < 0.8F;
      const float share = isCrossing ? 0.4F : 1;
      for (const float side : {-1.0F, 0.0F, 1.0F}) texel(layer, at + side * left) *= 1 - share;
      trail.texels += share * found.sum();
      trail.steps += 1;
      if (step % stride == 0) trail.points.push_back(pointOf(layer, at));
      if (!isCrossing) heading = (heading + ahead).normalized();
      at += heading + left * (0.5F * (found[2] - found[0]) / found.sum());
    }
    trail.points.push_back(pointOf(layer, at));
  }

  /// Moves `at` to the middle of the coverage near it, and takes that coverage.
  float takeSpot(int layer, Vector2f& at, int reach, bool takesAll) {
    float sum = 0;
    for (const bool isTaking : {false, true}) {
      Vector2f moment = Vector2f::Zero();
      sum = 0;
      for (int y = -reach; y <= reach; ++y) {
        for (int x = -reach; x <= reach; ++x) {
          float& coverage = texel(layer, at + Vector2f(x, y));
          sum += coverage;
          moment += coverage * Vector2f(x, y);
          if (isTaking) coverage *= takesAll ? 0 : 0.3F;  // the rest is a neighbour's
        }
      }
      at += moment / std::max(sum, 1e-6F);
    }
    return sum;
  }

  int side_;
  float texelMm_;
  float thinning_ = std::min(kFineMm / texelMm_, 1.0F);  ///< a strand covers less of a wider texel
  std::vector<FloatImage> layers_;
};

}  // namespace

std::vector<TracedStrand> traceNap(const Texture& layers, const Material& material) {
  Tracer tracer(layers, material);
  return material.napUpright > 0.5F ? tracer.standing() : tracer.lying();
}

}  // namespace feltbake
