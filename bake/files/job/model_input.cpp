// Reads the 3D model that a config names, and prepares the surface to bake on.
#include "job/model_input.hpp"

#include "images/user_image.hpp"
#include "models/model_file.hpp"

#include <utility>

namespace feltbake {

namespace {

ModelFile readModelOf(const Config& config) {
  MeshConfig mesh = config.mesh;
  // The config stores the key `mesh.file` in `meshFile`, apart from the other `mesh` keys.
  mesh.file = config.meshFile.path;
  return readModel(mesh);
}

/// Adds a note if the nap would be too short to see on a model of this size. That often happens by
/// accident, when a file's units are metres.
void warnIfNapIsTooShort(const Config& config, double sizeMm, Names& notes) {
  // With the whole model in view, a nap shorter than this fraction of the model's size is
  // invisible. Tuned by eye.
  constexpr double kMinVisibleFraction = 1.0 / 300;
  // A nap of this fraction of the model's size looks like that of a toy.
  constexpr double kToyFraction = 1.0 / 50;
  const double napMm = config.nap.heightMm;
  if (napMm <= 0 || napMm >= kMinVisibleFraction * sizeMm) return;
  notes.push_back(fmt::format(
      "On a model {:.0f} mm long, a nap of {} mm is too short to see from afar. For a toy's look, "
      "set mesh.sizeMm={:.0f}.",
      sizeMm, napMm, std::max(napMm / kToyFraction, limits::kSmallestModelMm)));
}

}  // namespace

ModelInput readModelInput(BakeInputs& inputs) {
  Config& config = inputs.config;
  if (config.mapping != Mapping::mesh) {
    if (std::exchange(config.meshFile.path, "").empty()) return {};
    return {{}, {"mesh.file is not used: add --set mapping=mesh to bake on it"}};
  }
  ModelFile file = readModelOf(config);
  warnIfNapIsTooShort(config, sizeOf(file.model), file.notes);
  // `packed` is the model in feltbake's own format. The bake stores it with its input images.
  config.meshFile.path = fmt::format("input-{}.model", sha256(file.packed).substr(0, 16));
  inputs.images[config.meshFile.path] = std::move(file.packed);
  ModelInput input{std::move(file.model), std::move(file.notes), std::move(file.files)};
  input.files.insert(input.files.end(), file.missing.begin(), file.missing.end());
  return input;
}

PreparedMesh prepareSurface(const BakeInputs& inputs, ModelInput input) {
  if (!input.model) return {makeSurface(inputs.config), nullptr, std::move(input.notes)};
  // The two decoders are for the images that the config names, and for the model's own textures.
  PreparedMesh prepared =
      prepareMesh(*input.model, inputs.config.mesh, {inputs.source(), decodeModelImage});
  prepared.notes.insert(prepared.notes.begin(), input.notes.begin(), input.notes.end());
  return prepared;
}

}  // namespace feltbake
