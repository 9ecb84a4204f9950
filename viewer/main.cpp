// The entry point of feltview, which opens a window or the editor, or renders to image files.
#include <nlohmann/json.hpp>

#include "app/capture.hpp"
#include "app/comparison.hpp"
#include "app/options.hpp"
#include "app/window.hpp"
#include "base/json.hpp"
#include "base/limits.hpp"
#include "edit/entry_points.hpp"
#include "runtime/subject.hpp"
#include "studio/headless.hpp"
#include "system/process.hpp"
#include "system/quiet_stderr.hpp"

namespace feltbake {
namespace {

/// Throws a helpful error if `path` is a config, which users often pass by mistake for a bake.
void refuseConfig(const fs::path& path) {
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored) || path.filename() == kManifestName) return;
  const Bytes text = readFile(path, limits::kJsonBytes);
  const Json json = withErrorContext(path.string(), [&] { return parseJson(text); });
  // Only a bake's manifest has these fields.
  if (json.contains("formatVersion") || json.contains("textures")) return;
  throw inputError(
      "{0} is a config, not a bake; edit it with feltview --edit {0}, "
      "or bake it with feltbake bake {0} -o ball",
      path.string());
}

/// Checks the flags whose valid values depend on the bake, and centres the default pivot on a flat
/// mesh.
void adaptOptionsToBake(Options& options, const Manifest& manifest) {
  Settings& settings = options.settings;
  if (manifest.mapping == Mapping::mesh && settings.mesh.shape)
    throw inputError(
        "--mesh: this bake was made for its own model; use a `tile` bake for other meshes");
  // Subject resolves which mesh is drawn, from the bake's mapping and the --mesh flag.
  const MeshShape mesh = Subject(manifest.mapping, settings.mesh).shape;
  const bool isFlat = mesh == MeshShape::plane || mesh == MeshShape::cube;
  if (isFlat && !options.hasExplicitPivot) settings.pivot.uv = {0.5F, 0.5F};
  // The remaining checks apply only if --debug names a map.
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

/// Returns the files to write for --screenshot or --turntable.
std::vector<fs::path> imagePaths(const Options& options) {
  if (options.turntableFrames > 0) {
    return turntablePaths(options.screenshot.empty() ? "turntable.png" : options.screenshot,
                          options.turntableFrames);
  }
  if (options.screenshot.empty()) return {};
  return {options.screenshot};
}

/// Renders the screenshot, turntable, contact sheet and benchmark that `options` asks for, without
/// a window.
void runHeadless(const Options& options, Bake bake, const ProtectedFiles& protectedFiles) {
  const std::vector<fs::path> images = imagePaths(options);
  std::vector<fs::path> outputPaths = images;
  if (!options.contactSheet.empty()) outputPaths.emplace_back(options.contactSheet);
  // Check every output path first, so that a refused path wastes no rendering time.
  for (const fs::path& path : outputPaths) protectedFiles.check(path);

  const HeadlessContext context(options.gpu);
  Renderer renderer(loadWithFinish(std::move(bake), options.finish));
  renderer.load(options.settings);
  const Backplate* backplate = renderer.backplate();
  const Size size =
      options.size.value_or(backplate != nullptr ? backplate->size() : kScreenshotSize);
  const Settings settings = options.settingsFor(size);
  if (options.turntableFrames > 0) {
    saveTurntable(renderer, settings, size, {options.turntableFrames, options.framesPerSecond},
                  images, protectedFiles);
  } else if (!images.empty()) {
    saveScreenshot(renderer, settings, size, images.front(), protectedFiles);
  }
  if (!options.contactSheet.empty())
    saveContactSheet(renderer, settings, options.contactSheet, protectedFiles);
  if (options.gpu.empty() && HeadlessContext::isSoftware())
    fmt::print(messageStream(),
               "feltview: no GPU was found, so the image was rendered in software by {}\n",
               HeadlessContext::rendererName());
  // With --bench, standard output must contain only the JSON report.
  for (const fs::path& path : outputPaths)
    fmt::print(options.benchFrames > 0 ? messageStream() : stdout, "wrote {}\n", path.string());
  if (options.benchFrames > 0)
    fmt::print("{}", benchmark(renderer, settings, size, options.benchFrames));
}

/// Writes the picture of --compare, and prints the size of the change.
ExitCode runComparison(Options options, Bake bake, ProtectedFiles protectedFiles) {
  refuseConfig(options.oldBake);
  Bake oldBake = openBake(options.oldBake);
  adaptOptionsToBake(options, oldBake.manifest);
  protectedFiles.addBake(oldBake);
  protectedFiles.check(options.screenshot);

  const HeadlessContext context(options.gpu);
  auto before = std::make_unique<GpuBake>(std::move(oldBake));
  const Comparison comparison = compareLooks(
      std::move(before), loadWithFinish(std::move(bake), options.finish), options.settings);
  savePicture(comparison.picture, options.screenshot, protectedFiles);
  const bool isTooLarge = options.maxDeltaE && comparison.deltaE > *options.maxDeltaE;
  const std::string verdict =
      options.maxDeltaE
          ? fmt::format("; {} the limit of {}", isTooLarge ? "over" : "within", *options.maxDeltaE)
          : "";
  fmt::print("wrote {}\nlargest change: delta E {:.2f}, seen from the {}{}\n", options.screenshot,
             comparison.deltaE, comparison.side, verdict);
  return isTooLarge ? ExitCode::different : ExitCode::success;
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
  // This refuses any output that would overwrite the bake or a source, which is an input file.
  ProtectedFiles protectedFiles;
  protectedFiles.onNote = [](const std::string& note) {
    fmt::print(messageStream(), "feltview: {}\n", note);
  };
  Bake bake = isConfig ? bakeConfig(options->config, options->benchFrames > 0, protectedFiles)
                       : openBake(options->bake);
  if (!isConfig) protectedFiles.addBake(bake);
  for (const std::string& image :
       {options->settings.light.environment, options->settings.backplate}) {
    if (!image.empty()) protectedFiles.addSources({image});
  }
  // Validate the --set values now, so that an error is reported before a window opens.
  static_cast<void>(LiveFinish(bake).changedBy(options->finish, [](const std::string&) {}));
  adaptOptionsToBake(*options, bake.manifest);
  if (!options->oldBake.empty()) return runComparison(*options, std::move(bake), protectedFiles);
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
