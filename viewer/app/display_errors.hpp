#pragma once

#include <functional>
#include <string>

struct GLFWwindow;

namespace feltbake {

/// Installs X11 error handlers. By default, Xlib ends the process on any error, even one about
/// another program's window. While this object exists, an error that leaves `window` usable is only
/// printed. The class does nothing on other window systems.
class DisplayErrors {
 public:
  /// If the window or the X server is lost, the handlers call `beforeExit` and end the process with
  /// ExitCode::noContext. They cannot throw, because exceptions cannot unwind through Xlib.
  DisplayErrors(GLFWwindow* window, std::function<void()> beforeExit);
  DisplayErrors(const DisplayErrors&) = delete;
  DisplayErrors& operator=(const DisplayErrors&) = delete;
  ~DisplayErrors();
};

}  // namespace feltbake
