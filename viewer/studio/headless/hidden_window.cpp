// Creates the headless context in a hidden window, on a system without EGL.
#include "base/error.hpp"
#include "base/text.hpp"
#include "studio/gl_window.hpp"
#include "studio/headless.hpp"

namespace feltbake {

struct HeadlessContext::Context {
  // Every frame is drawn in a framebuffer of its own, so the window's size does not matter.
  GlWindow window{Size{64, 64}, "feltview", /*isVisible=*/false};
};

HeadlessContext::HeadlessContext(const std::string& gpu) : context_(std::make_unique<Context>()) {
  // The system chooses the GPU, so `gpu` can only confirm it.
  if (gpu != "0" && lowerCase(rendererName()).find(lowerCase(gpu)) == std::string::npos)
    throw inputError("--gpu: no device is \"{}\"; 0 is {}", gpu, rendererName());
}

HeadlessContext::~HeadlessContext() = default;

}  // namespace feltbake
