// Configs, and the parameter table, as text.
#pragma once

#include "config/config.hpp"

namespace feltbake {

/// Every key of `config`, as JSON. `schema`, unless empty, goes first as "$schema".
std::string formatConfig(Config config, std::string_view schema = {});

std::string configSchema();

/// Every key with its default, range and meaning: for a terminal, and as Markdown tables.
std::string configHelp();
std::string configReference();

}  // namespace feltbake
