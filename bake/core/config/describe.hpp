// Configs, and the parameter table, as text.
#pragma once

#include "base/json.hpp"
#include "config/config.hpp"

namespace feltbake {

/// Every key of `config`, as JSON. `schema`, unless empty, goes first as "$schema".
std::string formatConfig(Config config, std::string_view schema = {});

/// A config that extends `preset`, whose values are `config`, with the few keys that most people
/// change.
std::string formatStarter(const std::string& preset, Config config, std::string_view schema);

/// The keys of `decal` that do not have their defaults.
Json shortDecal(Decal decal);

std::string configSchema();

/// Every key with its default, range and meaning: for a terminal, and as Markdown tables.
std::string configHelp();
std::string configReference();

}  // namespace feltbake
