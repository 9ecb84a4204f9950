// Pictures and timings with no window.
#pragma once

#include "job/protected_files.hpp"
#include "studio/renderer.hpp"

namespace feltbake {

/// The renderer's last picture, which is of `size`, as sRGB with straight alpha.
Texture readDisplayPicture(Renderer& renderer, Size size);

/// A PNG, EXR, JPEG, WebP or GIF, by `path`'s ending.
void saveScreenshot(Renderer& renderer, const Settings& settings, Size size, const fs::path& path,
                    const ProtectedFiles& protectedFiles);

struct Turntable {
  int frames;
  float framesPerSecond;
};

/// A GIF or WebP is one file; "a.png" gives "a_0000.png" and so on.
std::vector<fs::path> turntablePaths(const fs::path& path, int frames);
/// One turn about Y, into those files.
void saveTurntable(Renderer& renderer, Settings settings, Size size, const Turntable& turntable,
                   const std::vector<fs::path>& paths, const ProtectedFiles& protectedFiles);

/// Times whole frames, tone mapping included, after one that compiles the shaders. Returns JSON.
std::string benchmark(Renderer& renderer, Settings settings, Size size, int frames);

/// One labelled PNG of the ball and every map.
void saveContactSheet(Renderer& renderer, Settings settings, const fs::path& path,
                      const ProtectedFiles& protectedFiles);

}  // namespace feltbake
