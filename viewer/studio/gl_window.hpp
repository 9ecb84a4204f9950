#pragma once

#include <optional>
#include <string>

#include "runtime/size.hpp"

struct GLFWwindow;

namespace feltbake {

/// Initialises GLFW, and owns one window whose context is current. That context is OpenGL ES 3.0
/// or, if the driver has none, desktop OpenGL 4.3, which accepts the same shaders.
class GlWindow {
 public:
  /// Without a size, the window gets a default one that follows the monitor's scale.
  GlWindow(std::optional<Size> requestedSize, const std::string& title, bool isVisible = true);
  GlWindow(const GlWindow&) = delete;
  GlWindow& operator=(const GlWindow&) = delete;
  ~GlWindow();

  GLFWwindow* window = nullptr;
};

}  // namespace feltbake
