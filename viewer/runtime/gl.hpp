// RAII wrappers for OpenGL ES objects. A context must be current for as long as any of them exists.
#pragma once

#include <glad/gles2.h>

#include <initializer_list>
#include <span>
#include <utility>

#include "runtime/size.hpp"
#include "texture/texture.hpp"

namespace feltbake {

/// Owns the name of one OpenGL object.
class GlObject {
 public:
  GlObject() = default;
  /// Creates an object with a glGen* function. `destroy` is the matching glDelete* function.
  GlObject(PFNGLGENTEXTURESPROC generate, PFNGLDELETETEXTURESPROC destroy) : destroy_(destroy) {
    generate(1, &name_);
  }
  GlObject(GlObject&& other) noexcept { *this = std::move(other); }
  GlObject& operator=(GlObject&& other) noexcept {
    std::swap(name_, other.name_);
    std::swap(destroy_, other.destroy_);
    return *this;
  }
  ~GlObject() {
    if (name_ != 0) destroy_(1, &name_);
  }

  [[nodiscard]] GLuint name() const { return name_; }

 private:
  GLuint name_ = 0;
  PFNGLDELETETEXTURESPROC destroy_ = nullptr;
};

struct GlTexture {
  GlObject object;
  GLenum target = GL_TEXTURE_2D;
  std::size_t bytes = 0;  ///< The GPU memory that the texels take.

  void bind(int unit) const;
};

/// No shader reads this texture unit, so creating a texture on it unbinds none that is in use.
inline constexpr int kScratchTextureUnit = 0;

/// Allocates a linearly filtered texture with the wrap modes that `mapping` needs: a tile repeats
/// on both axes, an equirectangular map only along u, and an octahedral map on neither. The texture
/// is left bound to the scratch unit.
GlTexture createTexture(GLenum format, Size size, int layers, int levels, Mapping mapping);
/// Creates a texture in the same way, and fills all of its mip levels.
GlTexture uploadTexture(const Texture& texture, Mapping mapping);
/// Returns the driver's limit on the width and height of a texture.
int maxTextureSide();

/// Returns whether the context can render to half floats, which needs an extension in OpenGL ES
/// 3.0.
bool canDrawHalfFloats();
/// Returns the format of render targets that hold linear light: half floats if possible, and
/// otherwise 8-bit sRGB, which clips at 1.
GLenum linearFormat();

/// A framebuffer with a colour texture and an optional depth texture.
struct GlTarget {
  GlTarget() = default;
  GlTarget(GLenum format, Size targetSize, bool hasDepth, int layers = 1, int levels = 1);

  /// Binds the framebuffer, with `layer` attached if it is an array, and sets the viewport to cover
  /// it.
  void use(int layer = 0) const;

  [[nodiscard]] std::size_t bytes() const { return color.bytes + depth.bytes; }

  Size size;
  GlTexture color;
  GlTexture depth;
  GlObject framebuffer;
};

/// A triangle mesh on the GPU, with interleaved vertex attributes.
class GlMesh {
 public:
  GlMesh() = default;
  /// Uploads float attributes. `widths` lists their numbers of components, for locations 0, 1, ...
  GlMesh(std::span<const float> vertices, std::initializer_list<int> widths,
         std::span<const GLuint> indices);
  /// One vertex attribute. Integer types are normalised.
  struct Attribute {
    int width;  ///< The number of components.
    GLenum type;
    GLuint location = 0;  ///< The shader location, or 0 to follow the previous attribute.
  };
  GlMesh(ByteView vertices, const std::vector<Attribute>& attributes,
         std::span<const GLuint> indices);

  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  /// Draws a range of the vertices as a triangle strip, without using the indices.
  void drawStrip(std::size_t firstVertex, std::size_t vertexCount) const;
  void draw(int instances = 1) const;

 private:
  GlObject array_, vertices_, indices_;  ///< The vertex array and its two buffers.
  std::size_t indexCount_ = 0;
  std::size_t bytes_ = 0;
};

/// Sets the blend, depth and cull state for a scope. The destructor restores OpenGL's defaults.
class GlState {
 public:
  struct Switches {
    bool blends = false;  ///< Whether to blend, with premultiplied alpha.
    bool testsDepth = false;
    bool writesDepth = true;
    bool culls = false;  ///< Whether to cull back faces.
  };

  explicit GlState(const Switches& switches) { set(switches); }
  GlState(const GlState&) = delete;
  GlState& operator=(const GlState&) = delete;
  ~GlState() { set({}); }

 private:
  static void set(const Switches& switches);
};

/// Returns a quad with its corners at (±1, ±1).
GlMesh makeQuad();
/// Returns a regular polygon that encloses the unit circle. It covers a fifth fewer pixels than the
/// quad.
GlMesh makeDiscPolygon();

/// Throws if OpenGL has reported an error, such as running out of memory. `activity` completes the
/// message, as in "while loading a texture".
void checkGl(const char* activity);

}  // namespace feltbake
