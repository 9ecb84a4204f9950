// `feltbake export`: the flags and the action of each engine's subcommand.
#include "cli/flags.hpp"
#include "export/exports.hpp"

namespace feltbake {
namespace {

ExitCode exportCommand(const std::string& engine, const ExportOptions& options) {
  if (engine == "gltf" && lowerCase(fs::path(options.output).extension().string()) != ".glb") {
    throw inputError("--output: \"{}\" must end in .glb", options.output);
  }
  if (options.segments % 2 != 0) throw inputError("--segments: {} must be even", options.segments);
  // Each export function writes its files, and returns a sentence on how to use them.
  const std::string usageHint = (engine == "gltf"    ? exportGltf
                                 : engine == "three" ? exportThree
                                 : engine == "godot" ? exportGodot
                                                     : exportBlender)(options);
  fmt::print("wrote {}; {}\n", options.output, usageHint);
  return ExitCode::success;
}

/// Declares the flags that apply to `engine`, and returns the action that runs the export.
Action addExport(CLI::App& command, const std::string& engine) {
  const auto options = std::make_shared<ExportOptions>();
  options->onNote = [](const std::string& note) { fmt::print(stderr, "feltbake: {}\n", note); };
  const bool isGltf = engine == "gltf";
  command.add_option("DIR", options->bake, kBakeHelp)->required();
  command.add_option("-o,--output", options->output, "The file or folder to write")
      ->type_name(isGltf ? "FILE.glb" : "FOLDER")
      ->required()
      ->check(notEmpty());
  command.add_option("--name", options->name,
                     "The name of the object (default: the name of the bake's folder)");
  if (!isGltf)
    command.add_flag("--force", options->force,
                     "Overwrite files that were edited or were not written by an export");
  if (engine != "blender") {
    command
        .add_option_function<std::string>(
            "--tier", [options](const std::string& name) { options->tier = enumNamed<Tier>(name); },
            "The size budget: small is at most 0.5 MB, for a ball up to 200 pixels wide; medium is "
            "at most 3 MB, for up to 900 pixels; full has no limit")
        // The argument of namesOf() only selects the enum whose names are listed.
        ->check(CLI::IsMember(namesOf(Tier{})))
        ->default_str(nameOf(options->tier));
  }
  if (isGltf || engine == "blender") {
    command
        .add_option("--texture-size", options->textureSize, "The width of the textures, in texels")
        ->check(CLI::IsMember({64, 128, 256, 512, 1024, 2048, 4096, 8192}))
        ->capture_default_str();
    command
        .add_option("--segments", options->segments,
                    "The number of mesh segments around the ball; must be even")
        ->check(numberInRange(8, 1024))
        ->capture_default_str();
    command
        .add_option("--diameter-mm", options->diameterMm,
                    "Scale to this diameter or, for a swatch or a model, to this longest side "
                    "(default: the baked size)")
        ->check(numberInRange(0.1, 1e6));
  }
  if (isGltf) {
    command
        .add_option("--shells", options->shells, "Add up to this many alpha-blended shells of fuzz")
        ->check(numberInRange(0, 64))
        ->capture_default_str();
    // In CLI11, a leading "!" makes a flag set its variable to false.
    command.add_flag("!--no-fringe", options->fringe,
                     "Leave out the fibre cards that soften the silhouette");
    command.add_flag("--strays", options->strays, "Add the stray fibres as thin tubes");
  }
  if (engine == "blender")
    command.add_flag("--nap", options->nap, "Add the whole nap as hair curves");
  command.footer(fmt::format("Example:\n  feltbake export {} ball -o {}", engine,
                             isGltf ? "ball.glb --tier medium" : "ball-" + engine));
  return [options, engine] { return exportCommand(engine, *options); };
}

}  // namespace

void addExports(CLI::App& parent, Actions& actions) {
  parent.require_subcommand(1);
  for (const auto& [engine, help] :
       {std::pair("gltf", "Write a single .glb file, for any engine"),
        {"three", "Write a three.js module that runs feltview's shaders, and a demo page"},
        {"godot", "Write a Godot 4 scene that runs feltview's shaders"},
        {"blender", "Write a Blender script that builds the ball for Cycles"}}) {
    CLI::App* command = parent.add_subcommand(engine, help);
    actions[command] = addExport(*command, engine);
  }
}

}  // namespace feltbake
