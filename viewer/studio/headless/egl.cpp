// Creates the headless context through EGL, which needs no display server.
#include <glad/egl.h>
#include <glad/gles2.h>

#include <algorithm>
#include <array>

#include "base/error.hpp"
#include "base/text.hpp"
#include "studio/headless.hpp"

namespace feltbake {

struct HeadlessContext::Context {
  explicit Context(const std::string& gpu);
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context() { stop(); }

 private:
  /// Creates a context on a display and makes it current. Returns false on failure.
  bool start(EGLDisplay display);
  void stop();
  /// Starts on the EGL device that `gpu` selects. Returns false if `gpu` is empty and no device is
  /// preferred.
  bool startOnDevice(const std::string& gpu);

  EGLDisplay display_ = nullptr;
  EGLContext context_ = nullptr;
};

HeadlessContext::Context::Context(const std::string& gpu) {
  const auto failure = [](const char* reason) {
    return Error(
        ExitCode::noContext,
        fmt::format("no OpenGL ES 3.0 context: {} (on Debian, install libegl1 and libgl1-mesa-dri)",
                    reason));
  };
  if (gladLoaderLoadEGL(EGL_NO_DISPLAY) == 0)
    throw failure("cannot load libEGL, or it has no driver");
  // Mesa's surfaceless platform needs no display server, and nor does the default display of other
  // vendors. The extensions are checked first, because starting any display replaces glad's
  // extension flags with those of that display.
  const bool hasSurfaceless =
      GLAD_EGL_MESA_platform_surfaceless != 0 && GLAD_EGL_EXT_platform_base != 0;
  if (startOnDevice(gpu)) return;
  const bool started = (hasSurfaceless && start(eglGetPlatformDisplayEXT(
                                              EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr))) ||
                       start(eglGetDisplay(EGL_DEFAULT_DISPLAY));
  if (!started) throw failure("EGL found no driver that offers one");
}

/// `gpu` is a device's number or part of its name. If it is empty, a real GPU is preferred.
bool HeadlessContext::Context::startOnDevice(const std::string& gpu) {
  std::array<EGLDeviceEXT, 32> devices{};
  EGLint count = 0;
  if (GLAD_EGL_EXT_platform_device != 0 && GLAD_EGL_EXT_device_enumeration != 0)
    eglQueryDevicesEXT(devices.size(), devices.data(), &count);
  Names offered;
  for (int i = 0; i < count; ++i) {
    if (!start(eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, devices[i], nullptr))) continue;
    const bool isNumber = gpu.find_first_not_of("0123456789") == std::string::npos;
    // A software device is accepted if it is the only one, because the fallback would only start
    // the same renderer again.
    if (gpu.empty() ? !isSoftware() || count == 1
        : isNumber  ? gpu == std::to_string(i)
                    : lowerCase(rendererName()).find(lowerCase(gpu)) != std::string::npos) {
      return true;
    }
    offered.push_back(fmt::format("{} is {}", i, rendererName()));
    stop();
  }
  if (gpu.empty()) return false;
  throw inputError("--gpu: no device is \"{}\"; {}", gpu,
                   offered.empty() ? "EGL lists none" : join(offered, ", and "));
}

bool HeadlessContext::Context::start(EGLDisplay display) {
  if (display == EGL_NO_DISPLAY || eglInitialize(display, nullptr, nullptr) == EGL_FALSE)
    return false;
  gladLoaderLoadEGL(display);
  constexpr std::array<EGLint, 5> kConfigAttributes = {EGL_RENDERABLE_TYPE, EGL_OPENGL_ES3_BIT,
                                                       EGL_SURFACE_TYPE, 0, EGL_NONE};
  constexpr std::array<EGLint, 3> kContextAttributes = {EGL_CONTEXT_CLIENT_VERSION, 3, EGL_NONE};
  EGLConfig config = nullptr;
  EGLint count = 0;
  eglChooseConfig(display, kConfigAttributes.data(), &config, 1, &count);
  EGLContext context =
      count > 0 ? eglCreateContext(display, config, EGL_NO_CONTEXT, kContextAttributes.data())
                : nullptr;
  if (context == nullptr ||
      eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context) == EGL_FALSE ||
      gladLoadGLES2(eglGetProcAddress) < GLAD_MAKE_VERSION(3, 0)) {
    eglTerminate(display);
    return false;
  }
  display_ = display;
  context_ = context;
  return true;
}

void HeadlessContext::Context::stop() {
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display_, context_);
  eglTerminate(display_);
}

HeadlessContext::HeadlessContext(const std::string& gpu)
    : context_(std::make_unique<Context>(gpu)) {}
HeadlessContext::~HeadlessContext() = default;

}  // namespace feltbake
