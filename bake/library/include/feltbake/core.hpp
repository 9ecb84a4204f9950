// feltbake::core bakes felt in memory. It opens no files, and its callers need only C++17.
// docs/bake-format.md defines the maps, coordinate frames and units.
//
// The nap is the dense, matted layer of fibres. The loft is the sparse, loose fibres above the nap.
// Strays are the few long fibres that stand clear of the felt.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#pragma GCC visibility push(default)
namespace feltbake::core {

/// Reports bad input. The message names the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An image with four floats for each pixel, top row first. Colours are linear and premultiplied.
struct Image {
  int width = 0;
  int height = 0;
  std::vector<float> rgba;
};

/// The formats whose names end in `f` hold half floats.
enum class Format { r8, r16f, rg16f, rgba8, rgba8Srgb };

/// A map's pixel format and size in texels. Only the nap tile has more than one layer.
struct Shape {
  Format format = Format::r8;
  int width = 0;
  int height = 0;
  int layers = 1;
};

struct Map {
  Shape shape;
  /// The mip levels, largest first. A level holds its layers in order, each with its top row first
  /// and no padding.
  std::vector<std::vector<std::uint8_t>> levels;
};

/// Whole rows of one map's largest mip level. `texels` is valid only during the call to onStrip.
struct Strip {
  std::string map;   ///< The map's name, from mapNames().
  Shape shape;       ///< The shape of the whole map, and not of this strip.
  int firstRow = 0;  ///< Rows are numbered continuously through all the layers.
  int rows = 0;
  const std::uint8_t* texels = nullptr;
  std::size_t bytes = 0;
};

/// One stray, as a polyline from its root to its tip.
struct Strand {
  int kind = 0;  ///< The kind of stray: 0 fuzz, 1 loop, 2 flyaway or 3 crossing.
  float widthMm = 0;
  std::array<float, 3> color{};  ///< The linear colour.
  std::vector<std::array<float, 3>> pointsMm;
};

/// The loose fibres above the nap, in the format of the loft file.
struct Loft {
  std::vector<std::uint8_t> pointCounts;  ///< The number of points in each fibre.
  std::vector<std::uint8_t> points;       ///< 24 bytes for each point, ready for a vertex buffer.
};

struct Request {
  /// The JSON text of a config. `extends` may name a preset, but not a file.
  std::string config = "{}";
  /// The images, keyed by the names that the config uses for them.
  std::map<std::string, Image> images;
  /// The maps to bake, as names from mapNames(). By default, every map is baked.
  std::optional<std::vector<std::string>> maps;
  bool mips = true;     ///< Whether to build each map's smaller mip levels.
  bool strands = true;  ///< Whether to bake the strays and the loft.
  /// The maximum number of threads; 0 means one for each core. It does not affect the result.
  int threads = 0;

  // The two callbacks may be called from any thread, but only one call runs at a time. An exception
  // that they throw ends the bake, and propagates out of bake().

  /// Receives the progress, from 0 to 1. Return false to cancel the bake.
  std::function<bool(double fraction)> onProgress;
  /// If this is set, it receives each map's rows from top to bottom, and Result::maps stays empty.
  std::function<void(const Strip&)> onStrip;
};

struct Result {
  std::map<std::string, Map> maps;
  std::vector<Strand> strays;
  Loft loft;
  /// The constants of the manifest's `material` and `materialExtras`. `heightRangeMm` is missing
  /// unless `height` was baked, and `napMeanLight` is missing unless `napLayers` was baked. The
  /// loft's constants are 0 unless `strands` or `loftCover` was requested.
  std::map<std::string, std::vector<float>> material;
};

/// Bakes `request`. Returns nullopt if the bake was cancelled, and throws Error on bad input.
/// Several bakes may run at once.
std::optional<Result> bake(const Request& request);

std::vector<std::string> mapNames();
std::string version();

}  // namespace feltbake::core
#pragma GCC visibility pop
