#pragma once

#include "app/controls.hpp"
#include "draw/renderer.hpp"

struct GLFWwindow;

namespace feltbake {

/// The Dear ImGui panel. It passes input on to the callbacks that the window already has.
class Panel {
 public:
  explicit Panel(GLFWwindow* window);
  Panel(const Panel&) = delete;
  Panel& operator=(const Panel&) = delete;
  ~Panel();

  /// Over the bound framebuffer. The session's message shows even while the panel is hidden.
  /// Returns whether the user changed a setting.
  bool draw(Session& session, const Renderer& renderer, double frameMs);

  static bool wantsMouse();
  static bool wantsKeys();
};

}  // namespace feltbake
