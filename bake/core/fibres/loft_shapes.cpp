#include "fibres/loft_shapes.hpp"

#include <algorithm>

namespace feltbake {
namespace {

// Photographs show a kink about every millimetre. The rest is chosen by eye.
constexpr double kStepMm = 0.3;
constexpr double kKinkEveryMm = 0.55;
constexpr double kKinkRad = 0.8;
constexpr double kSpring = 0.35;
constexpr double kRootMm = -0.14;
constexpr int kMostSteps = 120;

struct Gait {
  double lengthMm;
  double heightMm;  ///< that it is drawn toward
  double headingRad;
  double crimp;  ///< 1 is wool; nylon is nearly straight
  bool dives;    ///< back into the nap at its end
};

/// A walk in three dimensions, of straight runs, bends and kinks.
Path walk(Random& random, const Gait& gait) {
  const int steps = std::clamp(static_cast<int>(gait.lengthMm / kStepMm), 2, kMostSteps);
  const double stepMm = gait.lengthMm / steps;
  auto [dy, dx] = portable::sinCos(gait.headingRad);
  const double startX = dx;
  const double startY = dy;
  Direction point = {0, 0, kRootMm};
  Path path = {point};
  path.reserve(steps + 1);
  double bend = random.bell();
  double climb = 0;
  for (int i = 1; i <= steps; ++i) {
    const double along = static_cast<double>(i) / steps;
    const bool kinks = random.uniform() * kKinkEveryMm < stepMm;
    bend = 0.3 * bend + 0.95 * random.bell();
    const double turn =
        gait.crimp * (0.85 * stepMm * bend + (kinks ? kKinkRad * random.bell() : 0));
    const double goalMm = gait.dives
                              ? mix(kRootMm, gait.heightMm, clamp01(4.5 * along * (1 - along)))
                              : gait.heightMm * (0.55 + 0.7 * along);
    climb = mix(climb, std::clamp((goalMm - point[2]) / 0.7, -1.1, 1.4), 0.5) +
            gait.crimp * (0.16 + 0.2 * std::min(gait.heightMm, 1.5)) * random.bell();
    // Crimp is a wave about the way that the fibre lies, and does not wind it into a curl.
    const double x = dx - turn * dy + kSpring * startX;
    const double y = dy + turn * dx + kSpring * startY;
    const double inverse = 1 / std::sqrt(x * x + y * y);
    dx = x * inverse;
    dy = y * inverse;
    const double runMm = stepMm / std::sqrt(1 + climb * climb);
    point = {point[0] + dx * runMm, point[1] + dy * runMm,
             std::max(point[2] + climb * runMm, kRootMm)};
    path.push_back(point);
  }
  return path;
}

double headingOf(Random& random, double combed) {
  const double way = random.uniform() < 0.5 ? 0 : kPi;
  return random.uniform() < combed ? way + 0.45 * random.bell() : random.uniform(0, 2 * kPi);
}

double crimpOf(Random& random) {
  return 0.65 + 0.9 * random.uniform();
}

void shift(Path& path, double xMm, double yMm) {
  for (Direction& point : path) point = {point[0] + xMm, point[1] + yMm, point[2]};
}

}  // namespace

Bunch looseFibre(Random& random, const Growth& growth) {
  // The higher a fibre has been teased, the more of it has come free.
  const double teased = std::min(random.exponential(), 6.0);
  Path path =
      walk(random, {growth.lengthMm * random.uniform(0.4, 1.2) * (0.85 + 0.2 * teased),
                    growth.heightMm * (0.25 + 0.7 * teased), headingOf(random, growth.combed),
                    crimpOf(random), random.uniform() < 0.85});
  const Direction middle = path[path.size() / 2];
  shift(path, -middle[0], -middle[1]);
  return {path};
}

Bunch shortEnd(Random& random, const Growth& growth) {
  return {walk(random, {growth.lengthMm * random.uniform(0.13, 0.26),
                        growth.heightMm * (0.4 + 0.9 * std::min(random.exponential(), 3.0)),
                        headingOf(random, growth.combed), 1.4, false})};
}

Bunch wisp(Random& random, const Growth& growth) {
  const Path lead = walk(random, {growth.lengthMm * random.uniform(0.7, 1.7),
                                  growth.heightMm * random.uniform(1.1, 2.8),
                                  headingOf(random, growth.combed), 0.8, random.uniform() < 0.8});
  const double waist = random.uniform(0.3, 0.9);
  Bunch bunch(5 + random.bits() % 9);
  for (Path& path : bunch) {
    const double aside = random.bell();
    const double ahead = random.bell();
    const double lift = random.uniform(0.55, 1.1);
    const auto count =
        static_cast<std::size_t>(static_cast<double>(lead.size()) * random.uniform(0.6, 1.2));
    Direction jitter{};
    for (std::size_t i = 0; i < std::clamp<std::size_t>(count, 2, lead.size()); ++i) {
      const double along = static_cast<double>(i) / static_cast<double>(lead.size());
      const double apartMm = 0.16 + 2.6 * square(along - waist);
      for (double& mm : jitter) mm = 0.75 * mm + 0.085 * random.bell();
      path.push_back({lead[i][0] + ahead * apartMm + jitter[0],
                      lead[i][1] + aside * apartMm + jitter[1],
                      mix(kRootMm, lead[i][2], lift) + jitter[2]});
    }
  }
  return bunch;
}

Bunch tuft(Random& random, const Growth& growth) {
  const double sizeMm = growth.lengthMm * random.uniform(0.3, 0.65);
  const double heightMm = growth.heightMm * random.uniform(1.1, 2.8);
  Bunch bunch(6 + random.bits() % 11);
  for (Path& path : bunch) {
    path = walk(random, {sizeMm * random.uniform(0.7, 1.4), heightMm * random.uniform(0.5, 1.1),
                         headingOf(random, 0.5 * growth.combed), 1.7, random.uniform() < 0.55});
    const Direction knot = path[path.size() * 2 / 3];
    const double xMm = 0.6 * random.bell();
    shift(path, xMm - knot[0], 0.4 * random.bell() - knot[1]);
  }
  return bunch;
}

Bunch fringe(Random& random, const Growth& growth) {
  const double headingRad = kPi / 2 + 0.65 * random.bell();
  const double lengthMm = 0.75 + std::min(0.42 * random.exponential(), 2.4);
  Bunch bunch(1 + random.bits() % 6);
  for (Path& path : bunch) {
    path = walk(random,
                {lengthMm * random.uniform(0.6, 1.2), growth.heightMm * random.uniform(0.3, 1.0),
                 headingRad + 0.4 * random.bell(), 1.2, false});
    shift(path, 0.3 * random.bell(), 0);
  }
  return bunch;
}

Bunch lint(Random& random, const Growth& growth) {
  const bool isGrit = random.uniform() < 0.55;
  const double lengthMm =
      isGrit ? random.uniform(0.15, 0.5) : 1 + std::min(1.6 * random.exponential(), 7.0);
  Path path =
      walk(random, {lengthMm, 0.4 * growth.heightMm, random.uniform(0, 2 * kPi), 1.5, !isGrit});
  const double liftMm = random.uniform(-0.02, 0.2);
  for (Direction& point : path) point[2] += liftMm;
  return {path};
}

}  // namespace feltbake
