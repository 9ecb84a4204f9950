#include "model/model_file.hpp"

#include <map>

#include "base/resources.hpp"
#include "model/model_module.hpp"
#include "model/ply_check.hpp"
#include "system/process.hpp"

namespace feltbake {
namespace {

/// A file with no units is in millimetres if that makes it at least this large; or else it is made
/// as large as a toy.
constexpr double kLeastLikelyMm = 20;
constexpr double kToyMm = 150;

ModelFormat formatOf(const fs::path& path) {
  static const std::map<std::string, ModelFormat> formats = {
      {".gltf", ModelFormat::gltf},  {".glb", ModelFormat::gltf}, {".obj", ModelFormat::obj},
      {".fbx", ModelFormat::fbx},    {".stl", ModelFormat::stl},  {".ply", ModelFormat::ply},
      {".dae", ModelFormat::collada}};
  const auto found = formats.find(lowerCase(path.extension().string()));
  if (found == formats.end())
    throw inputError("a model's name ends in .gltf, .glb, .obj, .fbx, .stl, .ply or .dae");
  return found->second;
}

/// `head` is the start of the file. A binary STL says how long it is, so it is refused unread.
void checkBinaryStl(ByteView head, std::uint64_t fileBytes) {
  constexpr std::uint64_t kHeadBytes = 84;
  constexpr std::uint64_t kFaceBytes = 50;
  if (head.size() < kHeadBytes) return;
  const std::uint64_t faces = ByteReader(head.subspan(kHeadBytes - 4)).read<std::uint32_t>();
  if (fileBytes == kHeadBytes + faces * kFaceBytes) checkTriangleCount(faces);
}

ImportedModel importWithModule(const MeshConfig& config, ModelFormat format, ByteView builtin) {
  ImportedModel imported;
  reinterpret_cast<decltype(&feltbakeImportModel)>(moduleSymbol("models", "feltbakeImportModel"))(
      config, format, builtin, imported);
  return imported;
}

ImportedModel importFile(const MeshConfig& config) {
  if (config.file.starts_with(kBuiltinPrefix)) {
    const std::string name = "configs/" + config.file.substr(kBuiltinPrefix.size());
    return importWithModule(config, formatOf(name), asBytes(resource(presetResources(), name)));
  }
  const fs::path path = config.file;
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored)) throw ioError("there is no such model file");
  std::array<std::uint8_t, 128> buffer{};
  const ByteView head = ByteView(buffer).first(File::open(path).read(buffer));
  if (head.empty()) throw inputError("the file is empty");
  if (isPackedModel(head))
    return {{unpackModel(readFile(path, limits::kModelFileBytes)), {path}, {}, {}}, 1};
  const ModelFormat format = formatOf(path);
  if (format == ModelFormat::stl) checkBinaryStl(head, fs::file_size(path, ignored));
  if (format == ModelFormat::ply) checkPly(readFile(path, limits::kModelFileBytes));
  return importWithModule(config, format, {});
}

double chooseSizeMm(ImportedModel& imported) {
  const double units = sizeOf(imported.file.model);
  if (units == 0) return kToyMm;  // fitModel() says what is wrong
  Names& notes = imported.file.notes;
  if (imported.mmPerUnit == 0) {
    const bool isLikely = units >= kLeastLikelyMm && units <= limits::kLargestModelMm;
    notes.push_back(isLikely ? fmt::format("The file has no units. As millimetres, they make the "
                                           "model {:.1f} mm long; mesh.sizeMm changes that.",
                                           units)
                             : fmt::format("The file has no units, and the model is {:.3g} long. "
                                           "It is made {} mm long; mesh.sizeMm changes that.",
                                           units, kToyMm));
    return isLikely ? units : kToyMm;
  }
  const double sizeMm = units * imported.mmPerUnit;
  if (!(sizeMm > 0.9999 * limits::kSmallestModelMm && sizeMm < 1.0001 * limits::kLargestModelMm)) {
    throw inputError("its units make it {:.6g} mm long, and felt fits {} to {} mm: set mesh.sizeMm",
                     sizeMm, limits::kSmallestModelMm, limits::kLargestModelMm);
  }
  notes.push_back(fmt::format(
      "The file's units make the model {:.1f} mm long; mesh.sizeMm changes that.", sizeMm));
  return sizeMm;
}

}  // namespace

ModelFile readModel(const MeshConfig& config) {
  if (config.file.empty()) throw inputError("the `mesh` mapping needs a model: set mesh.file");
  if (config.sizeMm != 0 &&
      !(config.sizeMm >= limits::kSmallestModelMm && config.sizeMm <= limits::kLargestModelMm)) {
    throw inputError("mesh.sizeMm is 0, for the file's units, or from {} to {}",
                     limits::kSmallestModelMm, limits::kLargestModelMm);
  }
  return concerning(config.file, [&] {
    ImportedModel imported = importFile(config);
    checkModel(imported.file.model);
    fitModel(imported.file.model, config.sizeMm > 0 ? config.sizeMm : chooseSizeMm(imported));
    return std::move(imported.file);
  });
}

RayTest castRays(const DrawMesh& mesh) {
  RayTest test;
  reinterpret_cast<decltype(&feltbakeCastRays)>(moduleSymbol("models", "feltbakeCastRays"))(mesh,
                                                                                            test);
  return test;
}

}  // namespace feltbake
