#pragma once

#include <functional>
#include <string>

struct GLFWwindow;

namespace feltbake {

/// Xlib ends the process at any error, even one about another program's window. While this lives,
/// an error that leaves `window` usable is only printed. Elsewhere than on X11 it does nothing.
class DisplayErrors {
 public:
  /// If the window or the server is gone, `beforeExit` runs, and the process ends with
  /// ExitCode::noContext: Xlib cannot be unwound through.
  DisplayErrors(GLFWwindow* window, std::function<void()> beforeExit);
  DisplayErrors(const DisplayErrors&) = delete;
  DisplayErrors& operator=(const DisplayErrors&) = delete;
  ~DisplayErrors();
};

}  // namespace feltbake
