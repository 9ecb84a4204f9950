// `feltbake bake`: builds the config from the flags, runs the bake and reports the result.
#include <nlohmann/json.hpp>
#include <thread>

#include "base/instruction_sets.hpp"
#include "base/json.hpp"
#include "base/stopwatch.hpp"
#include "cli/commands.hpp"
#include "cli/depfile.hpp"
#include "config/load.hpp"
#include "job/bake_job.hpp"
#include "job/protected_files.hpp"
#include "job/sources.hpp"
#include "system/os.hpp"
#include "system/progress.hpp"
#include "system/quiet_stderr.hpp"

namespace feltbake {
namespace {

/// The files that a bake has read or tried to read, with each one's inode, size and change time.
/// They are listed in the depfile and polled by --watch.
struct SourceFiles {
  std::vector<fs::path> paths;
  std::vector<os::FileStamp> stamps;

  void add(const fs::path& path) {
    if (std::find(paths.begin(), paths.end(), path) != paths.end()) return;
    paths.push_back(path);
    stamps.push_back(os::stampOf(path));
  }

  [[nodiscard]] std::vector<os::FileStamp> currentStamps() const {
    std::vector<os::FileStamp> now;
    for (const fs::path& path : paths) now.push_back(os::stampOf(path));
    return now;
  }
};

/// Catches an argument that was meant for a flag but was parsed as the positional CONFIG, and
/// throws an error that shows what to type instead.
void rejectMisplacedArgument(const BakeOptions& options) {
  const std::string& argument = options.config;
  std::error_code ignored;
  if (argument.empty() || fs::exists(argument, ignored)) return;
  for (const std::string& setting : options.settings) {
    if (setting.find('=') == std::string::npos)
      throw inputError("--set takes KEY=VALUE as one argument; type --set {}={}", setting,
                       argument);
  }
  if (argument.find('=') != std::string::npos && argument.find_first_of("/\\") > argument.find('='))
    throw inputError("each key needs a --set of its own; type --set {}", argument);
  for (const Preset& preset : presets()) {
    if (preset.name == lowerCase(argument))
      throw inputError("{} is a preset, not a file; type --preset {}", argument, preset.name);
  }
}

/// Builds the request from the preset, the config file and the --set flags, in that order. The
/// files are added to `sources` even if loading fails, so that --watch can wait for a correction.
BakeRequest loadRequest(const BakeOptions& options, SourceFiles& sources) {
  rejectMisplacedArgument(options);
  if (!options.config.empty()) sources.add(options.config);
  ConfigBuilder builder(diskFiles());
  const auto recordConfigFiles = [&] {
    for (const fs::path& path : builder.files()) sources.add(path);
  };
  try {
    if (!options.preset.empty()) builder.applyPreset(options.preset);
    if (!options.config.empty()) builder.applyFile(options.config);
    for (const std::string& setting : options.settings) builder.applySetting(setting);
  } catch (const Error&) {
    recordConfigFiles();
    throw;
  }
  recordConfigFiles();
  BakeRequest request{builder.build(), options.output, {}, options.threads};
  for (const std::string& format : options.formats)
    request.formats.insert(enumNamed<FileFormat>(format));
  if (!options.maps.empty())
    // withErrorContext() puts its first argument in front of any error message.
    request.maps = withErrorContext("--maps", [&] { return mapsNamed(options.maps); });
  request.configFiles = builder.files();
  for (const fs::path& path : filesNamedBy(request.config)) sources.add(path);
  return request;
}

/// Throws if the depfile would overwrite a protected file. Checking early saves the user from
/// waiting for a bake that would fail at the end.
void checkDepfile(const BakeOptions& options, const std::vector<fs::path>& sources) {
  if (options.depfile.empty()) return;
  ProtectedFiles protectedFiles;
  protectedFiles.addSources(sources);
  if (const std::optional<Bake> earlier = findBakeIn(options.output))
    protectedFiles.addBake(*earlier);
  protectedFiles.check(options.depfile);
}

void printJson(const BakeOptions& options, const BakeResult& result, double seconds) {
  fmt::print("{}", formatJson({{"status", result.wasUpToDate ? "upToDate" : "baked"},
                               {"manifest", (fs::path(options.output) / kManifestName).string()},
                               {"seconds", seconds},
                               // A stage is one timed step of the bake.
                               {"stageSeconds", result.stageSeconds},
                               {"notes", result.notes},
                               // These files of the earlier bake were reused unchanged.
                               {"kept", result.keptPaths},
                               {"files", filesAsJson(result.manifest)}}));
}

void printSummary(const BakeOptions& options, const std::set<FileFormat>& formats,
                  const BakeResult& result, double seconds) {
  if (result.wasUpToDate) return fmt::print("{} is up to date; nothing to do\n", options.output);
  const std::vector<FileEntry> files = listFiles(result.manifest);
  Names names;
  for (const FileFormat format : formats) names.push_back(nameOf(format));
  std::uint64_t bytes = 0;
  for (const FileEntry& file : files) bytes += file.bytes;
  // `keptPaths` lists the files of the earlier bake that were reused unchanged.
  const std::string kept =
      result.keptPaths.empty() ? "" : fmt::format("; {} needed no change", result.keptPaths.size());
  // mapCatalog() lists every map, and `leftOut` holds those that --maps excluded.
  fmt::print("baked {} in {:.2f} s: {} maps as {}, and {} stray fibres; {} and {} files, {}{}\n",
             options.output, seconds, mapCatalog().size() - result.manifest.leftOut.size(),
             join(names, " and "), result.manifest.strayCount, kManifestName, files.size(),
             describeBytes(bytes), kept);
}

/// Runs one bake and prints its result. `force` bakes even the files that are up to date.
void bakeOnce(const BakeOptions& options, bool force, SourceFiles& sources) {
  const Stopwatch stopwatch;
  BakeRequest request = loadRequest(options, sources);
  request.force = force;
  checkDepfile(options, sources.paths);
  const BakeResult result = [&] {
    Progress progress("baking", options.output, options.quiet);
    request.onProgress = [&](double fraction) { progress.show(fraction); };
    request.onModelFile = [&](const fs::path& path) {
      sources.add(path);
      checkDepfile(options, {path});
    };
    request.onWait = [&] {
      if (!options.quiet)
        fmt::print(messageStream(), "waiting for another bake into {}\n", options.output);
    };
    return runBake(request);
  }();
  for (const std::string& note : result.notes) fmt::print(messageStream(), "feltbake: {}\n", note);
  if (!options.depfile.empty())
    writeDepfile(options.depfile, request.folder / kManifestName, sources.paths);
  if (options.json) {
    printJson(options, result, stopwatch.seconds());
  } else if (!options.quiet) {
    printSummary(options, request.formats, result, stopwatch.seconds());
  }
}

/// Blocks until a source file has changed and then stayed the same for one polling interval. The
/// extra wait is needed because editors save a file in several steps.
void waitForChange(const SourceFiles& sources) {
  constexpr std::chrono::milliseconds kPollInterval(150);
  for (std::vector<os::FileStamp> last = sources.stamps;;) {
    std::this_thread::sleep_for(kPollInterval);
    std::vector<os::FileStamp> now = sources.currentStamps();
    if (now == last && now != sources.stamps) return;
    last = std::move(now);
  }
}

}  // namespace

ExitCode bakeCommand(const BakeOptions& options) {
  // The --isa flag chooses which SIMD version of the kernels runs.
  if (!options.instructionSet.empty()) useInstructionSet(options.instructionSet);
  // Only the first bake is forced. With --watch, later ones reuse what is up to date.
  for (bool force = options.force;; force = false) {
    SourceFiles sources;
    try {
      bakeOnce(options, force, sources);
      if (!options.watch) return ExitCode::success;
    } catch (const std::exception&) {
      if (!options.watch || sources.paths.empty()) throw;
      // currentError() converts the exception being handled into an Error with an exit code.
      const Error error = currentError();
      if (options.json) printJsonError(error);
      fmt::print(messageStream(), "feltbake: error: {}\n", error.what());
    }
    if (sources.paths.empty()) throw inputError("--watch has nothing to watch: give a config file");
    std::fflush(stdout);
    if (!options.quiet)
      fmt::print(messageStream(), "watching {} files; press Ctrl+C to stop\n",
                 sources.paths.size());
    waitForChange(sources);
  }
}

void printJsonError(const Error& error) {
  fmt::print("{}", formatJson({{"status", "error"},
                               {"exitCode", static_cast<int>(error.code())},
                               {"error", error.what()}}));
}

}  // namespace feltbake
