#include "cli/commands.hpp"
#include "config/describe.hpp"
#include "config/load.hpp"

namespace feltbake {

ExitCode presetsCommand(const std::string& name) {
  if (name.empty()) {
    for (const Preset& preset : presets())
      fmt::print("{:<10}{}\n", preset.name, preset.description);
    return ExitCode::success;
  }
  ConfigBuilder builder;
  builder.applyPreset(name);
  fmt::print("{}", formatConfig(builder.build(), "./config.schema.json"));
  return ExitCode::success;
}

}  // namespace feltbake
