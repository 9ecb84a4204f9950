#include "studio/gl_window.hpp"

#include <GLFW/glfw3.h>
#include <glad/gles2.h>

#include <array>
#include <cstdlib>

#include "base/error.hpp"

namespace feltbake {
namespace {

struct ContextKind {
  int api, creationApi, major, minor, profile;
};

/// These are tried in order. Unlike the core profile, the compatibility profile draws without a
/// vertex array object, as OpenGL ES does.
constexpr std::array<ContextKind, 3> kContextKinds = {{
    {GLFW_OPENGL_ES_API, GLFW_EGL_CONTEXT_API, 3, 0, GLFW_OPENGL_ANY_PROFILE},
    {GLFW_OPENGL_ES_API, GLFW_NATIVE_CONTEXT_API, 3, 0, GLFW_OPENGL_ANY_PROFILE},
    {GLFW_OPENGL_API, GLFW_NATIVE_CONTEXT_API, 4, 3, GLFW_OPENGL_COMPAT_PROFILE},
}};

[[noreturn]] void throwNoContext(bool isVisible) {
  const char* reason = nullptr;
  glfwGetError(&reason);
  const std::string message =
      fmt::format("cannot open an OpenGL ES 3.0 window, or an OpenGL 4.3 one ({}){}",
                  reason != nullptr ? reason : "the driver offers none",
                  isVisible ? "; on Linux, --screenshot needs no display" : "");
  throw Error(ExitCode::noContext, message);
}

}  // namespace

GlWindow::GlWindow(std::optional<Size> requestedSize, const std::string& title, bool isVisible) {
#ifdef GLFW_PLATFORM_X11
  // GLFW 3.4 would try Wayland even where there is none, and libwayland complains on stderr.
  const char* wayland = std::getenv("WAYLAND_DISPLAY");
  if ((wayland == nullptr || *wayland == 0) && glfwPlatformSupported(GLFW_PLATFORM_X11) != 0)
    glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORM_X11);
#endif
  if (glfwInit() == GLFW_FALSE) throwNoContext(isVisible);
  const Size size = requestedSize.value_or(Size{1280, 800});
  glfwWindowHint(GLFW_SCALE_TO_MONITOR, requestedSize ? GLFW_FALSE : GLFW_TRUE);
  glfwWindowHint(GLFW_VISIBLE, isVisible ? GLFW_TRUE : GLFW_FALSE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  for (const ContextKind& kind : kContextKinds) {
    glfwWindowHint(GLFW_CLIENT_API, kind.api);
    glfwWindowHint(GLFW_CONTEXT_CREATION_API, kind.creationApi);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, kind.major);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, kind.minor);
    glfwWindowHint(GLFW_OPENGL_PROFILE, kind.profile);
    window = glfwCreateWindow(size.width, size.height, title.c_str(), nullptr, nullptr);
    if (window != nullptr) break;
  }
  if (window == nullptr) throwNoContext(isVisible);
  glfwMakeContextCurrent(window);
  if (gladLoadGLES2(glfwGetProcAddress) < GLAD_MAKE_VERSION(3, 0)) throwNoContext(isVisible);
  glfwSwapInterval(1);
}

GlWindow::~GlWindow() {
  // GLFW stays initialised until the process ends. glfwTerminate() would unload the gamepad
  // library, whose thread may still be running under Wine.
  glfwDestroyWindow(window);
}

}  // namespace feltbake
