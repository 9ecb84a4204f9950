// Collects an export's files and writes them. A list of hashes in the output folder tells a later
// export which files it may replace. ProtectedFiles are the files of a bake and its inputs, which
// no export may overwrite.
#include "export/common/export_files.hpp"

#include <nlohmann/json.hpp>

#include "base/json.hpp"
#include "base/limits.hpp"
#include "base/resources.hpp"
#include "export/common/model_rig.hpp"
#include "job/protected_files.hpp"
#include "job/user_edits.hpp"
#include "surface/mesh/draw_mesh.hpp"
#include "surface/surface.hpp"
#include "system/folder_update.hpp"
#include "system/line_endings.hpp"
#include "system/paths.hpp"
#include "system/quiet_stderr.hpp"

namespace feltbake {
namespace {

/// Returns the hash of each file that an earlier export wrote into `folder`, by its path.
std::map<std::string, std::string> readFileList(const fs::path& folder) {
  std::map<std::string, std::string> hashes;
  if (!fs::exists(folder / kExportListName)) return hashes;
  const Json list = withErrorContext((folder / kExportListName).string(), [&] {
    return parseJson(readFile(folder / kExportListName, limits::kJsonBytes));
  });
  for (const auto& item : list.items()) {
    // A path that leads out of the folder is ignored, because listed files may later be deleted.
    if (item.value().is_string() && staysInside(item.key())) hashes[item.key()] = item.value();
  }
  return hashes;
}

}  // namespace

Bake openForExport(const ExportOptions& options) {
  Bake bake = requireDrawable(openBake(options.bake));
  if (bake.manifest.mesh && options.onNote && hasRig(bake)) {
    options.onNote(fmt::format(
        "The model has bones or animated parts, but this export holds one pose without its rig. "
        "To animate it, {}use coverWithFelt() from the three.js export.",
        loadMesh(bake)->hasModelUvs
            ? "put the images from \"export textures\" on your own file, or "
            : ""));
  }
  return bake;
}

Bytes bytesOf(std::string_view text) {
  return {text.begin(), text.end()};
}

std::size_t bytesIn(const ExportFiles& files) {
  std::size_t bytes = 0;
  for (const auto& [name, file] : files) bytes += file.size();
  return bytes;
}

std::string_view templateFile(const std::string& engine, const std::string& name) {
  return resource(exportResources(), "bake/export/" + engine + "/templates/" + name);
}

void addTemplates(ExportFiles& files, const std::string& engine) {
  const std::string prefix = "bake/export/" + engine + "/templates/";
  for (const Resource& file : exportResources()) {
    if (file.path.starts_with(prefix))
      files[std::string(file.path.substr(prefix.size()))] = bytesOf(file.content);
  }
}

void replacePlaceholder(Bytes& file, std::string_view placeholder, std::string_view text) {
  std::string filled(asText(file));
  file = bytesOf(filled.replace(filled.find(placeholder), placeholder.size(), text));
}

void writeExport(const ExportOptions& options, const Bake& source, const ExportFiles& files) {
  const fs::path folder = options.output;
  // This locks the folder. The callback runs if another process holds the lock.
  FolderUpdate update(folder, [&] {
    fmt::print(messageStream(), "waiting for another bake or export into {}\n", options.output);
  });
  const std::map<std::string, std::string> earlier = readFileList(folder);
  const auto isUneditedExport = [&](const std::string& name) {
    return earlier.contains(name) && fs::is_regular_file(folder / name) &&
           hasSha256(folder / name, earlier.at(name));
  };
  ProtectedFiles protectedFiles;
  protectedFiles.addBake(source);
  // A three.js export holds a copy of its bake. That copy may be replaced, unlike a real bake.
  for (const auto& [name, hash] : earlier) {
    const fs::path path = folder / name;
    if (path.filename() == kManifestName && isUneditedExport(name))
      protectedFiles.exemptCopyIn(path.parent_path());
  }

  Json list;
  std::map<std::string, ByteView> written;
  for (const auto& [name, bytes] : files) {
    const FileEntry entry{name, bytes.size(), sha256(bytes)};
    // This is true if the folder already has the file with exactly these contents.
    const bool isAlreadyThere = isIntact(folder, entry);
    if (isAlreadyThere && protectedFiles.contains(folder / name)) {
      if (isUneditedExport(name)) list[name] = entry.sha256;
      continue;
    }
    protectedFiles.check(folder / name);
    if (!options.force && fs::exists(folder / name) && !isUneditedExport(name) && !isAlreadyThere) {
      throw inputError("will not overwrite {}, which {}, or pass --force", (folder / name).string(),
                       isLfsPointer(folder / name)
                           ? "is a Git LFS pointer; run git lfs pull"
                           : "an export did not write or someone has edited; move it");
    }
    list[name] = entry.sha256;
    written[name] = bytes;
  }
  protectedFiles.check(folder / kExportListName);
  const std::string listText = formatJson(list);
  written[std::string(kExportListName)] = asBytes(listText);

  // These are the paths to delete: unedited files that only the earlier export had.
  Names stale;
  for (const auto& [name, hash] : earlier) {
    if (!files.contains(name) && isUneditedExport(name) && !fs::is_symlink(folder / name) &&
        !protectedFiles.contains(folder / name))
      stale.push_back(name);
  }
  update.commit(written, stale);
}

void writeExportFile(const ExportOptions& options, const Bake& source, ByteView bytes,
                     bool (*isUnedited)(const fs::path&)) {
  ProtectedFiles protectedFiles;
  protectedFiles.addBake(source);
  protectedFiles.check(options.output);
  const std::optional<std::string> note =
      replaceKeepingUsersFile(options.output, bytes, isUnedited);
  if (note && options.onNote) options.onNote(*note);
}

std::string singleFileAdvice(const ExportOptions& options, std::size_t bytes) {
  return fmt::format("import the file as it is: it is in metres, with +Y up. It takes {}{}",
                     describeBytes(bytes),
                     options.tier == Tier::full ? "; --tier sets a limit" : "");
}

std::string nameOf(const ExportOptions& options, const Bake& bake) {
  const std::string name =
      options.name.empty() ? fs::canonical(bake.folder).filename().string() : options.name;
  return Json::parse(formatJson(name));  // This replaces bytes that are not UTF-8.
}

bool isBall(const Manifest& manifest) {
  return manifest.mapping == Mapping::equirect || manifest.mapping == Mapping::octahedral;
}

double metresPerMm(const ExportOptions& options, const Surface& surface) {
  return 0.001 * (options.diameterMm > 0 ? options.diameterMm / surface.facts.sizeMm : 1);
}

}  // namespace feltbake
