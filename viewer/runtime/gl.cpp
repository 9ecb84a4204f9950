#include "runtime/gl.hpp"

#include <cmath>

#include "base/portable_math.hpp"

namespace feltbake {
namespace {

struct GlFormat {
  // These are OpenGL's internalformat, format and type arguments.
  GLenum internal, layout, type;
};

GlFormat glFormatOf(PixelFormat format) {
  // The rows are in the order of PixelFormat.
  constexpr std::array<GlFormat, 5> kFormats = {{{GL_R8, GL_RED, GL_UNSIGNED_BYTE},
                                                 {GL_R16F, GL_RED, GL_HALF_FLOAT},
                                                 {GL_RG16F, GL_RG, GL_HALF_FLOAT},
                                                 {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE},
                                                 {GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE}}};
  return kFormats[static_cast<std::size_t>(format)];
}

/// Converts an offset into a buffer to the pointer that OpenGL expects.
const void* bufferOffset(std::size_t bytes) {
  return reinterpret_cast<const void*>(bytes);  // NOLINT(performance-no-int-to-ptr)
}

std::vector<GlMesh::Attribute> floatAttributes(std::initializer_list<int> widths) {
  std::vector<GlMesh::Attribute> attributes;
  for (const int width : widths) attributes.push_back({width, GL_FLOAT});
  return attributes;
}

}  // namespace

void GlTexture::bind(int unit) const {
  glActiveTexture(GL_TEXTURE0 + unit);
  glBindTexture(target, object.name());
}

GlTexture createTexture(GLenum format, Size size, int layers, int levels, Mapping mapping) {
  GlTexture texture{{glGenTextures, glDeleteTextures},
                    layers > 1 ? GLenum{GL_TEXTURE_2D_ARRAY} : GL_TEXTURE_2D};
  const GLenum target = texture.target;
  texture.bind(kScratchTextureUnit);
  if (layers > 1) {
    glTexStorage3D(target, levels, format, size.width, size.height, layers);
  } else {
    glTexStorage2D(target, levels, format, size.width, size.height);
  }
  glTexParameteri(target, GL_TEXTURE_MIN_FILTER, levels > 1 ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
  glTexParameteri(target, GL_TEXTURE_WRAP_S,
                  wrapsHorizontally(mapping) ? GL_REPEAT : GL_CLAMP_TO_EDGE);
  glTexParameteri(target, GL_TEXTURE_WRAP_T,
                  mapping == Mapping::tile ? GL_REPEAT : GL_CLAMP_TO_EDGE);
  checkGl("making a texture");
  return texture;
}

GlTexture uploadTexture(const Texture& texture, Mapping mapping) {
  const auto [internal, layout, type] = glFormatOf(texture.shape.format);
  const auto levels = static_cast<int>(texture.levels.size());
  GlTexture result = createTexture(internal, {texture.shape.width, texture.shape.height},
                                   texture.shape.layers, levels, mapping);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  for (int level = 0; level < levels; ++level) {
    const TextureShape shape = texture.shape.atLevel(level);
    const void* texels = texture.levels[level].data();
    if (shape.layers > 1) {
      glTexSubImage3D(result.target, level, 0, 0, 0, shape.width, shape.height, shape.layers,
                      layout, type, texels);
    } else {
      glTexSubImage2D(result.target, level, 0, 0, shape.width, shape.height, layout, type, texels);
    }
    result.bytes += shape.bytes();
  }
  checkGl("loading a texture");
  return result;
}

int maxTextureSide() {
  GLint side = 0;
  glGetIntegerv(GL_MAX_TEXTURE_SIZE, &side);
  return side;
}

bool canDrawHalfFloats() {
  // Desktop OpenGL has float targets in its core, and so does not list these extensions.
  const std::string_view version = reinterpret_cast<const char*>(glGetString(GL_VERSION));
  return !version.starts_with("OpenGL ES") || GLAD_GL_EXT_color_buffer_float != 0 ||
         GLAD_GL_EXT_color_buffer_half_float != 0;
}

/// Returns the format of render targets that hold linear light.
GLenum linearFormat() {
  return canDrawHalfFloats() ? GL_RGBA16F : GL_SRGB8_ALPHA8;
}

GlTarget::GlTarget(GLenum format, Size targetSize, bool hasDepth, int layers, int levels)
    : size(targetSize), framebuffer(glGenFramebuffers, glDeleteFramebuffers) {
  if (std::max(size.width, size.height) > maxTextureSide()) {
    throw inputError("an image of {}x{} is past this driver's limit of {} pixels per side",
                     size.width, size.height, maxTextureSide());
  }
  // The octahedral mapping is chosen only because it clamps on both axes.
  color = createTexture(format, size, layers, levels, Mapping::octahedral);
  const std::size_t pixels = static_cast<std::size_t>(size.width) * size.height;
  // A pixel takes 8 bytes in half floats, and 4 in every other format that is used.
  color.bytes = pixels * layers * (format == GL_RGBA16F ? 8 : 4);
  if (levels > 1) color.bytes += color.bytes / 3;  // A mip chain adds a third.
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer.name());
  if (layers == 1)
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, color.object.name(),
                           0);
  if (hasDepth) {
    depth =
        createTexture(GL_DEPTH_COMPONENT24, size, /*layers=*/1, /*levels=*/1, Mapping::octahedral);
    // OpenGL ES 3.0 cannot filter a depth texture.
    for (const GLenum filter : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER})
      glTexParameteri(GL_TEXTURE_2D, filter, GL_NEAREST);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, depth.object.name(),
                           0);
    depth.bytes = 4 * pixels;
  }
  use();
  checkGl("making a framebuffer");
  if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
    throw ioError("this driver cannot render an image of {}x{}", size.width, size.height);
  }
}

/// Binds the framebuffer, and sets the viewport to cover it.
void GlTarget::use(int layer) const {
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer.name());
  if (color.target == GL_TEXTURE_2D_ARRAY) {
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, color.object.name(), 0, layer);
  }
  glViewport(0, 0, size.width, size.height);
}

GlMesh::GlMesh(std::span<const float> vertices, std::initializer_list<int> widths,
               std::span<const GLuint> indices)
    : GlMesh({reinterpret_cast<const std::uint8_t*>(vertices.data()), vertices.size_bytes()},
             floatAttributes(widths), indices) {}

GlMesh::GlMesh(ByteView vertices, const std::vector<Attribute>& attributes,
               std::span<const GLuint> indices)
    : array_(glGenVertexArrays, glDeleteVertexArrays),
      vertices_(glGenBuffers, glDeleteBuffers),
      indices_(glGenBuffers, glDeleteBuffers),
      indexCount_(indices.size()),
      bytes_(vertices.size() + indices.size_bytes()) {
  glBindVertexArray(array_.name());
  glBindBuffer(GL_ARRAY_BUFFER, vertices_.name());
  glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(vertices.size_bytes()), vertices.data(),
               GL_STATIC_DRAW);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices_.name());
  glBufferData(GL_ELEMENT_ARRAY_BUFFER, static_cast<GLsizeiptr>(indices.size_bytes()),
               indices.data(), GL_STATIC_DRAW);
  // Returns an attribute's size in bytes. Its `width` is its number of components.
  const auto sizeOf = [](const Attribute& a) {
    return a.width * (a.type == GL_FLOAT ? 4 : a.type == GL_UNSIGNED_SHORT ? 2 : 1);
  };
  GLsizei stride = 0;
  for (const Attribute& attribute : attributes) stride += sizeOf(attribute);
  GLuint location = 0;
  std::size_t offset = 0;
  for (const Attribute& attribute : attributes) {
    if (attribute.location > 0) location = attribute.location;
    glEnableVertexAttribArray(location);
    glVertexAttribPointer(location++, attribute.width, attribute.type,
                          attribute.type == GL_FLOAT ? GL_FALSE : GL_TRUE, stride,
                          bufferOffset(offset));
    offset += sizeOf(attribute);
  }
  checkGl("loading a mesh");
}

void GlMesh::draw(int instances) const {
  glBindVertexArray(array_.name());
  glDrawElementsInstanced(GL_TRIANGLES, static_cast<GLsizei>(indexCount_), GL_UNSIGNED_INT, nullptr,
                          instances);
}

void GlMesh::drawStrip(std::size_t firstVertex, std::size_t vertexCount) const {
  glBindVertexArray(array_.name());
  glDrawArrays(GL_TRIANGLE_STRIP, static_cast<GLint>(firstVertex),
               static_cast<GLsizei>(vertexCount));
}

void GlState::set(const Switches& switches) {
  (switches.blends ? glEnable : glDisable)(GL_BLEND);
  (switches.testsDepth ? glEnable : glDisable)(GL_DEPTH_TEST);
  (switches.culls ? glEnable : glDisable)(GL_CULL_FACE);
  glDepthMask(switches.writesDepth ? GL_TRUE : GL_FALSE);
  glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
}

GlMesh makeQuad() {
  constexpr std::array<float, 8> kCorners = {-1, -1, 1, -1, 1, 1, -1, 1};
  constexpr std::array<GLuint, 6> kIndices = {0, 1, 2, 0, 2, 3};
  return {kCorners, /*widths=*/{2}, kIndices};
}

/// Returns a regular polygon that encloses the unit circle.
GlMesh makeDiscPolygon() {
  constexpr GLuint kSides = 16;
  constexpr double kStepRad = 2 * kPi / kSides;
  std::vector<float> corners;
  for (GLuint i = 0; i < kSides; ++i) {
    for (const double value : {std::cos((i + 0.5) * kStepRad), std::sin((i + 0.5) * kStepRad)})
      corners.push_back(static_cast<float>(value / std::cos(kStepRad / 2)));
  }
  // Triangulating from the rim inward minimises the total length of the edges. That is faster,
  // because the pixels along an edge are shaded twice.
  std::vector<GLuint> indices;
  for (GLuint step = 1; step < kSides / 2; step *= 2) {
    for (GLuint i = 0; i < kSides; i += 2 * step)
      indices.insert(indices.end(), {i, i + step, (i + 2 * step) % kSides});
  }
  return {corners, /*widths=*/{2}, indices};
}

void checkGl(const char* activity) {
  const GLenum error = glGetError();
  if (error == GL_OUT_OF_MEMORY) throw ioError("out of graphics memory while {}", activity);
  if (error != GL_NO_ERROR) throw ioError("OpenGL error {:#x} while {}", error, activity);
}

}  // namespace feltbake
