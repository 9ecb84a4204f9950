// feltbake::core bakes felt in memory. It opens no file, and needs only C++17 of its callers.
// Maps, frames and units are those of docs/bake-format.md.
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

/// Bad input. Its text names the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Four floats a pixel, top row first. Colour is linear, and premultiplied by alpha.
struct Image {
  int width = 0;
  int height = 0;
  std::vector<float> rgba;
};

/// The `f` formats hold half floats.
enum class Format { r8, r16f, rg16f, rgba8, rgba8Srgb };

struct Shape {
  Format format = Format::r8;
  int width = 0;
  int height = 0;
  int layers = 1;
};

struct Map {
  Shape shape;
  /// Largest first; in a level, layer by layer, top row first, with no padding.
  std::vector<std::vector<std::uint8_t>> levels;
};

/// Whole rows of one map's largest level. `texels` lasts only for the call that it is passed to.
struct Strip {
  std::string map;
  Shape shape;
  int firstRow = 0;  ///< counted on through the layers
  int rows = 0;
  const std::uint8_t* texels = nullptr;
  std::size_t bytes = 0;
};

struct Strand {
  int kind = 0;  ///< as in the strand file
  float widthMm = 0;
  std::array<float, 3> color{};  ///< linear
  std::vector<std::array<float, 3>> pointsMm;
};

/// The fibres over the nap, as the loft file holds them.
struct Loft {
  std::vector<std::uint8_t> pointCounts;  ///< of each fibre
  std::vector<std::uint8_t> points;       ///< 24 bytes each, ready for a vertex buffer
};

struct Request {
  /// JSON, as in a config file. `extends` may name a preset, but no file.
  std::string config = "{}";
  /// By the names that the config uses for them.
  std::map<std::string, Image> images;
  /// Names from mapNames(); without a list, all of them.
  std::optional<std::vector<std::string>> maps;
  bool mips = true;
  bool strands = true;  ///< the strays and the loft
  /// At most so many; 0 is one a core. The result does not depend on it.
  int threads = 0;

  // These are called from any thread, one at a time. What they throw ends the bake and is passed
  // on.

  /// From 0 to 1. Return false to cancel.
  std::function<bool(double share)> onProgress;
  /// If set, each map comes here in order from its top, and none is kept.
  std::function<void(const Strip&)> onStrip;
};

struct Result {
  std::map<std::string, Map> maps;
  std::vector<Strand> strays;
  Loft loft;
  /// The manifest's `material` and `materialExtras`. `heightRangeMm` is measured from `height`,
  /// and `napMeanLight` from `napLayers`; each is missing if its map was not asked for. The
  /// loft's are 0 with neither `strands` nor `loftCover`.
  std::map<std::string, std::vector<float>> material;
};

/// Nothing if it was cancelled. Throws Error. Several bakes may run at once.
std::optional<Result> bake(const Request& request);

std::vector<std::string> mapNames();
std::string version();

}  // namespace feltbake::core
#pragma GCC visibility pop
