// `feltbake export`: the flags and the action of each engine's subcommand.
#include <nlohmann/json.hpp>

#include "base/json.hpp"
#include "cli/flags.hpp"
#include "export/textures/texture_set.hpp"
#include "system/quiet_stderr.hpp"

namespace feltbake {
namespace {

/// Adds an option that sets an enum by the name of one of its values.
template <class Enum>
CLI::Option* addEnumOption(CLI::App& command, const std::string& flag, Enum& value,
                           const std::string& help) {
  return command
      .add_option_function<std::string>(
          flag, [&value](const std::string& name) { value = enumNamed<Enum>(name); }, help)
      ->check(CLI::IsMember(namesOf(value)));
}

void addTierFlag(CLI::App& command, ExportOptions& options) {
  addEnumOption(
      command, "--tier", options.tier,
      "The size budget: small is at most 0.5 MB, for a ball up to 200 pixels wide; medium "
      "is at most 3 MB, for up to 900 pixels; full has no limit")
      ->default_str(nameOf(options.tier));
}

/// Adds the flags of the exports that build a mesh with ordinary textures.
void addMeshFlags(CLI::App& command, ExportOptions& options) {
  command.add_option("--texture-size", options.textureSize, "The width of the textures, in texels")
      ->check(CLI::IsMember({64, 128, 256, 512, 1024, 2048, 4096, 8192}))
      ->capture_default_str();
  command
      .add_option("--segments", options.segments,
                  "The number of mesh segments around the ball; must be even")
      ->check(numberInRange(8, 1024))
      ->capture_default_str();
  command
      .add_option("--diameter-mm", options.diameterMm,
                  "Scale to this diameter or, for a swatch or a model, to this longest side "
                  "(default: the baked size)")
      ->check(numberInRange(0.1, 1e6));
}

/// Adds the flags of the exports that write the stock-material asset.
void addStockFlags(CLI::App& command, ExportOptions& options) {
  addMeshFlags(command, options);
  // In CLI11, a leading "!" makes a flag set its variable to false.
  command.add_flag("!--no-fringe", options.fringe,
                   "Leave out the fibre cards that soften the silhouette");
}

void addGltfFlags(CLI::App& command, ExportOptions& options) {
  addTierFlag(command, options);
  addStockFlags(command, options);
  command
      .add_option("--shells", options.shells, "Add up to this many alpha-blended shells of fuzz")
      ->check(numberInRange(0, 64))
      ->capture_default_str();
  command.add_flag("--strays", options.strays, "Add the stray fibres as thin tubes");
}

void addUsdFlags(CLI::App& command, ExportOptions& options) {
  addTierFlag(command, options);
  addStockFlags(command, options);
  command.add_flag("--strays", options.strays,
                   "Add the stray fibres as curves, for a renderer that draws them");
}

void addTextureSetFlags(CLI::App& command, ExportOptions& options) {
  addEnumOption(command, "--for", options.target,
                "The engine whose channel packing, normal direction and units to use")
      ->required();
  command
      .add_option_function<std::string>(
          "--layout", [&options](const std::string& name) { options.isEquirect = name != "cube"; },
          "The UV layout of a ball: cube has no poles, and equirect also fits a stock sphere")
      ->check(CLI::IsMember({"cube", "equirect"}))
      ->default_str("cube");
  options.segments = kTextureSetSegments;
  addStockFlags(command, options);
}

void addBlenderFlags(CLI::App& command, ExportOptions& options) {
  addMeshFlags(command, options);
  command.add_flag("--nap", options.nap, "Add the whole nap as hair curves");
}

struct Exporter {
  const char* name;
  const char* help;
  /// The extension of the one file that it writes. It is empty if the output is a folder.
  std::string_view extension;
  std::string_view example;  ///< The end of the example in --help, from the output's name.
  void (*addFlags)(CLI::App&, ExportOptions&);
  ExportResult (*run)(const ExportOptions&);
};

constexpr std::array<Exporter, 6> kExporters = {{
    {"gltf", "Write a single .glb file, for any engine", ".glb", "ball.glb --tier medium",
     addGltfFlags, exportGltf},
    {"usd", "Write a single .usdz file, for AR Quick Look and USD pipelines", ".usdz",
     "ball.usdz --tier medium", addUsdFlags, exportUsd},
    {"textures", "Write PNG textures and an OBJ mesh, for Unity, Unreal or another engine", "",
     "ball-unity --for unity", addTextureSetFlags, exportTextures},
    {"three", "Write a three.js module that runs feltview's shaders, and a demo page", "",
     "ball-three", addTierFlag, exportThree},
    {"godot", "Write a Godot 4 scene that runs feltview's shaders", "", "ball-godot", addTierFlag,
     exportGodot},
    {"blender", "Write a Blender script that builds the ball for Cycles", "", "ball-blender",
     addBlenderFlags, exportBlender},
}};

void printExportJson(const Exporter& exporter, const ExportOptions& options,
                     const ExportResult& result) {
  const std::uint64_t listBytes =
      exporter.extension.empty() ? fs::file_size(fs::path(options.output) / kExportListName) : 0;
  Json json = {{"status", "exported"},
               {"kind", exporter.name},
               {"output", options.output},
               {"bytes", result.bytes + listBytes}};
  if (result.triangles) json["triangles"] = *result.triangles;
  fmt::print("{}", formatJson(json));
}

ExitCode exportCommand(const Exporter& exporter, const ExportOptions& options, bool json) {
  if (!exporter.extension.empty() &&
      lowerCase(fs::path(options.output).extension().string()) != exporter.extension) {
    throw inputError("--output: \"{}\" must end in {}", options.output, exporter.extension);
  }
  if (options.segments % 2 != 0) throw inputError("--segments: {} must be even", options.segments);
  const ExportResult result = exporter.run(options);
  if (json) {
    printExportJson(exporter, options, result);
  } else {
    fmt::print("wrote {}; {}\n", options.output, result.advice);
  }
  return ExitCode::success;
}

/// Declares the exporter's flags, and returns the action that runs it.
Action addExport(CLI::App& command, const Exporter& exporter) {
  const auto options = std::make_shared<ExportOptions>();
  options->onNote = [](const std::string& note) {
    fmt::print(messageStream(), "feltbake: {}\n", note);
  };
  const bool writesFolder = exporter.extension.empty();
  command.add_option("DIR", options->bake, kBakeHelp)->required();
  command.add_option("-o,--output", options->output, "The file or folder to write")
      ->type_name(writesFolder ? "FOLDER" : fmt::format("FILE{}", exporter.extension))
      ->required()
      ->check(notEmpty());
  command.add_option("--name", options->name,
                     "The name of the object (default: the name of the bake's folder)");
  if (writesFolder)
    command.add_flag("--force", options->force,
                     "Overwrite files that were edited or were not written by an export");
  exporter.addFlags(command, *options);
  const auto json = std::make_shared<bool>(false);
  command.add_flag("--json", *json, "Print the size in bytes and triangles, or the error, as JSON");
  command.footer(
      fmt::format("Example:\n  feltbake export {} ball -o {}", exporter.name, exporter.example));
  return [options, json, &exporter] { return exportCommand(exporter, *options, *json); };
}

}  // namespace

void addExports(CLI::App& parent, Actions& actions) {
  parent.require_subcommand(1);
  for (const Exporter& exporter : kExporters) {
    CLI::App* command = parent.add_subcommand(exporter.name, exporter.help);
    actions[command] = addExport(*command, exporter);
  }
}

}  // namespace feltbake
