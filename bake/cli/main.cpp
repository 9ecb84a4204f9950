// The entry point of `feltbake`. Each add...() function declares one subcommand's flags and returns
// the action that runs that subcommand.
#include <CLI/CLI.hpp>

#include "base/instruction_sets.hpp"
#include "base/version.hpp"
#include "cli/commands.hpp"
#include "cli/flags.hpp"
#include "format/manifest.hpp"
#include "system/command_line.hpp"

namespace feltbake {
namespace {

Action addBake(CLI::App& command) {
  const auto options = std::make_shared<BakeOptions>();
  command.add_option("CONFIG", options->config, "A JSON config, or a manifest to bake again");
  command.add_option("-o,--output", options->output, "The folder to bake into")
      ->type_name("DIR")
      ->required()
      ->check(notEmpty());
  command.add_option("--preset", options->preset, "The preset to start from (default: tennis)")
      ->type_name("NAME");
  command.add_option("--set", options->settings, "Set one config key; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command
      .add_option("--format", options->formats, "The file formats to write, separated by commas")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->transform(oneOf(namesOf(FileFormat{})))
      ->default_str("ktx2,exr");
  command
      .add_option("--maps", options->maps, "The maps to write, separated by commas (default: all)")
      ->type_name("NAME")
      ->delimiter(',')
      ->allow_extra_args(false);
  command.add_option("--threads", options->threads, "The number of threads; 0 means one per core")
      ->check(numberInRange(0, 1024))
      ->capture_default_str();
  command
      .add_option("--isa", options->instructionSet,
                  "The CPU instruction set to use; all give identical output")
      ->transform(oneOf(instructionSets()))
      ->default_str(instructionSets().front());
  command.add_flag("--force", options->force, "Bake every file, even those that are up to date");
  command.add_flag("--watch", options->watch,
                   "Bake again whenever the config or its images change");
  command
      .add_option("--depfile", options->depfile,
                  "Write a dependency file for Make or Ninja that lists the inputs")
      ->type_name("FILE");
  command.add_flag("--json", options->json, "Print the result, timings or error as JSON");
  command.add_flag("-q,--quiet", options->quiet, "Print no progress or summary");
  command.footer(
      "Examples:\n"
      "  feltbake bake -o ball\n"
      "  feltbake bake --preset worn --set seed=7 --set 'felt.color=#ff7a30' -o orange\n"
      "  feltbake bake my.json --format png --watch -o preview\n\n"
      "To list every config key with its default, range and meaning:\n"
      "  feltbake schema keys");
  return [options] { return bakeCommand(*options); };
}

Action addDiff(CLI::App& command) {
  const auto options = std::make_shared<DiffOptions>();
  command.add_option("DIR", options->first, "The folder or manifest of the old bake")->required();
  command.add_option("OTHER", options->second, "The new bake to compare it with")->required();
  command
      .add_option("--tolerance", options->tolerance,
                  "The largest difference to allow, in each map's own unit, or in mm for fibres")
      ->check(numberInRange(0.0, 1e6))
      ->capture_default_str();
  command
      .add_option("--pictures", options->imageFolder,
                  "Write a PNG of each map's differences to this folder; white is 1 or more")
      ->type_name("DIR");
  CLI::Option* json = command.add_flag("--json", options->json, "Print the differences as JSON");
  command.add_flag("--markdown", options->markdown, "Print them as Markdown, for a pull request")
      ->excludes(json);
  command.footer(
      "Examples:\n"
      "  feltbake diff old new --tolerance 0.01 --pictures changes\n"
      "  feltbake diff old new --tolerance 0.05 --markdown >> summary.md\n\n"
      "To see the change on the ball:\n"
      "  feltview new --compare old --screenshot change.png");
  return [options] { return diffCommand(*options); };
}

Action addInfo(CLI::App& command) {
  const auto options = std::make_shared<InfoOptions>();
  command.add_option("DIR", options->bake, kBakeHelp)->required();
  command.add_flag("--json", options->json, "Print the summary and the sizes in bytes as JSON");
  return [options] { return infoCommand(*options); };
}

Action addPresets(CLI::App& command) {
  const auto options = std::make_shared<PresetsOptions>();
  CLI::Option* name =
      command.add_option("NAME", options->name, "The preset to print, with every key");
  command
      .add_flag("--short", options->isShort, "Print only a short config that extends the preset")
      ->needs(name);
  return [options] { return presetsCommand(*options); };
}

/// Declares a subcommand whose only input is one required positional argument.
Action addSingleArgument(CLI::App& command, const char* name, const char* help,
                         ExitCode (*run)(const std::string&)) {
  const auto argument = std::make_shared<std::string>();
  command.add_option(name, *argument, help)->required();
  return [argument, run] { return run(*argument); };
}

ExitCode run(int argc, char** argv) {
  CLI::App app("Bakes the seam and felt of a tennis ball into textures.", "feltbake");
  app.allow_windows_style_options(false);  // A path may start with a slash on Windows too.
  app.set_version_flag("--version", std::string(kGenerator));
  app.require_subcommand(/*min=*/0, /*max=*/1);
  app.footer(
      "Examples:\n"
      "  feltbake bake -o ball && feltview ball\n"
      "  feltbake presets worn --short > my.json\n"
      "  feltbake export gltf ball -o ball.glb\n\n"
      "Exit codes: 0 success; 1 verify or diff found a difference; 2 bad usage or input;\n"
      "3 a file could not be read or written, or memory ran out.");
  Actions actions;
  const auto add = [](CLI::App& parent, const char* name, const char* help) {
    return parent.add_subcommand(name, help)->footer("");
  };

  CLI::App* command = add(app, "bake", "Bake a config into a folder");
  actions[command] = addBake(*command);
  command = add(app, "verify", "Check that a bake's files match its manifest and decode");
  actions[command] = addSingleArgument(*command, "DIR", kBakeHelp, verifyCommand);
  command = add(app, "info", "Show what is in a bake");
  actions[command] = addInfo(*command);
  command = add(app, "diff", "Compare the configs, maps and fibres of two bakes");
  actions[command] = addDiff(*command);
  addExports(*add(app, "export", "Export a bake for another engine"), actions);
  command = add(app, "presets", "List the presets, or print one as a config to start from");
  actions[command] = addPresets(*command);
  command =
      add(app, "schema", "List the config's keys, or print a JSON Schema or the material as GLSL");
  actions[command] = addSingleArgument(
      *command, "KIND", "What to describe; `reference` is the keys as Markdown", schemaCommand);
  command->get_option("KIND")->transform(
      oneOf({"keys", "config", "manifest", "reference", "glsl"}));

  try {
    if (!parseCommandLine(app, argc, argv)) return ExitCode::success;
    for (const auto& [subcommand, action] : actions) {
      if (subcommand->parsed()) return action();
    }
  } catch (const std::exception&) {
    // The arguments are searched directly, because the error may have stopped their parsing.
    if (contains(Names(argv, argv + argc), "--json")) printJsonError(currentError());
    throw;
  }
  throw inputError("give a command; feltbake --help lists the commands");
}

}  // namespace
}  // namespace feltbake

int main(int argc, char** argv) {
  return feltbake::runProgram("feltbake", [&] { return feltbake::run(argc, argv); });
}
