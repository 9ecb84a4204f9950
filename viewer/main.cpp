#include <nlohmann/json.hpp>

#include "app/capture.hpp"
#include "app/options.hpp"
#include "app/window.hpp"
#include "base/json.hpp"
#include "base/limits.hpp"
#include "edit/entry_points.hpp"
#include "runtime/subject.hpp"
#include "studio/headless.hpp"
#include "system/process.hpp"

namespace feltbake {
namespace {

/// A config is easily taken for a bake.
void refuseConfig(const fs::path& path) {
  std::error_code unknown;
  if (!fs::is_regular_file(path, unknown) || path.filename() == kManifestName) return;
  const Bytes text = readFile(path, limits::kJsonBytes);
  const Json json = concerning(path.string(), [&] { return parseJson(text); });
  if (json.contains("formatVersion") || json.contains("textures")) return;
  throw inputError(
      "{0} is a config, not a bake; edit it with feltview --edit {0}, or bake it with feltbake "
      "bake "
      "{0} -o ball",
      path.string());
}

/// What the flags mean, or whether they make sense, given the bake.
void fitToBake(Options& options, const Manifest& manifest) {
  Settings& settings = options.settings;
  if (manifest.mapping == Mapping::mesh && settings.mesh.shape)
    throw inputError("--mesh: this bake lies on its own model; a `tile` bake goes on other meshes");
  const MeshShape mesh = Subject(manifest.mapping, settings.mesh).shape;
  const bool isFlat = mesh == MeshShape::plane || mesh == MeshShape::cube;
  if (isFlat && !options.hasOwnPivot) settings.pivot.uv = {0.5F, 0.5F};
  const MapInfo* map = findMap(settings.debug);
  if (map == nullptr) return;
  const TextureShape& shape = manifest.textures.at(map->id).shape;
  if (settings.debugMip >= shape.levels()) {
    throw inputError("--debug-mip: {} has levels 0 to {}", map->name, shape.levels() - 1);
  }
  if (shape.layers > 1 && settings.debugLayer >= shape.layers) {
    throw inputError("--debug-layer: {} has layers 0 to {}", map->name, shape.layers - 1);
  }
}

/// The screenshot, or the turntable's frames.
std::vector<fs::path> picturePaths(const Options& options) {
  if (options.turntableFrames > 0) {
    return turntablePaths(options.screenshot.empty() ? "turntable.png" : options.screenshot,
                          options.turntableFrames);
  }
  if (options.screenshot.empty()) return {};
  return {options.screenshot};
}

void runHeadless(const Options& options, Bake bake, const ProtectedFiles& protectedFiles) {
  const std::vector<fs::path> pictures = picturePaths(options);
  std::vector<fs::path> written = pictures;
  if (!options.contactSheet.empty()) written.emplace_back(options.contactSheet);
  for (const fs::path& path : written) protectedFiles.check(path);  // before any is drawn

  const HeadlessContext context(options.gpu);
  Renderer renderer(loadWithFinish(std::move(bake), options.finish));
  renderer.load(options.settings);
  const Backplate* backplate = renderer.backplate();
  const Size size =
      options.size.value_or(backplate != nullptr ? backplate->size() : kScreenshotSize);
  const Settings settings = options.settingsFor(size);
  if (options.turntableFrames > 0) {
    saveTurntable(renderer, settings, size, {options.turntableFrames, options.framesPerSecond},
                  pictures, protectedFiles);
  } else if (!pictures.empty()) {
    saveScreenshot(renderer, settings, size, pictures.front(), protectedFiles);
  }
  if (!options.contactSheet.empty())
    saveContactSheet(renderer, settings, options.contactSheet, protectedFiles);
  if (options.gpu.empty() && HeadlessContext::isSoftware())
    fmt::print(stderr, "feltview: found no GPU, so drew in software, with {}\n",
               HeadlessContext::rendererName());
  // With --bench, standard output is the one JSON object.
  for (const fs::path& path : written)
    fmt::print(options.benchFrames > 0 ? stderr : stdout, "wrote {}\n", path.string());
  if (options.benchFrames > 0)
    fmt::print("{}", benchmark(renderer, settings, size, options.benchFrames));
}

ExitCode run(int argc, char** argv) {
  std::optional<Options> options = parseOptions(argc, argv);
  if (!options) return ExitCode::success;
  const bool isConfig = !options->config.empty();
  if (isConfig && !options->isHeadless()) {
    runEditor(*options);
    return ExitCode::success;
  }
  if (!isConfig) refuseConfig(options->bake);
  ProtectedFiles protectedFiles;
  protectedFiles.onNote = [](const std::string& note) {
    fmt::print(stderr, "feltview: {}\n", note);
  };
  Bake bake = isConfig ? bakeConfig(options->config, options->benchFrames > 0, protectedFiles)
                       : openBake(options->bake);
  if (!isConfig) protectedFiles.addBake(bake);
  for (const std::string& picture :
       {options->settings.light.environment, options->settings.backplate}) {
    if (!picture.empty()) protectedFiles.addSources({picture});
  }
  // A bad key is named before any window opens.
  static_cast<void>(LiveFinish(bake).changedBy(options->finish, [](const std::string&) {}));
  fitToBake(*options, bake.manifest);
  if (options->isHeadless()) {
    runHeadless(*options, std::move(bake), protectedFiles);
  } else {
    runWindow(*options);
  }
  return ExitCode::success;
}

}  // namespace
}  // namespace feltbake

int main(int argc, char** argv) {
  return feltbake::runProgram("feltview", [&] { return feltbake::run(argc, argv); });
}
