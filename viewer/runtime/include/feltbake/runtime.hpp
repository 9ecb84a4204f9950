// feltbake::runtime draws a bake in the caller's OpenGL ES 3.0 context, with the caller's camera
// and lights. The header needs only C++17. docs/runtime.md is the manual.
//
// Lengths are in metres, +Y is up, colours are linear RGB, and matrices are column-major.
//
// A bake is the set of maps and fibres that the baker writes. A swatch is a flat piece of felt that
// tiles. The nap is the felt's dense layer of matted fibres. The loft is the sparse layer of loose
// fibres that stands over the felt. Strays are the few long fibres that stick out or cross the
// seam. The finish is the colours, wear, dirt and water on the felt; a live finish is applied by
// the shaders, so it can change without a new bake.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#pragma GCC visibility push(default)
namespace feltbake::runtime {

using Vector3 = std::array<float, 3>;
using Matrix4 = std::array<float, 16>;

inline constexpr Matrix4 kIdentity = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};

/// Every failure is reported with this exception. Its text names the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Looks up an OpenGL function by name, as glfwGetProcAddress() and eglGetProcAddress() do.
using GlFunction = void (*)();
using GlLoader = GlFunction (*)(const char* name);

struct Camera {
  Matrix4 viewFromWorld = kIdentity;  ///< A rotation and a translation. The view looks along -Z.
  Matrix4 clipFromView = kIdentity;   ///< A perspective or orthographic projection.
};

struct Light {
  /// The direction toward a distant light, or the position of a point light.
  Vector3 position = {0, 0, 1};
  /// The irradiance on a surface that faces the light. For a point light, it is measured at 1 m.
  Vector3 irradiance = {1, 1, 1};
  bool isPoint = false;
  float angularRadiusRad = 0;  ///< A larger light gives softer highlights and shadows.
};

struct Lighting {
  /// The four lights that are strongest at the object are used. The strongest casts shadows.
  std::vector<Light> lights;
  Vector3 skyRadiance = {0, 0, 0};     ///< The ambient light from above the horizon.
  Vector3 groundRadiance = {0, 0, 0};  ///< The ambient light from below the horizon.
};

/// `standard` is meant for games and phones. `high` also draws the loose fibres one by one.
enum class Quality : std::uint8_t { standard, high };

/// One appearance of the felt in a frame.
struct Instance {
  Matrix4 worldFromObject = kIdentity;  ///< A rotation, a translation and a uniform scale.
  Quality quality = Quality::standard;
  /// A ball's angular velocity, in radians per second. It blurs the ball, and does not rotate it.
  Vector3 angularVelocity = {0, 0, 0};
  float shutterSeconds = 1.0F / 120;  ///< The exposure time, which sets the length of that blur.
};

enum class Technique : std::uint8_t {
  impostor,  ///< A distant ball, as a textured sphere.
  march,     ///< A near ball, by marching rays through its nap.
  shells,    ///< A swatch or a model, on its mesh.
};

/// The level of detail that draw() chose from the object's size on screen.
struct LevelOfDetail {
  Technique technique = Technique::impostor;
  int napLayers = 0;  ///< The number of the nap's texture layers that were drawn above its base.
  bool hasStrays = false;
  bool hasLoftFibres = false;  ///< Whether the loft was drawn fibre by fibre.
};

/// A `live` finish can change from frame to frame. It takes a little more time and memory.
enum class Finish : std::uint8_t { baked, live };

/// A baked ball, swatch or model on the GPU. The context in which it was made must be current for
/// every call, including the destructor. Each call restores all of the OpenGL state that it
/// changes.
class Felt {
 public:
  /// Loads a bake from its folder or its manifest.
  Felt(const std::filesystem::path& bake, GlLoader loader, Finish finish = Finish::baked);
  Felt(Felt&& other) noexcept;
  Felt& operator=(Felt&& other) noexcept;
  ~Felt();

  /// Returns a ball's radius, or half of the longest side of a swatch or a model.
  [[nodiscard]] float radius() const;

  /// Sets a live finish for the draws that follow, without compiling or uploading anything. Keys
  /// and values are those of a config, such as {"felt.color", "pink"} or {"wear.amount", "0.3"}.
  /// Keys that are left out return to their baked values. If it throws, the finish is unchanged.
  void setFinish(const std::map<std::string, std::string>& values);

  /// Draws into the current framebuffer and viewport, testing and writing depth. The output is
  /// linear radiance, so the target should be floating-point or sRGB. The loose fibres are blended,
  /// so draw after opaque objects, and from back to front.
  LevelOfDetail draw(const Instance& instance, const Camera& camera, const Lighting& lighting);

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace feltbake::runtime
#pragma GCC visibility pop
