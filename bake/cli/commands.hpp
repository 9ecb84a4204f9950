// Declares the subcommands, and the options that main.cpp parses for each. The help text in
// main.cpp describes every option.
#pragma once

#include <string>

#include "base/error.hpp"
#include "base/json.hpp"
#include "base/text.hpp"

namespace feltbake {

struct Manifest;
struct TextureShape;

struct BakeOptions {
  std::string config;               ///< The path of the config file. May be empty.
  std::string output;               ///< The folder to bake into.
  std::string preset;               ///< The preset to start from. Empty means the default.
  Names settings;                   ///< The KEY=VALUE argument of each --set.
  Names formats = {"ktx2", "exr"};  ///< The file formats to write each map in.
  Names maps;                       ///< The maps to write. Empty means all maps.
  int threads = 0;                  ///< 0 means one thread per core.
  /// The SIMD instruction set that --isa names. Empty means the fastest that the CPU has.
  std::string instructionSet;
  std::string depfile;  ///< The path of a dependency file for Make or Ninja. May be empty.
  bool force = false;   ///< Whether to bake even the files that are up to date.
  bool json = false;    ///< Whether to print the result or the error as JSON.
  bool quiet = false;   ///< Whether to print no progress or summary.
  bool watch = false;   ///< Whether to bake again whenever an input changes.
};
ExitCode bakeCommand(const BakeOptions& options);
/// Prints a failure to standard output in the format of --json.
void printJsonError(const Error& error);

/// Checks each file against the manifest. `bake` is the path of a bake's folder or manifest.
ExitCode verifyCommand(const std::string& bake);

struct InfoOptions {
  std::string bake;   ///< The folder or manifest of the bake.
  bool json = false;  ///< Whether to print the summary as JSON.
};
ExitCode infoCommand(const InfoOptions& options);
/// Returns a map's size as "WIDTHxHEIGHT", followed by "xLAYERS" if it has several.
std::string describeSize(const TextureShape& shape);
/// Returns the path, size and hash of each file that a manifest lists, for --json.
Json filesAsJson(const Manifest& manifest);

struct DiffOptions {
  std::string first;        ///< The folder or manifest of the old bake.
  std::string second;       ///< The folder or manifest of the new bake.
  double tolerance = 0;     ///< The largest difference to allow, in each part's own unit.
  std::string imageFolder;  ///< Where --pictures writes the difference images. May be empty.
  bool json = false;        ///< Whether to print the differences as JSON.
  bool markdown = false;    ///< Whether to print them as Markdown.
};
ExitCode diffCommand(const DiffOptions& options);

struct PresetsOptions {
  std::string name;      ///< The preset to print. Empty means list all presets.
  bool isShort = false;  ///< Whether to print a short config that extends the preset.
};
ExitCode presetsCommand(const PresetsOptions& options);

/// Prints the JSON Schema if `kind` is "config" or "manifest", the material's GLSL structs if it is
/// "glsl", and the config keys as plain text for "keys" or as Markdown for "reference".
ExitCode schemaCommand(const std::string& kind);

}  // namespace feltbake
