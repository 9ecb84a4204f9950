// Provides the editor's entry points in a build without FELTBAKE_EDITOR. Each one throws an error.
#include "edit/entry_points.hpp"

namespace feltbake {
namespace {

Error editorIsMissing() {
  return inputError(
      "--edit needs the editor, and this feltview was built without it; build with "
      "-DFELTBAKE_EDITOR=ON");
}

}  // namespace

void runEditor(const Options& /*options*/) {
  throw editorIsMissing();
}

Bake bakeConfig(const fs::path& /*path*/, bool /*isTimed*/, ProtectedFiles& /*protectedFiles*/) {
  throw editorIsMissing();
}

}  // namespace feltbake
