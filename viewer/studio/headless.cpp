#include "studio/headless.hpp"

#include <glad/gles2.h>

#include <algorithm>

#include "base/text.hpp"

namespace feltbake {

std::string HeadlessContext::rendererName() {
  return reinterpret_cast<const char*>(glGetString(GL_RENDERER));
}

bool HeadlessContext::isSoftware() {
  const std::string name = lowerCase(rendererName());
  const Names softwareRenderers = {"llvmpipe", "softpipe", "swiftshader", "software"};
  return std::any_of(
      softwareRenderers.begin(), softwareRenderers.end(),
      [&](const std::string& renderer) { return name.find(renderer) != std::string::npos; });
}

}  // namespace feltbake
