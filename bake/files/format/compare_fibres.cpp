// Measures the difference between the loose fibres of two bakes. A small change to a config, such
// as a moved decal, adds and removes a few fibres and shuffles the loft, so fibres cannot always be
// paired by their order.
#include <unsupported/Eigen/BVH>

#include "base/portable_math.hpp"
#include "base/threads.hpp"
#include "format/compare.hpp"

namespace feltbake {
namespace {

/// A point's position and width in millimetres, followed by its linear colour.
using CurvePoint = std::array<float, 7>;
/// The points of one fibre, starting at its root.
using Curve = std::vector<CurvePoint>;

std::vector<Curve> curvesOf(const std::vector<Strand>& strands) {
  std::vector<Curve> curves;
  for (const Strand& strand : strands) {
    Curve& curve = curves.emplace_back();
    const auto [red, green, blue] = strand.color;
    for (const auto& [x, y, z] : strand.pointsMm)
      curve.push_back({x, y, z, strand.widthMm, red, green, blue});
  }
  return curves;
}

std::vector<Curve> curvesOf(const Loft& loft) {
  std::vector<Curve> curves;
  const LoftPoint* point = loft.points.data();
  for (const std::size_t count : loft.pointCounts) {
    for (CurvePoint& values : curves.emplace_back(count)) {
      const auto [x, y, z] = point->positionMm;
      values = {x, y, z, static_cast<float>(point->width) * kLoftWidthStepMm};
      for (int c = 0; c < 3; ++c) values[4 + c] = square(static_cast<float>(point->color[c]) / 255);
      ++point;
    }
  }
  return curves;
}

/// Compares each point of `a` with the point that is the same fraction of the way along `b`.
float curveDifference(const Curve& a, const Curve& b) {
  float largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const CurvePoint& other = b[i * b.size() / a.size()];
    for (std::size_t c = 0; c < other.size(); ++c)
      largest = std::max(largest, std::abs(a[i][c] - other[c]));
  }
  return largest;
}

/// A query for Eigen::BVMinimize() that finds the curve whose root is nearest to `positionMm`.
struct NearestRoot {
  using Scalar = float;

  [[nodiscard]] float minimumOnVolume(const Eigen::AlignedBox3f& box) const {
    return box.squaredExteriorDistance(positionMm);
  }
  float minimumOnObject(const Curve* curve) {
    const float distance = (Vector3f(curve->front().data()) - positionMm).squaredNorm();
    if (distance < squaredDistance) {
      squaredDistance = distance;
      nearest = curve;
    }
    return distance;
  }

  Vector3f positionMm;
  const Curve* nearest;
  float squaredDistance = std::numeric_limits<float>::infinity();
};

/// Returns the largest difference between a curve of `from` and the nearest curve of `to`.
float differenceToNearest(const std::vector<Curve>& from, const std::vector<Curve>& to) {
  std::vector<const Curve*> curves;
  std::vector<Eigen::AlignedBox3f> roots;
  for (const Curve& curve : to) {
    curves.push_back(&curve);
    roots.emplace_back(Vector3f(curve.front().data()));
  }
  const Eigen::KdBVH<float, 3, const Curve*> tree(curves.begin(), curves.end(), roots.begin(),
                                                  roots.end());
  std::vector<float> differences(from.size());
  forEachIndex(from.size(), [&](std::size_t i) {
    const Curve ownRoot = {from[i].front()};
    NearestRoot query{Vector3f(ownRoot.front().data()), &ownRoot};
    Eigen::BVMinimize(tree, query);
    differences[i] = curveDifference(from[i], *query.nearest);
  });
  return differences.empty() ? 0 : *std::max_element(differences.begin(), differences.end());
}

double compareCurves(const std::vector<Curve>& a, const std::vector<Curve>& b) {
  const auto haveSameSize = [](const Curve& x, const Curve& y) { return x.size() == y.size(); };
  if (!std::equal(a.begin(), a.end(), b.begin(), b.end(), haveSameSize))
    return std::max(differenceToNearest(a, b), differenceToNearest(b, a));
  float largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i)
    largest = std::max(largest, curveDifference(a[i], b[i]));
  return largest;
}

}  // namespace

double compareFibres(const std::vector<Strand>& a, const std::vector<Strand>& b) {
  return compareCurves(curvesOf(a), curvesOf(b));
}

double compareFibres(const Loft& a, const Loft& b) {
  return compareCurves(curvesOf(a), curvesOf(b));
}

}  // namespace feltbake
