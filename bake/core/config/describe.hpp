// Writes configs as JSON, and the parameter table as a schema, help text and reference.
#pragma once

#include "base/json.hpp"
#include "config/config.hpp"

namespace feltbake {

/// Returns every key of `config` as JSON. A non-empty `schema` is written first, as "$schema".
std::string formatConfig(Config config, std::string_view schema = {});

/// Returns a short config that extends `preset` and lists the few keys that most people change.
/// `config` holds the preset's values.
std::string formatStarter(const std::string& preset, Config config, std::string_view schema);

/// Returns the keys of `decal` that differ from their defaults.
Json decalToMinimalJson(Decal decal);

/// Returns the JSON Schema of a config file.
std::string configSchema();

/// These two list every key with its default, range and meaning. The first is for a terminal, and
/// the second is a Markdown table.
std::string configHelp();
std::string configReference();

}  // namespace feltbake
