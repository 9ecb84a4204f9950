#include "cli/flags.hpp"
#include "export/exports.hpp"

namespace feltbake {
namespace {

ExitCode exportCommand(const std::string& engine, const ExportOptions& options) {
  if (engine == "gltf" && lowerCase(fs::path(options.output).extension().string()) != ".glb") {
    throw inputError("--output: \"{}\" must end in .glb", options.output);
  }
  if (options.segments % 2 != 0) throw inputError("--segments: {} must be even", options.segments);
  const std::string advice = (engine == "gltf"    ? exportGltf
                              : engine == "three" ? exportThree
                              : engine == "godot" ? exportGodot
                                                  : exportBlender)(options);
  fmt::print("wrote {}; {}\n", options.output, advice);
  return ExitCode::success;
}

Action addExport(CLI::App& command, const std::string& engine) {
  const auto o = std::make_shared<ExportOptions>();
  o->onNote = [](const std::string& note) { fmt::print(stderr, "feltbake: {}\n", note); };
  const bool isGltf = engine == "gltf";
  command.add_option("DIR", o->bake, kBakeHelp)->required();
  command.add_option("-o,--output", o->output, "Where to write")
      ->type_name(isGltf ? "FILE.glb" : "FOLDER")
      ->required()
      ->check(notEmpty());
  command.add_option("--name", o->name, "The object's name (default: the bake folder's)");
  if (!isGltf)
    command.add_flag("--force", o->force,
                     "Overwrite files that were edited, or are not an export's");
  if (engine != "blender") {
    command
        .add_option_function<std::string>(
            "--tier", [o](const std::string& name) { o->tier = enumNamed<Tier>(name); },
            "At most 0.5 MB, for a ball up to 200 pixels across; 3 MB, for 900; or everything")
        ->check(CLI::IsMember(namesOf(Tier{})))
        ->default_str(nameOf(o->tier));
  }
  if (isGltf || engine == "blender") {
    command.add_option("--texture-size", o->textureSize, "Width of the textures")
        ->check(CLI::IsMember({64, 128, 256, 512, 1024, 2048, 4096, 8192}))
        ->capture_default_str();
    command.add_option("--segments", o->segments, "Mesh segments around; even")
        ->check(within(8, 1024))
        ->capture_default_str();
    command
        .add_option("--diameter-mm", o->diameterMm,
                    "Scale the ball, or the longest side of a swatch or model (default: as baked)")
        ->check(within(0.1, 1e6));
  }
  if (isGltf) {
    command.add_option("--shells", o->shells, "Add up to this many blended shells of fuzz")
        ->check(within(0, 64))
        ->capture_default_str();
    command.add_flag("!--no-fringe", o->fringe,
                     "Leave out the cards of fibres that soften the outline");
    command.add_flag("--strays", o->strays, "Add the stray fibres as thin tubes");
  }
  if (engine == "blender") command.add_flag("--nap", o->nap, "Add the whole nap as hair curves");
  command.footer(fmt::format("Example:\n  feltbake export {} ball -o {}", engine,
                             isGltf ? "ball.glb --tier medium" : "ball-" + engine));
  return [o, engine] { return exportCommand(engine, *o); };
}

}  // namespace

void addExports(CLI::App& parent, Actions& actions) {
  parent.require_subcommand(1);
  for (const auto& [engine, help] :
       {std::pair("gltf", "One .glb, for any engine"),
        {"three", "A three.js module that runs feltview's shaders, and a page"},
        {"godot", "A Godot 4 scene that runs feltview's shaders"},
        {"blender", "A script that builds the ball for Cycles"}}) {
    CLI::App* command = parent.add_subcommand(engine, help);
    actions[command] = addExport(*command, engine);
  }
}

}  // namespace feltbake
