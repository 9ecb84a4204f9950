// The subcommands, each with the options that main.cpp reads for it.
#pragma once

#include <string>

#include "base/error.hpp"
#include "base/text.hpp"

namespace feltbake {

struct BakeOptions {
  std::string config;
  std::string output;
  std::string preset;
  Names settings;
  Names formats = {"ktx2", "exr"};
  Names maps;  ///< none for all
  int threads = 0;
  std::string instructionSet;
  std::string depfile;
  bool force = false;
  bool json = false;
  bool quiet = false;
  bool watch = false;
};
ExitCode bakeCommand(const BakeOptions& options);
/// What --json prints for a failure.
void printJsonError(const Error& error);

ExitCode verifyCommand(const std::string& bake);
ExitCode infoCommand(const std::string& bake);

struct DiffOptions {
  std::string first;
  std::string second;
  double tolerance = 0;
  std::string pictures;
  bool json = false;
};
ExitCode diffCommand(const DiffOptions& options);

struct PresetsOptions {
  std::string name;  ///< empty to list them
  bool isShort = false;
};
ExitCode presetsCommand(const PresetsOptions& options);

ExitCode schemaCommand(const std::string& kind);

}  // namespace feltbake
