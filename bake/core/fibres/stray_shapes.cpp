#include "fibres/stray_shapes.hpp"

#include "base/vector.hpp"

namespace feltbake {
namespace {

Vector bellVector(Random& random) {
  Vector v;
  for (double& value : v) value = random.bell();
  return v;
}

struct Walk {
  double lengthMm;
  int steps;
  double elevationRad;  ///< at the root
  double archRad;       ///< steady turn downward, over the whole length
  double curlPerMm;     ///< deviation of the wandering curvature
  double kinksPerMm = 0;
  double memoryMm = 1.2;  ///< how far it goes before its curvature has changed
};

/// A curve whose curvature wanders. It slides along the felt rather than enter it.
Path walk(Random& random, const Walk& shape) {
  const double stepMm = shape.lengthMm / shape.steps;
  const double keep = 1 / (1 + stepMm / shape.memoryMm);
  const auto elevation = portable::sinCos(shape.elevationRad);
  Vector point(0, 0, -0.05);
  Vector heading(elevation.cos, 0, elevation.sin);
  Vector bend = bellVector(random);
  Path path = {{point.x(), point.y(), point.z()}};
  for (int i = 0; i < shape.steps; ++i) {
    point += heading * stepMm;
    point.z() = std::max(point.z(), -0.05);
    path.push_back({point.x(), point.y(), point.z()});
    bend = keep * bend + std::sqrt(1 - keep * keep) * bellVector(random);
    Vector turn =
        bend * (shape.curlPerMm * stepMm) + Vector::UnitY() * (shape.archRad / shape.steps);
    if (random.uniform() < shape.kinksPerMm * stepMm) turn += 0.75 * bellVector(random);
    heading = (heading + turn.cross(heading)).normalized();
  }
  return path;
}

/// Shifts heights so that the path ends in the felt, then tips it over sideways.
void rootAndTip(Path& path, double tipRad) {
  const auto tip = portable::sinCos(tipRad);
  const double endMm = path.back()[2] + 0.05;
  for (std::size_t i = 0; i < path.size(); ++i) {
    const double t = static_cast<double>(i) / static_cast<double>(path.size() - 1);
    const double z = std::max(path[i][2] - endMm * t * t, -0.05);
    path[i] = {path[i][0], path[i][1] + z * tip.sin, z * tip.cos};
  }
}

}  // namespace

Path fuzzPath(Random& random, double scale) {
  const double lengthMm = scale * random.uniform(1.2, 3.0);
  const double elevationRad = 0.3 + std::min(0.32 * random.exponential(), 0.9);
  const double archRad = elevationRad * random.uniform(1.5, 2.8);
  Path path = walk(random, {lengthMm, 5, elevationRad, archRad, 0.55 / scale});
  const double liftMm = scale * random.uniform(0.05, 0.3);
  for (Direction& point : path) point[2] += liftMm;
  return path;
}

Path loopPath(Random& random, double scale) {
  const bool isStanding = random.uniform() < 0.6;
  const double lengthMm =
      scale * (isStanding ? 3.2 + std::min(2.4 * random.exponential(), 7.5) : random.uniform(3, 8));
  const double elevationRad = isStanding ? random.uniform(0.7, 2.2) : random.uniform(0.2, 0.55);
  Path path = walk(random, {lengthMm, isStanding ? 18 : 12, elevationRad, 2.1 * elevationRad,
                            (isStanding ? 0.6 : 0.8) / scale, 0.55, 0.5});
  rootAndTip(path, isStanding ? random.uniform(-1.05, 1.05) : random.uniform(0.9, 1.3));
  for (std::size_t i = 1; i + 1 < path.size(); ++i) path[i][2] += 0.2;
  return path;
}

Path flyawayPath(Random& random, double scale) {
  const double lengthMm = scale * random.uniform(7, 19);
  const double elevationRad = random.uniform(0.45, 1.4);
  const double curlPerMm = random.uniform(0.35, 0.95) / scale;
  return walk(random, {lengthMm, 96, elevationRad, 0.4, curlPerMm, 0.14 / scale, 0.6});
}

Path crossingPath(Random& random, double scale) {
  const double lengthMm = 0.9 + std::min(1.1 * random.exponential(), 6.0);
  Path path = walk(random, {lengthMm, 3 + static_cast<int>(lengthMm), 0.35, 0.6, 0.5});
  for (Direction& point : path) point[2] = 0.1 + 0.4 * scale * point[2];
  return path;
}

}  // namespace feltbake
