#include "job/model_input.hpp"

#include "image/user_image.hpp"
#include "model/model_file.hpp"

#include <utility>

namespace feltbake {

namespace {

ModelFile readModelOf(const Config& config) {
  MeshConfig mesh = config.mesh;
  mesh.file = config.meshFile.path;
  return readModel(mesh);
}

}  // namespace

ModelInput readModelInput(BakeInputs& inputs) {
  Config& config = inputs.config;
  if (config.mapping != Mapping::mesh) {
    if (std::exchange(config.meshFile.path, "").empty()) return {};
    return {{}, {"mesh.file is not used: add --set mapping=mesh to bake on it"}};
  }
  ModelFile file = readModelOf(config);
  Bytes packed = packModel(file.model);
  // It is upright and of its size now, so a manifest's config reads it back as it is.
  config.meshFile.path = fmt::format("input-{}.model", sha256(packed).substr(0, 16));
  config.mesh.up = UpAxis::file;
  config.mesh.turnDeg = 0;
  inputs.images[config.meshFile.path] = std::move(packed);
  ModelInput input{std::move(file.model), std::move(file.notes), std::move(file.files)};
  input.files.insert(input.files.end(), file.missing.begin(), file.missing.end());
  return input;
}

PreparedMesh prepareSurface(const BakeInputs& inputs, ModelInput input) {
  if (!input.model) return {makeSurface(inputs.config), nullptr, std::move(input.notes)};
  const auto decode = [](ByteView file, ImageUse use, int side) {
    return decodeUserImage(file, use, side);
  };
  PreparedMesh prepared =
      prepareMesh(*input.model, inputs.config.mesh, {inputs.source(), decode, castRays});
  prepared.notes.insert(prepared.notes.begin(), input.notes.begin(), input.notes.end());
  return prepared;
}

}  // namespace feltbake
