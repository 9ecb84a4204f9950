#include "app/display_errors.hpp"

#include <dlfcn.h>

#include <cstdio>
#include <cstdlib>

#include "base/error.hpp"

#if __has_include(<X11/Xlib.h>)
#include <X11/Xlib.h>

namespace feltbake {
namespace {

// Xlib's handlers take no pointer of ours.
Window ourWindow = 0;
std::function<void()> lastAction;

/// Looked up, and not linked, as GLFW may be built without X11 or load it itself. Null if so.
template <class Function>
Function* xlibFunction(const char* name) {
  static void* const library = ::dlopen("libX11.so.6", RTLD_LAZY | RTLD_NOLOAD);
  return library != nullptr ? reinterpret_cast<Function*>(::dlsym(library, name)) : nullptr;
}

[[noreturn]] void leave(const char* cause) {
  if (lastAction) lastAction();
  fmt::print(stderr, "feltview: error: {}\n", cause);
  std::fflush(nullptr);
  std::_Exit(static_cast<int>(ExitCode::noContext));  // other threads may still be baking
}

int onError(Display* /*display*/, XErrorEvent* error) {
  const bool isMissing = error->error_code == BadWindow || error->error_code == BadDrawable;
  if (isMissing && error->resourceid == ourWindow) leave("another program destroyed the window");
  fmt::print(stderr, "feltview: carrying on after X error {} in request {}\n", error->error_code,
             error->request_code);
  return 0;
}

int onLostServer(Display* /*display*/) {
  leave("lost the connection to the X server");
}

}  // namespace

DisplayErrors::DisplayErrors(GLFWwindow* window, std::function<void()> beforeExit) {
  auto* const windowOf =
      reinterpret_cast<Window (*)(GLFWwindow*)>(::dlsym(RTLD_DEFAULT, "glfwGetX11Window"));
  auto* const setOnError = xlibFunction<decltype(XSetErrorHandler)>("XSetErrorHandler");
  auto* const setOnLoss = xlibFunction<decltype(XSetIOErrorHandler)>("XSetIOErrorHandler");
  if (windowOf == nullptr || setOnError == nullptr || setOnLoss == nullptr) return;
  ourWindow = windowOf(window);
  lastAction = std::move(beforeExit);
  setOnError(onError);
  setOnLoss(onLostServer);
}

DisplayErrors::~DisplayErrors() {
  lastAction = nullptr;
}

}  // namespace feltbake

#else

feltbake::DisplayErrors::DisplayErrors(GLFWwindow*, std::function<void()>) {}
feltbake::DisplayErrors::~DisplayErrors() = default;

#endif
