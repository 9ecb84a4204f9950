// Compiles shader programs, caches their variants, and sets their uniforms by name.
#pragma once

#include <Eigen/Core>
#include <map>

#include "base/text.hpp"
#include "runtime/gl.hpp"

namespace feltbake {

/// The felt's samplers use the texture units below this, and so does createTexture().
inline constexpr int kRuntimeTextureUnits = 14;

/// Returns the texture unit of a sampler uniform. A sampler that is not one of the felt's gets the
/// next free unit when it is first named.
int textureUnitOf(std::string_view sampler);

class Program {
 public:
  /// Compiles and links two GLSL sources, which may #include files of the shader library.
  Program(std::string_view vertex, std::string_view fragment, const Names& defines);
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  ~Program();

  void use() const;

  /// Sets a float uniform of any shape, or an array of them. The program must be in use. A
  /// uniform that the compiler has dropped is ignored.
  void set(const std::string& name, std::span<const float> values) const;
  void set(const std::string& name, std::initializer_list<float> values) const {
    set(name, std::span(values.begin(), values.size()));
  }
  template <int Rows, int Columns>
  void set(const std::string& name, const Eigen::Matrix<float, Rows, Columns>& matrix) const {
    set(name, std::span(matrix.data(), matrix.size()));
  }

 private:
  struct Uniform {
    GLint location;
    GLenum type;
  };

  void findUniforms();

  GLuint name_;  ///< OpenGL's handle for the program.
  std::map<std::string, Uniform> uniforms_;
};

/// Compiles each variant of the library's shaders when it is first asked for.
class Programs {
 public:
  /// Makes a program current and returns it. `vertex` and `fragment` name files in shaders/.
  const Program& use(const std::string& vertex, const std::string& fragment, const Names& defines);
  void clear() { compiled_.clear(); }

 private:
  std::map<std::string, Program> compiled_;
};

}  // namespace feltbake
