// Renders screenshots, turntables, contact sheets and benchmarks into off-screen targets.
// `protectedFiles` refuses to overwrite a bake or its inputs.
#pragma once

#include "job/protected_files.hpp"
#include "studio/renderer.hpp"

namespace feltbake {

/// Writes an sRGB image as a PNG, JPEG, WebP or GIF, chosen by the extension of `path`.
void savePicture(const Texture& image, const fs::path& path, const ProtectedFiles& protectedFiles);

/// Renders one frame and writes it as a PNG, EXR, JPEG, WebP or GIF, chosen by the extension of
/// `path`.
void saveScreenshot(Renderer& renderer, const Settings& settings, Size size, const fs::path& path,
                    const ProtectedFiles& protectedFiles);

/// Describes an animation of one full rotation of the ball.
struct Turntable {
  int frames;
  float framesPerSecond;
};

/// Returns the files that a turntable writes. A GIF or WebP is one animated file. Other formats
/// have one file per frame, so "a.png" gives "a_0000.png", "a_0001.png" and so on.
std::vector<fs::path> turntablePaths(const fs::path& path, int frames);
/// Renders one full rotation about the Y axis into `paths`, which come from turntablePaths().
void saveTurntable(Renderer& renderer, Settings settings, Size size, const Turntable& turntable,
                   const std::vector<fs::path>& paths, const ProtectedFiles& protectedFiles);

/// Times `frames` complete frames, including tone mapping, and returns a JSON report. An untimed
/// warm-up frame compiles the shaders first.
std::string benchmark(Renderer& renderer, Settings settings, Size size, int frames);

/// Writes one PNG that shows the ball and every map, with labels.
void saveContactSheet(Renderer& renderer, Settings settings, const fs::path& path,
                      const ProtectedFiles& protectedFiles);

}  // namespace feltbake
