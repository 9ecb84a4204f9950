// Renders screenshots, turntable animations and benchmarks into off-screen targets.
// Renderer::resolve() tone-maps the last frame into a framebuffer, and `protectedFiles` refuses to
// overwrite a bake or its inputs.
#include "app/capture.hpp"

#include <nlohmann/json.hpp>

#include "base/json.hpp"
#include "base/stopwatch.hpp"
#include "format/map_image.hpp"
#include "images/image_io.hpp"

namespace feltbake {
namespace {

/// Returns the name of the image format that the extension of `path` implies.
std::string formatOf(const fs::path& path) {
  const std::string extension = lowerCase(path.extension().string()).substr(1);
  return extension == "jpg" ? "jpeg" : extension;
}

bool canAnimate(const fs::path& path) {
  return contains({"gif", "webp"}, formatOf(path));
}

Bytes encodeExr(const FloatImage& image) {
  // FloatImage stores one plane per channel, but the encoder needs interleaved RGBA.
  std::vector<float> samples(image.values.size());
  for (std::size_t i = 0; i < samples.size(); ++i)
    samples[i] = image.values[i % 4 * image.pixels() + i / 4];
  return encodeImage("exr", {image.width, image.height, 4, SampleType::float32}, samples.data());
}

}  // namespace

void savePicture(const Texture& image, const fs::path& path, const ProtectedFiles& protectedFiles) {
  if (formatOf(path) == "png") return protectedFiles.write(path, encodePng(image));
  const auto encoder = makePictureEncoder(formatOf(path), {image.shape.width, image.shape.height});
  // The image's `levels` are its mips, of which it has one. finish() returns the encoded file.
  encoder->addFrame(image.levels[0]);
  protectedFiles.write(path, encoder->finish());
}

void saveScreenshot(Renderer& renderer, const Settings& settings, Size size, const fs::path& path,
                    const ProtectedFiles& protectedFiles) {
  const std::string format = formatOf(path);
  // An encoder may refuse the format or the size, which is better known before drawing.
  if (format != "exr" && format != "png") makePictureEncoder(format, {size.width, size.height});
  renderer.draw(settings, size);
  if (format == "exr") return protectedFiles.write(path, encodeExr(renderer.readLinear()));
  savePicture(readDisplayImage(renderer, size), path, protectedFiles);
}

std::vector<fs::path> turntablePaths(const fs::path& path, int frames) {
  if (canAnimate(path)) return {path};
  std::vector<fs::path> paths;
  for (int frame = 0; frame < frames; ++frame) {
    paths.push_back(path.parent_path() / fmt::format("{}_{:04}{}", path.stem().string(), frame,
                                                     path.extension().string()));
  }
  return paths;
}

void saveTurntable(Renderer& renderer, Settings settings, Size size, const Turntable& turntable,
                   const std::vector<fs::path>& paths, const ProtectedFiles& protectedFiles) {
  const auto animation = canAnimate(paths[0])
                             ? makePictureEncoder(formatOf(paths[0]), {size.width, size.height,
                                                                       turntable.framesPerSecond})
                             : nullptr;
  const Eigen::Quaternionf startRotation = settings.rotation;
  for (int frame = 0; frame < turntable.frames; ++frame) {
    const float fraction = static_cast<float>(frame) / static_cast<float>(turntable.frames);
    // rotationOf() takes degrees about X, Y and Z.
    settings.rotation = rotationOf({0, 360 * fraction, 0}) * startRotation;
    if (animation) {
      renderer.draw(settings, size);
      animation->addFrame(readDisplayImage(renderer, size).levels[0]);
    } else {
      saveScreenshot(renderer, settings, size, paths[frame], protectedFiles);
    }
  }
  if (animation) protectedFiles.write(paths[0], animation->finish());
}

std::string benchmark(Renderer& renderer, Settings settings, Size size, int frames) {
  const GlTarget target(GL_RGBA8, size, /*hasDepth=*/false);
  std::vector<double> timesMs;
  // Frame -1 is the warm-up frame.
  for (int frame = -1; frame < frames; ++frame) {
    const Stopwatch watch;
    renderer.draw(settings, size);
    renderer.resolve(target.framebuffer.name());
    glFinish();
    if (frame >= 0) timesMs.push_back(1000 * watch.seconds());
    // The ball rotates by one degree about Y, so that no two frames are the same.
    settings.rotation = rotationOf({0, 1, 0}) * settings.rotation;
  }
  std::sort(timesMs.begin(), timesMs.end());
  const Detail& detail = renderer.detail();
  // `ballPx` is the ball's diameter in pixels, `layers` is the number of slices sampled through the
  // felt, and `strays` says whether the long stray fibres were drawn.
  const Json report = {{"medianMs", (timesMs[(frames - 1) / 2] + timesMs[frames / 2]) / 2},
                       {"minMs", timesMs.front()},
                       {"maxMs", timesMs.back()},
                       {"frames", frames},
                       {"width", size.width},
                       {"height", size.height},
                       {"ballPx", renderer.ballPx()},
                       {"mode", nameOf(detail.mode)},
                       {"layers", detail.layers},
                       {"strays", detail.hasStrays},
                       {"quality", nameOf(detail.quality)},
                       {"textureBytes", renderer.textureBytes()},
                       {"bufferBytes", renderer.bufferBytes()},
                       {"targetBytes", renderer.targetBytes()},
                       {"renderer", reinterpret_cast<const char*>(glGetString(GL_RENDERER))}};
  return report.dump() + '\n';
}

}  // namespace feltbake
