// Owners of OpenGL ES objects. A context must be current for as long as any of them lives.
#pragma once

#include <glad/gles2.h>

#include <initializer_list>
#include <span>
#include <utility>

#include "runtime/size.hpp"
#include "texture/texture.hpp"

namespace feltbake {

class GlObject {
 public:
  GlObject() = default;
  /// For objects that come from a glGen* function and go with its glDelete*.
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
  std::size_t bytes = 0;

  void bind(int unit) const;
};

/// No shader reads this texture unit, so creating a texture on it unbinds none that is in use.
inline constexpr int kScratchTextureUnit = 0;

/// Filtered linearly, wrapping as `mapping` does, and left bound.
GlTexture createTexture(GLenum format, Size size, int layers, int levels, Mapping mapping);
GlTexture uploadTexture(const Texture& texture, Mapping mapping);
int largestTextureSide();

/// Linear light is drawn in half floats where the context can. Plain OpenGL ES 3.0 cannot, and
/// gets 8-bit sRGB, which clips at 1.
bool canDrawHalfFloats();
GLenum linearFormat();

/// A texture to draw into.
struct GlTarget {
  GlTarget() = default;
  GlTarget(GLenum format, Size targetSize, bool hasDepth, int layers = 1, int levels = 1);

  /// Binds it, and fits the viewport to it.
  void use(int layer = 0) const;

  [[nodiscard]] std::size_t bytes() const { return color.bytes + depth.bytes; }

  Size size;
  GlTexture color;
  GlTexture depth;
  GlObject framebuffer;
};

/// Triangles with interleaved attributes.
class GlMesh {
 public:
  GlMesh() = default;
  /// `widths` are the attributes' sizes in floats, for locations 0, 1, ...
  GlMesh(std::span<const float> vertices, std::initializer_list<int> widths,
         std::span<const GLuint> indices);
  /// Integers are read as fractions of their range.
  struct Attribute {
    int width;
    GLenum type;
    GLuint location = 0;  ///< 0 for the next
  };
  GlMesh(ByteView vertices, const std::vector<Attribute>& attributes,
         std::span<const GLuint> indices);

  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  /// Without indices.
  void drawStrip(std::size_t firstVertex, std::size_t vertexCount) const;
  void draw(int instances = 1) const;

 private:
  GlObject array_, vertices_, indices_;
  std::size_t indexCount_ = 0;
  std::size_t bytes_ = 0;
};

/// Sets how triangles are drawn, and puts OpenGL's defaults back when it goes.
class GlState {
 public:
  struct Switches {
    bool blends = false;  ///< premultiplied colour over what is there
    bool testsDepth = false;
    bool writesDepth = true;
    bool culls = false;
  };

  explicit GlState(const Switches& switches) { set(switches); }
  GlState(const GlState&) = delete;
  GlState& operator=(const GlState&) = delete;
  ~GlState() { set({}); }

 private:
  static void set(const Switches& switches);
};

/// Corners at (±1, ±1).
GlMesh makeQuad();
/// The same with its corners cut off: it still holds the unit circle, in a fifth fewer pixels.
GlMesh makeTrimmedQuad();

/// Throws if OpenGL has reported an error, such as running out of memory, while `doing` something.
void checkGl(const char* doing);

}  // namespace feltbake
