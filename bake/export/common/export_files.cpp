#include "export/common/export_files.hpp"

#include <nlohmann/json.hpp>
#include <set>

#include "base/json.hpp"
#include "base/limits.hpp"
#include "base/resources.hpp"
#include "surface/surface.hpp"

namespace feltbake {
namespace {

constexpr std::string_view kListName = "feltbake-export.json";

/// The hash of each file that an earlier export wrote.
std::map<std::string, std::string> readList(const fs::path& folder) {
  std::map<std::string, std::string> hashes;
  if (!fs::exists(folder / kListName)) return hashes;
  const Json list = concerning((folder / kListName).string(), [&] {
    return parseJson(readFile(folder / kListName, limits::kJsonBytes));
  });
  for (const auto& item : list.items()) {
    if (item.value().is_string() && staysInside(item.key())) hashes[item.key()] = item.value();
  }
  return hashes;
}

/// The files of `source`, and of any bake in `folder`, with their links followed.
std::set<fs::path> bakedFiles(const Bake& source, const fs::path& folder) {
  std::set<fs::path> paths;
  const auto add = [&](const Bake& bake) {
    paths.insert(fs::weakly_canonical(bake.folder / kManifestName));
    for (const FileEntry& file : listFiles(bake.manifest))
      paths.insert(fs::weakly_canonical(bake.folder / file.path));
  };
  add(source);
  try {
    add(openBake(folder));
  } catch (const Error&) {
    // There is none: any manifest.json there is a web app's, or the like.
  }
  return paths;
}

}  // namespace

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

void fillIn(Bytes& file, std::string_view mark, std::string_view text) {
  std::string filled(asText(file));
  file = bytesOf(filled.replace(filled.find(mark), mark.size(), text));
}

void writeExport(const ExportOptions& options, const Bake& source, const ExportFiles& files) {
  const fs::path folder = options.output;
  const std::set<fs::path> baked = bakedFiles(source, folder);
  const auto isBaked = [&](const std::string& name) {
    return baked.contains(fs::weakly_canonical(folder / name));
  };
  const std::map<std::string, std::string> earlier = readList(folder);
  const auto isAsExported = [&](const std::string& name) {
    return earlier.contains(name) && fs::is_regular_file(folder / name) &&
           sha256OfFile(folder / name) == earlier.at(name);
  };
  Json list;
  for (const auto& [name, bytes] : files) {
    const FileEntry entry{name, bytes.size(), sha256(bytes)};
    if (isBaked(name)) {
      if (isIntact(folder, entry)) continue;
      throw inputError("will not overwrite {}, which is part of a bake; export into another folder",
                       (folder / name).string());
    }
    list[name] = entry.sha256;
    if (options.force || !fs::exists(folder / name) || isAsExported(name) ||
        isIntact(folder, entry))
      continue;
    throw inputError(
        "will not overwrite {}, which is not as an export left it; move it, or pass --force",
        (folder / name).string());
  }
  for (const auto& [name, bytes] : files) {
    if (!isBaked(name)) replaceFile(folder / name, bytes);
  }
  for (const auto& [name, hash] : earlier) {
    if (!files.contains(name) && isAsExported(name) && !isBaked(name) &&
        !fs::is_symlink(folder / name))
      fs::remove(folder / name);
  }
  replaceFile(folder / kListName, asBytes(formatJson(list)));
}

std::string nameOf(const ExportOptions& options, const Bake& bake) {
  const std::string name =
      options.name.empty() ? fs::canonical(bake.folder).filename().string() : options.name;
  return Json::parse(formatJson(name));  // which replaces bytes that are not UTF-8
}

bool isBall(const Manifest& manifest) {
  return manifest.mapping == Mapping::equirect || manifest.mapping == Mapping::octahedral;
}

double metresPerMm(const ExportOptions& options, const Surface& surface) {
  return 0.001 * (options.diameterMm > 0 ? options.diameterMm / surface.sizeMm() : 1);
}

}  // namespace feltbake
