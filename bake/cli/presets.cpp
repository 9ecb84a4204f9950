// `feltbake presets`: lists the presets, or prints one as a config.
#include "cli/commands.hpp"
#include "config/describe.hpp"
#include "config/load.hpp"

namespace feltbake {

ExitCode presetsCommand(const PresetsOptions& options) {
  const std::string& name = options.name;
  if (name.empty()) {
    for (const Preset& preset : presets())
      fmt::print("{:<10}{}\n", preset.name, preset.description);
    return ExitCode::success;
  }
  ConfigBuilder builder;
  builder.applyPreset(name);
  // The printed config names this file as its "$schema", so that editors can complete its keys.
  constexpr const char* kSchema = "./config.schema.json";
  // A starter is a short config that extends the preset and lists only the most often changed keys.
  fmt::print("{}", options.isShort ? formatStarter(lowerCase(name), builder.build(), kSchema)
                                   : formatConfig(builder.build(), kSchema));
  return ExitCode::success;
}

}  // namespace feltbake
