// The Surface for a ball: a sphere at the origin, covered by two panels of felt.
//
// `facts` is the SurfaceProperties that the base class holds. `facts.mapping` is the mapping of the
// baked maps, whereas plain `mapping` is that of the Layout (the user's images and the exports),
// which is always equirectangular. `Uv` is any pair of doubles. A PrintFrame positions one copy of
// a decal.
#include "surface/ball/panels.hpp"
#include "surface/ball/seam_curve.hpp"
#include "surface/kinds.hpp"

namespace feltbake {
namespace {

SurfaceProperties propertiesOf(Mapping mapping, double radiusMm, const Panels& panels) {
  return {.mapping = mapping,
          .summary = fmt::format("a ball of radius {} mm", static_cast<float>(radiusMm)),
          .sizeMm = 2 * radiusMm,
          .areaMm2 = 4 * kPi * radiusMm * radiusMm,
          // Three radii are a loose upper bound on the distance to the seam.
          .maxSeamDistanceMm = std::ceil(3 * radiusMm),
          .mapSizeMm = {2 * kPi * radiusMm, kPi * radiusMm},
          .radiusMm = radiusMm,
          .panelTurn = panels.rotationCosSin()};
}

class Ball : public Surface, Layout, Sheets {
 public:
  Ball(Mapping maps, double radiusMm, double panelRotationRad, std::unique_ptr<Seams> seams)
      : Surface(propertiesOf(maps, radiusMm, Panels(panelRotationRad))),
        Layout(Mapping::equirect, 2 * kPi * radiusMm),
        radiusMm_(radiusMm),
        panels_(panelRotationRad),
        seams_(std::move(seams)) {}

  [[nodiscard]] std::unique_ptr<TexelGrid> grid(int width) const override {
    return makeBallGrid(facts.mapping, radiusMm_, width);
  }
  [[nodiscard]] const Seams* seams() const override { return seams_.get(); }
  [[nodiscard]] const Layout& layout() const override { return *this; }
  [[nodiscard]] const Sheets* sheets() const override { return this; }

  [[nodiscard]] Uv uvAt(const Sites& sites, int i) const override {
    return uvOf(Mapping::equirect, sites.normalAt(i));
  }
  [[nodiscard]] Uv mapUvOf(const Uv& uv) const override {
    return facts.mapping == mapping ? uv : uvOf(facts.mapping, directionAt(mapping, uv));
  }
  [[nodiscard]] SurfaceFrame frameAt(const Uv& uv) const override {
    const Vector3d normal = directionAt(Mapping::equirect, uv);
    const auto azimuth = portable::sinCos(2 * kPi * uv[0]);
    return {normal * radiusMm_, normal, {azimuth.sin, 0, azimuth.cos}};
  }
  [[nodiscard]] double rowLengthFraction(double v) const override {
    return v <= 0 || v >= 1 ? 0 : portable::sinCos(kPi * v).sin;
  }

  [[nodiscard]] std::vector<PrintFrame> placeDecal(const Decal& decal) const override {
    const auto angle = portable::sinCos(decal.angleDeg * kRadiansPerDegree);
    Eigen::Matrix3d frame{{angle.cos, -angle.sin, 0}, {angle.sin, angle.cos, 0}, {0, 0, 1}};
    const Vector3d offset(decal.xMm, decal.yMm, 0);
    if (offset.norm() > 0) {
      // Rotate the frame from +Z to the decal's position, along a great circle.
      const auto halfAngle = portable::sinCos(offset.norm() / radiusMm_ / 2);
      const Vector3d axis = Vector3d::UnitZ().cross(offset).normalized() * halfAngle.sin;
      frame = Eigen::Quaterniond(halfAngle.cos, axis.x(), axis.y(), axis.z()).toRotationMatrix() *
              frame;
    }
    const PrintFrame front{frame.col(2) * radiusMm_, frame.col(2), frame.col(0), frame.col(1)};
    std::vector<PrintFrame> prints;
    if (decal.panel != PanelChoice::back) prints.push_back(front);
    if (decal.panel != PanelChoice::front) {
      // swap() is the 180° rotation that carries the front panel onto the back one.
      prints.push_back({panels_.swap(front.centreMm), panels_.swap(front.normal),
                        panels_.swap(front.right), panels_.swap(front.up)});
    }
    return prints;
  }

  /// Uses the azimuthal equidistant projection, which preserves distances from the print's centre.
  [[nodiscard]] Uv offsetInPrintMm(const PrintFrame& print, const Sites& sites,
                                   int i) const override {
    const Vector3d normal = sites.normalAt(i);
    // The tiny offset avoids a division by zero at the print's centre and at its antipode.
    const double x = dot(normal, print.right) + 1e-12;
    const double y = dot(normal, print.up);
    const double sine = std::sqrt(x * x + y * y);
    const double scale = radiusMm_ * portable::atan2(sine, dot(normal, print.normal)) / sine;
    return {x * scale, y * scale};
  }

  [[nodiscard]] Vector3d randomPointMm(Random& random) const override {
    const double z = random.uniform(-1, 1);
    const auto azimuth = portable::sinCos(random.uniform(0, 2 * kPi));
    const double ringRadius = std::sqrt(1 - z * z);
    return Vector3d(ringRadius * azimuth.cos, ringRadius * azimuth.sin, z) * radiusMm_;
  }

  [[nodiscard]] Sites sitesNear(std::span<const Vector3d> pointsMm) const override {
    Sites sites;
    for (std::size_t i = 0; i < kBatch; ++i) {
      const Vector3d normal = pointsMm[std::min(i, pointsMm.size() - 1)].normalized();
      for (int c = 0; c < 3; ++c) sites.normal[c][i] = static_cast<float>(normal[c]);
    }
    placeOnBall(sites, radiusMm_);
    return sites;
  }

  [[nodiscard]] Vector3d pointAboveMm(const Vector3d& pointMm, double heightMm) const override {
    return pointMm.normalized() * (radiusMm_ + heightMm);
  }

  /// Returns the bounds of both panels, each laid out flat by a Mercator projection.
  [[nodiscard]] std::vector<Sheet> all() const override {
    // This is half the size of a sheet's bounding box, in ball radii. No panel extends further
    // toward the poles of its projection.
    constexpr Uv kHalfExtent = {kPanelScale * kPi, 1.6};
    std::vector<Sheet> panelSheets;
    for (const bool isFront : {true, false}) {
      const Uv middle = panels_.sheetOf({0, 0, isFront ? 1.0 : -1.0}, isFront);
      const auto corner = [&](double sign) {
        return Uv{(middle[0] + sign * kHalfExtent[0]) * radiusMm_,
                  (middle[1] + sign * kHalfExtent[1]) * radiusMm_};
      };
      panelSheets.push_back({isFront, corner(-1), corner(1)});
    }
    return panelSheets;
  }

  [[nodiscard]] Uv sheetMmOf(const Uv& uv, bool isFront) const override {
    const Uv sheet = panels_.sheetOf(directionAt(Mapping::equirect, uv), isFront);
    return {sheet[0] * radiusMm_, sheet[1] * radiusMm_};
  }

  [[nodiscard]] std::optional<Uv> layoutUvOf(const Uv& sheetMm, bool isFront) const override {
    const Uv sheet = {sheetMm[0] / radiusMm_, sheetMm[1] / radiusMm_};
    const Vector3d direction = panels_.directionOf(sheet, isFront);
    // Beyond the sheet's edge the longitude wraps around, so the round trip lands far away.
    const bool hasWrapped = std::abs(panels_.sheetOf(direction, isFront)[0] - sheet[0]) > 1;
    return hasWrapped ? std::nullopt : std::optional(uvOf(Mapping::equirect, direction));
  }

 private:
  double radiusMm_;
  Panels panels_;
  std::unique_ptr<Seams> seams_;
};

}  // namespace

std::unique_ptr<Surface> makeBall(const Config& config) {
  return std::make_unique<Ball>(config.mapping, config.ballRadiusMm,
                                SeamCurve(config.seam).panelRotationRad(),
                                makeBallSeams(config.seam, config.ballRadiusMm));
}

std::unique_ptr<Surface> makeBall(Mapping mapping, const Material& material) {
  // `panelTurn` is the cosine and sine of the panels' rotation about +Z.
  return std::make_unique<Ball>(mapping, material.radiusMm,
                                portable::atan2(material.panelTurn[1], material.panelTurn[0]),
                                /*seams=*/nullptr);
}

void placeOnBall(Sites& sites, double radiusMm) {
  auto& [positionMm, normal, east, north, triangle, weights, rowStepMm] = sites;
  const auto radius = static_cast<float>(radiusMm);
  for (int i = 0; i < kBatch; ++i) {
    const float x = normal[0][i];
    const float y = normal[1][i];
    const float z = normal[2][i] + 1e-15F;  // The offset keeps `east` defined at the poles.
    const float ringRadius = std::sqrt(x * x + z * z);
    east[0][i] = z / ringRadius;
    east[1][i] = 0;
    east[2][i] = -x / ringRadius;
    north[0][i] = y * east[2][i];
    north[1][i] = ringRadius;
    north[2][i] = -y * east[0][i];
    for (int c = 0; c < 3; ++c) positionMm[c][i] = normal[c][i] * radius;
  }
}

}  // namespace feltbake
