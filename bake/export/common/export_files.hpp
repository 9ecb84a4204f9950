// Helpers that the exporters share, for collecting their files and writing them safely.
// ProtectedFiles are the files of a bake and its inputs, which no export may overwrite.
#pragma once

#include <map>

#include "export/exports.hpp"
#include "format/bake_folder.hpp"

namespace feltbake {

/// The contents of an export's files, by their paths inside its folder.
using ExportFiles = std::map<std::string, Bytes>;

/// Opens the bake that `options` names, and throws if it lacks something that exports need. If its
/// model has a rig, which no export keeps, that is reported through `options.onNote`.
Bake openForExport(const ExportOptions& options);

/// Returns a copy of `text` as the contents of a file.
Bytes bytesOf(std::string_view text);

/// Returns the total size of `files`.
std::size_t bytesIn(const ExportFiles& files);

/// Returns the embedded file bake/export/`engine`/templates/`name`.
std::string_view templateFile(const std::string& engine, const std::string& name);
/// Adds every embedded file of bake/export/`engine`/templates/ to `files`.
void addTemplates(ExportFiles& files, const std::string& engine);

/// Replaces the first occurrence of `placeholder` in a template with `text`.
void replacePlaceholder(Bytes& file, std::string_view placeholder, std::string_view text);

/// Writes `files` and a list of their hashes, and removes the files that only an earlier export
/// had, all in one atomic update. Without `options.force`, it throws before writing anything if it
/// would overwrite a file that somebody else wrote or edited. It never changes ProtectedFiles.
void writeExport(const ExportOptions& options, const Bake& source, const ExportFiles& files);

/// Writes `bytes` to `options.output`, unless that is one of the ProtectedFiles. An existing file
/// for which `isUnedited` is false is kept under another name, and reported through
/// `options.onNote`.
void writeExportFile(const ExportOptions& options, const Bake& source, ByteView bytes,
                     bool (*isUnedited)(const fs::path&));

/// Returns the message that follows the export of one file of this size.
std::string singleFileAdvice(const ExportOptions& options, std::size_t bytes);

/// Returns the name of the exported object, as valid UTF-8.
std::string nameOf(const ExportOptions& options, const Bake& bake);

/// Returns whether the shaders may treat the surface as a sphere. Any other is drawn as a mesh.
bool isBall(const Manifest& manifest);

/// Returns the export's scale, in metres per millimetre of the bake.
double metresPerMm(const ExportOptions& options, const Surface& surface);

}  // namespace feltbake
