#pragma once

#include <map>

#include "export/exports.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

/// By path inside the export's folder.
using ExportFiles = std::map<std::string, Bytes>;

Bytes bytesOf(std::string_view text);

std::size_t bytesIn(const ExportFiles& files);

/// A built-in file of bake/export/`engine`/templates/.
std::string_view templateFile(const std::string& engine, const std::string& name);
/// Adds all of that folder.
void addTemplates(ExportFiles& files, const std::string& engine);

/// Replaces the first `mark` in a template.
void fillIn(Bytes& file, std::string_view mark, std::string_view text);

/// Writes `files`, with a list of them, and removes those that only an earlier export had. Without
/// `force` it refuses, before writing any, to overwrite a file that somebody else wrote or edited.
/// Even with it, it changes none of the ProtectedFiles. All the files change in one step.
void writeExport(const ExportOptions& options, const Bake& source, const ExportFiles& files);

/// Writes `options.output`, unless it is one of the ProtectedFiles. A file there that feltbake did
/// not write is kept under another name, and `options.onNote` hears of it.
void writeGlb(const ExportOptions& options, const Bake& source, ByteView bytes);

/// The object's name, as valid UTF-8.
std::string nameOf(const ExportOptions& options, const Bake& bake);

/// Whether the shaders may take its surface for a sphere. Anything else is drawn as a mesh.
bool isBall(const Manifest& manifest);

/// Metres in the export for each millimetre of the bake.
double metresPerMm(const ExportOptions& options, const Surface& surface);

}  // namespace feltbake
