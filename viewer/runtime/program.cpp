#include "runtime/program.hpp"

#include "shading/shader_library.hpp"

namespace feltbake {
namespace {

/// Throws with the driver's log if a shader failed to compile, or a program failed to link.
void throwIfFailed(GLuint object, GLenum status, PFNGLGETSHADERIVPROC get,
                   PFNGLGETSHADERINFOLOGPROC getLog) {
  GLint succeeded = 0;
  get(object, status, &succeeded);
  if (succeeded != 0) return;
  std::array<char, 2048> log{};
  getLog(object, log.size(), nullptr, log.data());
  throw Error(ExitCode::noContext, fmt::format("this driver rejects a shader: {}", log.data()));
}

void compileAndAttach(GLuint program, GLenum stage, const std::string& source) {
  const GLuint shader = glCreateShader(stage);
  const char* text = source.c_str();
  glShaderSource(shader, 1, &text, nullptr);
  glCompileShader(shader);
  glAttachShader(program, shader);
  glDeleteShader(shader);  // OpenGL keeps the shader until the program is deleted.
  throwIfFailed(shader, GL_COMPILE_STATUS, glGetShaderiv, glGetShaderInfoLog);
}

}  // namespace

int textureUnitOf(std::string_view sampler) {
  // A sampler's unit is its index in this list. The empty name reserves the scratch unit.
  static_assert(kScratchTextureUnit == 0);
  static Names samplers = {"",           "uColorMap",   "uReliefMap",   "uSurfaceMap", "uGuideMap",
                           "uNapLayers", "uLoftMap",    "uDyeMap",      "uOrderMap",   "uPrintMap",
                           "uOwnMap",    "uOwnFillMap", "uEnvironment", "uShadowMap"};
  const auto unit = static_cast<int>(std::ranges::find(samplers, sampler) - samplers.begin());
  if (unit == std::ssize(samplers)) samplers.emplace_back(sampler);
  return unit;
}

Program::Program(std::string_view vertex, std::string_view fragment, const Names& defines)
    : name_(glCreateProgram()) {
  compileAndAttach(name_, GL_VERTEX_SHADER, expandShader(vertex, defines));
  compileAndAttach(name_, GL_FRAGMENT_SHADER, expandShader(fragment, defines));
  glLinkProgram(name_);
  throwIfFailed(name_, GL_LINK_STATUS, glGetProgramiv, glGetProgramInfoLog);
  use();
  findUniforms();
}

Program::~Program() {
  glDeleteProgram(name_);
}

void Program::use() const {
  glUseProgram(name_);
}

void Program::findUniforms() {
  GLint count = 0;
  glGetProgramiv(name_, GL_ACTIVE_UNIFORMS, &count);
  for (GLint i = 0; i < count; ++i) {
    std::array<char, 128> text{};
    GLint size = 0;
    GLenum type = 0;
    glGetActiveUniform(name_, i, text.size(), nullptr, &size, &type, text.data());
    // OpenGL reports an array as "name[0]".
    const std::string name = split(text.data(), '[')[0];
    const GLint location = glGetUniformLocation(name_, name.c_str());
    uniforms_[name] = {location, type};
    if (type == GL_SAMPLER_2D || type == GL_SAMPLER_2D_ARRAY || type == GL_SAMPLER_CUBE)
      glUniform1i(location, textureUnitOf(name));
  }
}

void Program::set(const std::string& name, std::span<const float> values) const {
  const auto found = uniforms_.find(name);
  if (found == uniforms_.end()) return;
  const auto [location, type] = found->second;
  const auto count = static_cast<GLsizei>(values.size());
  switch (type) {
    case GL_FLOAT_VEC2:
      return glUniform2fv(location, count / 2, values.data());
    case GL_FLOAT_VEC3:
      return glUniform3fv(location, count / 3, values.data());
    case GL_FLOAT_VEC4:
      return glUniform4fv(location, count / 4, values.data());
    case GL_FLOAT_MAT3:
      return glUniformMatrix3fv(location, count / 9, GL_FALSE, values.data());
    case GL_FLOAT_MAT4:
      return glUniformMatrix4fv(location, count / 16, GL_FALSE, values.data());
    default:
      return glUniform1fv(location, count, values.data());
  }
}

/// Compiles a variant on first use. `vertex` and `fragment` are the names of embedded shader files.
const Program& Programs::use(const std::string& vertex, const std::string& fragment,
                             const Names& defines) {
  const std::string key = fmt::format("{};{};{}", vertex, fragment, join(defines));
  const Program& program =
      compiled_.try_emplace(key, shaderFile(vertex), shaderFile(fragment), defines).first->second;
  program.use();
  return program;
}

}  // namespace feltbake
