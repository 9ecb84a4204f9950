#include "app/display_errors.hpp"

#include <cstdio>
#include <cstdlib>

#include "base/error.hpp"
#include "system/quiet_stderr.hpp"

#if __has_include(<X11/Xlib.h>)
#include <X11/Xlib.h>
#include <dlfcn.h>

namespace feltbake {
namespace {

// These are globals because Xlib's error handlers take no user-data pointer.
Window viewerWindow = 0;
std::function<void()> exitCallback;

/// Returns an Xlib function, or null if Xlib is not loaded. The function is looked up at run time,
/// because GLFW may be built without X11 or may load Xlib itself.
template <class Function>
Function* xlibFunction(const char* name) {
  static void* const library = ::dlopen("libX11.so.6", RTLD_LAZY | RTLD_NOLOAD);
  return library != nullptr ? reinterpret_cast<Function*>(::dlsym(library, name)) : nullptr;
}

[[noreturn]] void exitWithError(const char* cause) {
  if (exitCallback) exitCallback();
  fmt::print(messageStream(), "feltview: error: {}\n", cause);
  std::fflush(nullptr);
  // Skip static destructors, because other threads may still be baking.
  // `noContext` is the exit code for having no OpenGL context.
  std::_Exit(static_cast<int>(ExitCode::noContext));
}

int onError(Display* /*display*/, XErrorEvent* error) {
  const bool isMissing = error->error_code == BadWindow || error->error_code == BadDrawable;
  if (isMissing && error->resourceid == viewerWindow)
    exitWithError("another program destroyed the window");
  fmt::print(messageStream(), "feltview: carrying on after X error {} in request {}\n",
             error->error_code, error->request_code);
  return 0;
}

int onLostServer(Display* /*display*/) {
  exitWithError("lost the connection to the X server");
}

}  // namespace

DisplayErrors::DisplayErrors(GLFWwindow* window, std::function<void()> beforeExit) {
  auto* const getX11Window =
      reinterpret_cast<Window (*)(GLFWwindow*)>(::dlsym(RTLD_DEFAULT, "glfwGetX11Window"));
  auto* const setErrorHandler = xlibFunction<decltype(XSetErrorHandler)>("XSetErrorHandler");
  auto* const setIoErrorHandler = xlibFunction<decltype(XSetIOErrorHandler)>("XSetIOErrorHandler");
  if (getX11Window == nullptr || setErrorHandler == nullptr || setIoErrorHandler == nullptr) return;
  viewerWindow = getX11Window(window);
  exitCallback = std::move(beforeExit);
  setErrorHandler(onError);
  setIoErrorHandler(onLostServer);
}

DisplayErrors::~DisplayErrors() {
  exitCallback = nullptr;
}

}  // namespace feltbake

#else

feltbake::DisplayErrors::DisplayErrors(GLFWwindow*, std::function<void()>) {}
feltbake::DisplayErrors::~DisplayErrors() = default;

#endif
