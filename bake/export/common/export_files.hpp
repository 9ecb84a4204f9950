#pragma once

#include <map>

#include "asset/bake_folder.hpp"
#include "export/exports.hpp"

namespace feltbake {

/// By path inside the export's folder.
using ExportFiles = std::map<std::string, Bytes>;

Bytes bytesOf(std::string_view text);

/// Adds the built-in files under bake/export/`engine`/templates/.
void addTemplates(ExportFiles& files, const std::string& engine);

/// Writes `files`, with a list of them, and removes those that only an earlier export had. Without
/// `force` it refuses, before writing any, to overwrite a file that somebody else wrote or edited.
/// Even with it, it changes no file of `source`, or of a bake in the same folder.
void writeExport(const ExportOptions& options, const Bake& source, const ExportFiles& files);

/// The object's name, as valid UTF-8.
std::string nameOf(const ExportOptions& options, const Bake& bake);

/// Metres in the export for each millimetre of the bake.
double metresPerMm(const ExportOptions& options, const Manifest& manifest);

}  // namespace feltbake
