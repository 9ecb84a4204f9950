// Loads a user's model and fits it to its size in millimetres. Most files are parsed by a helper
// process, read-model, so that a reader's crash becomes an error. A packed model is feltbake's own
// serialised form.
#include "models/model_file.hpp"

#include "base/resources.hpp"
#include "models/formats/formats.hpp"
#include "surface/mesh/arrays.hpp"
#include "system/helper_program.hpp"

namespace feltbake {
namespace {

using meshing::appendArray;
using meshing::readArray;

/// A file with no units is assumed to be in millimetres if that makes the model at least this long.
constexpr double kMinLikelyMm = 20;
/// Any other model with no units is scaled to this length, which is typical of a soft toy.
constexpr double kDefaultSizeMm = 150;

template <class Text>
void appendTexts(Bytes& out, const std::vector<Text>& texts) {
  appendValue(out, static_cast<std::uint32_t>(texts.size()));
  for (const Text& text : texts) {
    if constexpr (std::is_same_v<Text, fs::path>) {
      appendArray(out, text.string());
    } else {
      appendArray(out, text);
    }
  }
}

template <class Text>
void readTexts(ByteReader& in, std::vector<Text>& texts) {
  std::string text;
  for (auto remaining = in.read<std::uint32_t>(); remaining > 0; --remaining) {
    readArray(in, text);
    texts.emplace_back(text);
  }
}

/// Decodes the helper process's reply, which encodeImport() wrote.
ImportedModel decodeImport(ByteView bytes) {
  ByteReader in(bytes);
  ImportedModel imported;
  readTexts(in, imported.files);
  readTexts(in, imported.missing);
  readTexts(in, imported.notes);
  append(imported.packed, in.take(in.remaining()));
  return imported;
}

ImportedModel importFile(const std::string& name) {
  if (name.starts_with(kBuiltinPrefix)) {
    const std::string path = "configs/" + name.substr(kBuiltinPrefix.size());
    // Sources collects a model's files and notes, and finish() serialises the model with them.
    importing::Sources sources;  // A built-in model refers to no other files.
    return sources.finish(importing::readGltf(asBytes(resource(presetResources(), path)), sources,
                                              /*decodeDraco=*/{}));
  }
  std::error_code ignored;
  if (!fs::is_regular_file(name, ignored)) throw ioError("there is no such model file");
  std::array<std::uint8_t, 8> buffer{};
  const ByteView signature = ByteView(buffer).first(File::open(name).read(buffer));
  if (signature.empty()) throw inputError("the file is empty");
  // A packed model is one file, with no missing files and no notes.
  if (isPackedModel(signature)) return {readFile(name, limits::kModelFileBytes), {name}, {}, {}};
  return decodeImport(runHelper("read-model", name, "the model is broken: its reader"));
}

double chooseSizeMm(const Model& model, Names& notes) {
  // `units` is the longest side of the model's bounding box, in the file's own units.
  const double units = sizeOf(model);
  if (units == 0) return kDefaultSizeMm;  // fitModel() reports the error.
  // A scale of 0 means that the file's format has no units.
  if (model.mmPerUnit == 0) {
    const bool isLikelyMm = units >= kMinLikelyMm && units <= limits::kLargestModelMm;
    notes.push_back(isLikelyMm ? fmt::format("The file has no units. As millimetres, they make the "
                                             "model {:.1f} mm long; mesh.sizeMm changes that.",
                                             units)
                               : fmt::format("The file has no units, and the model is {:.3g} long. "
                                             "It is made {} mm long; mesh.sizeMm changes that.",
                                             units, kDefaultSizeMm));
    return isLikelyMm ? units : kDefaultSizeMm;
  }
  const double sizeMm = units * model.mmPerUnit;
  // The two factors allow for rounding in a model that is exactly at a limit.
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
  return withErrorContext(config.file, [&] {
    ModelFile file{importFile(config.file), {}};
    Model& model = file.model = unpackModel(file.packed);
    if (config.up != UpAxis::file) model.axes = config.up == UpAxis::z ? kZUp : kYUp;
    // `turnDeg` is a rotation about the vertical axis.
    orientModel(model, config.turnDeg);
    fitModel(model, config.sizeMm > 0 ? config.sizeMm : chooseSizeMm(model, file.notes));
    return file;
  });
}

Bytes encodeImport(const ImportedModel& imported) {
  Bytes out;
  appendTexts(out, imported.files);
  appendTexts(out, imported.missing);
  appendTexts(out, imported.notes);
  append(out, imported.packed);
  return out;
}

}  // namespace feltbake
