// The surface that the felt covers: a ball, a swatch or a mesh. Only the classes behind these
// interfaces know which kind it is. This file calls a swatch a "tile", after its mapping; the nap's
// repeating square is always "the nap tile".
//
// `Sites` holds kBatch surface points, and a `Batch` holds one float for each (`Batch3` holds
// three). `Uv` is any pair of doubles, so it also holds positions in millimetres.
#pragma once

#include <memory>
#include <optional>

#include "base/random.hpp"
#include "config/config.hpp"
#include "outputs/material.hpp"
#include "surface/sites.hpp"

namespace feltbake {

/// Converts between the texels of a map and points on the surface.
class TexelGrid {
 public:
  virtual ~TexelGrid() = default;

  /// Returns kBatch texels in row-major order, starting at index `first`. The map's last texel is
  /// repeated to fill the batch.
  [[nodiscard]] virtual Texels texels(std::size_t first) const = 0;
  /// Returns the position of each site in the map.
  [[nodiscard]] virtual MapPositions locate(const Sites& sites) const = 0;
  /// Returns the approximate side of the largest texel.
  [[nodiscard]] virtual double texelMm() const = 0;
};

/// Answers queries about the centrelines of a surface's seams.
class Seams {
 public:
  struct Nearest {
    Batch distanceMm;  ///< The distance to the centreline, positive to the left of `tangent`.
    /// The seam's tangent at its nearest point, parallel-transported to the site.
    Batch3 tangent;
  };

  virtual ~Seams() = default;

  [[nodiscard]] virtual Nearest find(const Sites& sites) const = 0;
  [[nodiscard]] virtual double lengthMm() const = 0;
  /// Returns points along the centreline, for the manifest.
  [[nodiscard]] virtual std::vector<Vector3d> centreline() const = 0;
  /// Returns a point `leftMm` to the left of the centreline. `randomBits` selects the position
  /// along the seam.
  [[nodiscard]] virtual Vector3d pointBesideMm(std::uint64_t randomBits, double leftMm) const = 0;
};

/// The position and orientation of one printed copy of a decal. Every field except `centreMm` is a
/// unit vector.
struct PrintFrame {
  Vector3d centreMm, normal, right, up;
};

/// A point and its tangent frame on the base surface, before any displacement.
struct SurfaceFrame {
  Vector3d positionMm, normal, east;
};

/// A flat piece of felt, over which the nap tile repeats.
struct Sheet {
  bool isFront;     ///< True for a tile or a ball's +Z panel; false for its -Z panel.
  Uv fromMm, toMm;  ///< The minimum and maximum corners of the sheet's bounding box.
};

/// The appearance that a model's own materials and shape give to a batch of sites. Colours are
/// linear.
struct ModelAppearance {
  Batch4 dye;        ///< The model's colour, premultiplied; felt.color shows where transparent.
  Batch bare;        ///< The fraction of the area that has no felt.
  Batch3 bareColor;  ///< The colour of the area that has no felt.
  Batch bareRoughness;
  Batch openness;  ///< The model's cosine-weighted sky visibility (ambient occlusion).
  Batch2 lay;      ///< The direction in which the nap is combed, as a unit (east, north).
};

/// The constant properties of a surface.
struct SurfaceProperties {
  Mapping mapping;
  std::string summary;  ///< A description for messages, such as "a ball of radius 33.4 mm".
  double sizeMm;        ///< A ball's diameter, a tile's side, or a model's longest side.
  double areaMm2;
  double maxSeamDistanceMm;  ///< An upper bound on the values in the `seamDistance` map.
  /// The width and height of the surface that the maps cover.
  std::array<double, 2> mapSizeMm;
  /// A ball's radius, or half a model's size. A tile has none.
  std::optional<double> radiusMm = {};
  /// The cosine and sine of the rotation of a ball's two felt panels about +Z.
  std::optional<std::array<float, 2>> panelTurn = {};
  /// The origin of the strands' and the exports' coordinates.
  Vector3d centreMm = Vector3d::Zero();
  double periodMm = 0;  ///< The period of the surface in x and y, or 0 if it does not repeat.
};

/// The UV layout of the user's images and of the exported textures. It can differ from the mapping
/// in which the maps were baked.
class Layout {
 public:
  Layout(Mapping layoutMapping, double rowMm) : mapping(layoutMapping), widthMm(rowMm) {}
  virtual ~Layout() = default;

  const Mapping mapping;
  const double widthMm;  ///< The length on the surface of the longest texel row.

  /// Returns the UV of site `i` in this layout.
  [[nodiscard]] virtual Uv uvAt(const Sites& sites, int i) const = 0;
  /// Returns the point and tangent frame at `uv`, in the exports' coordinates, whose origin is the
  /// centre of the surface.
  [[nodiscard]] virtual SurfaceFrame frameAt(const Uv& uv) const = 0;
  /// Converts a UV in this layout to the UV of the same point in the baked maps.
  [[nodiscard]] virtual Uv mapUvOf(const Uv& uv) const { return uv; }
  /// Returns the length of the row at `v`, as a fraction of the longest row. It is 0 at a pole.
  [[nodiscard]] virtual double rowLengthFraction(double /*v*/) const { return 1; }
};

/// Converts between the layout's UVs and the flat sheets of felt into which a surface unrolls.
class Sheets {
 public:
  virtual ~Sheets() = default;

  /// Returns every sheet: two for a ball, and one for a tile.
  [[nodiscard]] virtual std::vector<Sheet> all() const = 0;
  /// Returns the position on a sheet of the point whose UV in the Layout is `layoutUv`. `isFront`
  /// selects a ball's +Z panel (true) or its -Z panel (false).
  [[nodiscard]] virtual Uv sheetMmOf(const Uv& layoutUv, bool isFront) const = 0;
  /// Inverts sheetMmOf(). Returns nothing for a point beyond the sheet's edge.
  [[nodiscard]] virtual std::optional<Uv> layoutUvOf(const Uv& sheetMm, bool isFront) const = 0;
};

class Surface {
 public:
  explicit Surface(SurfaceProperties given) : facts(std::move(given)) {}
  virtual ~Surface() = default;

  const SurfaceProperties facts;  ///< The area, radius, period and other constants.

  /// Returns the texel grid of a map that is `width` texels wide.
  [[nodiscard]] virtual std::unique_ptr<TexelGrid> grid(int width) const = 0;
  [[nodiscard]] virtual const Layout& layout() const = 0;

  // The next three features are optional: only some kinds of surface have them.

  /// Returns null if the surface has no seams, or if it was opened from a finished bake, whose maps
  /// already hold the seams.
  [[nodiscard]] virtual const Seams* seams() const { return nullptr; }
  /// Returns null if the surface cannot be unrolled flat, as a model cannot.
  [[nodiscard]] virtual const Sheets* sheets() const { return nullptr; }
  /// Returns the model's own appearance at the sites, with its textures filtered to a footprint of
  /// `texelMm`. Returns nothing for a ball or a tile.
  [[nodiscard]] virtual std::optional<ModelAppearance> modelAppearance(const Sites& /*sites*/,
                                                                       double /*texelMm*/) const {
    return std::nullopt;
  }

  // The next two functions position decals.

  /// Returns the frame of each printed copy of the decal.
  [[nodiscard]] virtual std::vector<PrintFrame> placeDecal(const Decal& decal) const = 0;
  /// Returns the offset of site `i` from the print's centre, as (right, up), measured along the
  /// surface.
  [[nodiscard]] virtual Uv offsetInPrintMm(const PrintFrame& print, const Sites& sites,
                                           int i) const = 0;

  // The remaining functions position fibres.

  /// Returns a random point, distributed uniformly over the surface.
  [[nodiscard]] virtual Vector3d randomPointMm(Random& random) const = 0;
  /// Returns the nearest site to each of 1 to kBatch points. The last site is repeated to fill the
  /// batch.
  [[nodiscard]] virtual Sites sitesNear(std::span<const Vector3d> pointsMm) const = 0;
  /// Returns the point `heightMm` above the surface point that is nearest to `pointMm`.
  [[nodiscard]] virtual Vector3d pointAboveMm(const Vector3d& pointMm, double heightMm) const = 0;
};

/// Returns a flat square in the plane z = 0, from the origin to (size, size), with +Y at the top of
/// its maps.
std::unique_ptr<Surface> makeTile(double sizeMm);
/// Returns the surface on which to bake `config`. Throws if the config's seam does not fit on the
/// surface.
std::unique_ptr<Surface> makeSurface(const Config& config);
/// Returns the surface of a completed bake, from the constants in its manifest (`material`).
std::unique_ptr<Surface> makeSurface(Mapping mapping, const Material& material);

}  // namespace feltbake
