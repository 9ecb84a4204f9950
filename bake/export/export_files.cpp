#include "export/export_files.hpp"

#include <nlohmann/json.hpp>

#include "base/json.hpp"
#include "base/limits.hpp"
#include "base/resources.hpp"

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

}  // namespace

Bytes bytesOf(std::string_view text) {
  return {text.begin(), text.end()};
}

void addTemplates(ExportFiles& files, const std::string& engine) {
  const std::string prefix = "bake/export/" + engine + "/";
  for (const Resource& file : exportResources()) {
    if (file.path.starts_with(prefix))
      files[std::string(file.path.substr(prefix.size()))] = bytesOf(file.content);
  }
}

void writeExport(const fs::path& folder, const ExportFiles& files, bool force) {
  const std::map<std::string, std::string> earlier = readList(folder);
  const auto isAsExported = [&](const std::string& name) {
    return earlier.contains(name) && fs::is_regular_file(folder / name) &&
           sha256OfFile(folder / name) == earlier.at(name);
  };
  Json list;
  for (const auto& [name, bytes] : files) {
    const FileEntry entry{name, bytes.size(), sha256(bytes)};
    list[name] = entry.sha256;
    if (force || !fs::exists(folder / name) || isAsExported(name) || isIntact(folder, entry))
      continue;
    throw inputError(
        "will not overwrite {}, which is not as an export left it; move it, or pass --force",
        (folder / name).string());
  }
  for (const auto& [name, bytes] : files) replaceFile(folder / name, bytes);
  for (const auto& [name, hash] : earlier) {
    if (!files.contains(name) && isAsExported(name)) fs::remove(folder / name);
  }
  replaceFile(folder / kListName, asBytes(formatJson(list)));
}

std::string nameOf(const ExportOptions& options, const Bake& bake) {
  const std::string name =
      options.name.empty() ? fs::canonical(bake.folder).filename().string() : options.name;
  return Json::parse(formatJson(name));  // which replaces bytes that are not UTF-8
}

double metresPerMm(const ExportOptions& options, const Manifest& manifest) {
  const Material& material = manifest.material;
  const double bakedMm =
      manifest.mapping == Mapping::tile ? material.mapSizeMm[0] : 2 * material.radiusMm;
  return 0.001 * (options.diameterMm > 0 ? options.diameterMm / bakedMm : 1);
}

}  // namespace feltbake
