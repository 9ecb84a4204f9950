#include "runtime/saved_gl_state.hpp"

#include "runtime/program.hpp"

namespace feltbake {
namespace {

GLint getInteger(GLenum name) {
  GLint value = 0;
  glGetIntegerv(name, &value);
  return value;
}

void setEnabled(GLenum capability, GLboolean isEnabled) {
  (isEnabled == GL_TRUE ? glEnable : glDisable)(capability);
}

}  // namespace

RenderTarget RenderTarget::current() {
  RenderTarget target{getInteger(GL_DRAW_FRAMEBUFFER_BINDING),
                      getInteger(GL_READ_FRAMEBUFFER_BINDING)};
  glGetIntegerv(GL_VIEWPORT, target.viewport.data());
  std::ranges::transform(kTests, target.isTestEnabled.begin(), glIsEnabled);
  return target;
}

void RenderTarget::bind() const {
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, drawFramebuffer);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, readFramebuffer);
  glViewport(viewport[0], viewport[1], viewport[2], viewport[3]);
  for (std::size_t i = 0; i < kTests.size(); ++i) setEnabled(kTests[i], isTestEnabled[i]);
}

SavedGlState::SavedGlState() {
  saveBindings();
  saveTextureUnits();
  savePixelUnpacking();
  saveRasterState();
}

SavedGlState::~SavedGlState() {
  for (; !restorers_.empty(); restorers_.pop_back()) restorers_.back()();
}

void SavedGlState::saveBindings() {
  restorers_.emplace_back([target = RenderTarget::current(),
                           program = getInteger(GL_CURRENT_PROGRAM),
                           vertexArray = getInteger(GL_VERTEX_ARRAY_BINDING),
                           arrayBuffer = getInteger(GL_ARRAY_BUFFER_BINDING)] {
    target.bind();
    // A program that was flagged for deletion ceased to exist when it stopped being current.
    glUseProgram(glIsProgram(program) == GL_TRUE ? program : 0);
    glBindVertexArray(vertexArray);
    glBindBuffer(GL_ARRAY_BUFFER, arrayBuffer);
  });
}

void SavedGlState::saveTextureUnits() {
  restorers_.emplace_back([unit = getInteger(GL_ACTIVE_TEXTURE)] { glActiveTexture(unit); });
  for (int unit = 0; unit < kRuntimeTextureUnits; ++unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    restorers_.emplace_back([unit, texture = getInteger(GL_TEXTURE_BINDING_2D),
                             array = getInteger(GL_TEXTURE_BINDING_2D_ARRAY),
                             sampler = getInteger(GL_SAMPLER_BINDING)] {
      glActiveTexture(GL_TEXTURE0 + unit);
      glBindTexture(GL_TEXTURE_2D, texture);
      glBindTexture(GL_TEXTURE_2D_ARRAY, array);
      glBindSampler(unit, sampler);
    });
    glBindSampler(unit, 0);  // A sampler object would override the textures' own filters.
  }
}

void SavedGlState::savePixelUnpacking() {
  restorers_.emplace_back([buffer = getInteger(GL_PIXEL_UNPACK_BUFFER_BINDING)] {
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
  });
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
  for (const GLenum name : {GL_UNPACK_ALIGNMENT, GL_UNPACK_ROW_LENGTH, GL_UNPACK_IMAGE_HEIGHT,
                            GL_UNPACK_SKIP_PIXELS, GL_UNPACK_SKIP_ROWS, GL_UNPACK_SKIP_IMAGES}) {
    restorers_.emplace_back([name, value = getInteger(name)] { glPixelStorei(name, value); });
    glPixelStorei(name, name == GL_UNPACK_ALIGNMENT ? 1 : 0);
  }
}

void SavedGlState::saveRasterState() {
  for (const GLenum name : {GL_BLEND, GL_DEPTH_TEST, GL_CULL_FACE, GL_POLYGON_OFFSET_FILL,
                            GL_SAMPLE_ALPHA_TO_COVERAGE}) {
    restorers_.emplace_back([name, value = glIsEnabled(name)] { setEnabled(name, value); });
    glDisable(name);
  }
  restorers_.emplace_back(
      [sourceColor = getInteger(GL_BLEND_SRC_RGB), targetColor = getInteger(GL_BLEND_DST_RGB),
       sourceAlpha = getInteger(GL_BLEND_SRC_ALPHA), targetAlpha = getInteger(GL_BLEND_DST_ALPHA),
       colorEquation = getInteger(GL_BLEND_EQUATION_RGB),
       alphaEquation = getInteger(GL_BLEND_EQUATION_ALPHA)] {
        glBlendFuncSeparate(sourceColor, targetColor, sourceAlpha, targetAlpha);
        glBlendEquationSeparate(colorEquation, alphaEquation);
      });
  GLfloat clearDepth = 1;
  glGetFloatv(GL_DEPTH_CLEAR_VALUE, &clearDepth);
  restorers_.emplace_back([clearDepth, depthFunction = getInteger(GL_DEPTH_FUNC),
                           depthMask = getInteger(GL_DEPTH_WRITEMASK),
                           culledFace = getInteger(GL_CULL_FACE_MODE),
                           frontFace = getInteger(GL_FRONT_FACE)] {
    glClearDepthf(clearDepth);
    glDepthFunc(depthFunction);
    glDepthMask(depthMask != 0 ? GL_TRUE : GL_FALSE);
    glCullFace(culledFace);
    glFrontFace(frontFace);
  });
  glBlendEquation(GL_FUNC_ADD);
  glClearDepthf(1);
  glDepthFunc(GL_LESS);
  glCullFace(GL_BACK);
}

}  // namespace feltbake
