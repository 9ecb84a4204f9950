// What the felt covers. The classes behind this interface are the only code that knows which.
#pragma once

#include <memory>
#include <optional>

#include "base/random.hpp"
#include "config/config.hpp"
#include "outputs/material.hpp"
#include "surface/sites.hpp"

namespace feltbake {

/// Where the texels of a map lie on the surface.
class TexelGrid {
 public:
  virtual ~TexelGrid() = default;

  /// kBatch texels in reading order from number `first`; past the last, it repeats.
  [[nodiscard]] virtual Texels texels(std::size_t first) const = 0;
  [[nodiscard]] virtual Spots locate(const Sites& sites) const = 0;
  /// The side of the largest texel, roughly.
  [[nodiscard]] virtual double texelMm() const = 0;
};

class Seams {
 public:
  struct Nearest {
    Batch distanceMm;  ///< to the centreline; positive on the tangent's left
    Batch3 tangent;    ///< of the seam there, carried to the site
  };

  virtual ~Seams() = default;

  [[nodiscard]] virtual Nearest find(const Sites& sites) const = 0;
  [[nodiscard]] virtual double lengthMm() const = 0;
  /// For the manifest.
  [[nodiscard]] virtual std::vector<Vector3d> centreline() const = 0;
  /// The point `leftMm` to the left of the centreline, at a place along it that `bits` picks.
  [[nodiscard]] virtual Vector3d pointBesideMm(std::uint64_t bits, double leftMm) const = 0;
};

/// Where one print of a decal lies. All are unit vectors but `centreMm`.
struct PrintFrame {
  Vector3d centreMm, normal, right, up;
};

/// A place on the nominal surface.
struct SurfaceFrame {
  Vector3d positionMm, normal, east;
};

/// A flat piece of felt, over which the nap tile repeats.
struct Sheet {
  bool isFront;
  Uv fromMm, toMm;  ///< a box that holds it
};

/// What a model itself brings to a batch of sites. Colours are linear.
struct OwnLook {
  Batch4 dye;  ///< premultiplied; clear where the felt keeps its colour
  Batch bare;  ///< the share that has no felt
  Batch3 bareColor;
  Batch bareRoughness;
  Batch openness;  ///< the share of the sky that its own hollows leave, cosine-weighted
  Batch2 lay;      ///< unit (east, north): the way that the nap is combed
};

/// What a surface is like, as plain values.
struct SurfaceFacts {
  Mapping mapping;
  std::string summary;  ///< in words: "a ball of radius 33.4 mm"
  double sizeMm;        ///< a ball's diameter, or a swatch's side
  double areaMm2;
  double seamReachMm;               ///< no value of `seamDistance` is larger
  std::array<double, 2> mapSizeMm;  ///< these three are the Material's
  std::optional<double> radiusMm = {};
  std::optional<std::array<float, 2>> panelTurn = {};
  Vector3d centreMm = Vector3d::Zero();  ///< strands, like the exports, are measured from here
  double periodMm = 0;  ///< how far it goes, in x and y, before it repeats; 0 if it does not
};

/// Users' images and the exports' textures share one layout, however the maps were baked.
class Layout {
 public:
  Layout(Mapping layoutMapping, double rowMm) : mapping(layoutMapping), widthMm(rowMm) {}
  virtual ~Layout() = default;

  const Mapping mapping;
  const double widthMm;  ///< of the surface that a row covers, at its widest

  [[nodiscard]] virtual Uv uvAt(const Sites& sites, int i) const = 0;
  /// In the exports' frame, which is centred on the surface.
  [[nodiscard]] virtual SurfaceFrame frameAt(const Uv& uv) const = 0;
  /// Where that place lies in the maps.
  [[nodiscard]] virtual Uv mapUvOf(const Uv& uv) const { return uv; }
  /// The length of the row at `v`, as a share of the widest. It is 0 at a pole.
  [[nodiscard]] virtual double rowShare(double /*v*/) const { return 1; }
};

/// The flat pieces that a surface unrolls into.
class Sheets {
 public:
  virtual ~Sheets() = default;

  [[nodiscard]] virtual std::vector<Sheet> all() const = 0;
  [[nodiscard]] virtual Uv sheetMmOf(const Uv& layoutUv, bool isFront) const = 0;
  /// Its inverse; nothing past the sheet's edge.
  [[nodiscard]] virtual std::optional<Uv> layoutUvOf(const Uv& sheetMm, bool isFront) const = 0;
};

class Surface {
 public:
  explicit Surface(SurfaceFacts given) : facts(std::move(given)) {}
  virtual ~Surface() = default;

  const SurfaceFacts facts;

  [[nodiscard]] virtual std::unique_ptr<TexelGrid> grid(int width) const = 0;
  [[nodiscard]] virtual const Layout& layout() const = 0;

  // What only some have.

  /// Null too if it was opened from a bake, whose maps hold them.
  [[nodiscard]] virtual const Seams* seams() const { return nullptr; }
  [[nodiscard]] virtual const Sheets* sheets() const { return nullptr; }
  /// Its images are filtered to `texelMm`.
  [[nodiscard]] virtual std::optional<OwnLook> ownLook(const Sites& /*sites*/,
                                                       double /*texelMm*/) const {
    return std::nullopt;
  }

  // For prints.

  [[nodiscard]] virtual std::vector<PrintFrame> placeDecal(const Decal& decal) const = 0;
  /// Rightward and upward from the print's centre, along the surface.
  [[nodiscard]] virtual Uv offsetInPrintMm(const PrintFrame& print, const Sites& sites,
                                           int i) const = 0;

  // For fibres.

  /// A point of the surface; all are as likely.
  [[nodiscard]] virtual Vector3d randomPointMm(Random& random) const = 0;
  /// The places nearest to 1 to kBatch points; the last fills the rest of the batch.
  [[nodiscard]] virtual Sites sitesNear(std::span<const Vector3d> pointsMm) const = 0;
  /// The point `heightMm` above the place nearest to `pointMm`.
  [[nodiscard]] virtual Vector3d standOffMm(const Vector3d& pointMm, double heightMm) const = 0;
};

/// A flat square in z = 0, from the origin to (size, size), with +Y at the top of its maps.
std::unique_ptr<Surface> makeTile(double sizeMm);
/// To bake on. Throws if the config's seam does not fit on it.
std::unique_ptr<Surface> makeSurface(const Config& config);
/// That of a finished bake.
std::unique_ptr<Surface> makeSurface(Mapping mapping, const Material& material);

}  // namespace feltbake
