// Keeps the runtime's OpenGL state apart from that of the program that calls it.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "runtime/gl.hpp"

namespace feltbake {

/// The framebuffer that is drawn into, with the settings that select its pixels and samples.
struct RenderTarget {
  /// These tests belong to the caller's framebuffer, and must not apply to a shadow map.
  static constexpr std::array<GLenum, 2> kTests = {GL_SCISSOR_TEST, GL_STENCIL_TEST};

  GLint drawFramebuffer = 0;
  GLint readFramebuffer = 0;
  std::array<GLint, 4> viewport{};
  std::array<GLboolean, kTests.size()> isTestEnabled{};

  static RenderTarget current();
  void bind() const;
};

/// Saves all of the state that the runtime changes or depends on, and sets it to OpenGL's defaults
/// where the runtime relies on them. The destructor restores the saved state.
class SavedGlState {
 public:
  SavedGlState();
  SavedGlState(const SavedGlState&) = delete;
  SavedGlState& operator=(const SavedGlState&) = delete;
  ~SavedGlState();

 private:
  void saveBindings();
  void saveTextureUnits();
  void savePixelUnpacking();
  void saveRasterState();

  /// Each of these functions restores one piece of state. They run in reverse order.
  std::vector<std::function<void()>> restorers_;
};

}  // namespace feltbake
