// Bakes a config in memory for the editor, and decides which edits need a new bake. Shading keys
// change only shader constants, and the finish (colour, wear, dirt and water) is applied on the
// GPU, so neither needs one. A Material is the set of shading constants, and materialOf() computes
// them from a config.
#include "edit/preview.hpp"

#include <nlohmann/json.hpp>

#include "artwork/pictures.hpp"
#include "baker/memory_bake.hpp"
#include "config/describe.hpp"
#include "config/parameters.hpp"
#include "finish/material.hpp"
#include "shading/live_finish.hpp"

namespace feltbake {
namespace {

/// These proportions are used to outline a decal that is blank or has not been baked yet.
/// `aspect` is the image's height and `capHeight` that of its capitals, both over its width.
constexpr PrintShape kUnbakedShape = {.aspect = 0.5, .capHeight = 0.5};

/// Returns `config` with the shading keys' values copied from `other`.
Config withShadingOf(Config config, Config other) {
  const Names keys = shadingKeys();
  const std::vector<Parameter> from = parametersOf(other);
  for (std::size_t i = 0; const Parameter& parameter : parametersOf(config)) {
    if (contains(keys, parameter.key)) assignValue(parameter, valueOf(from[i]));
    ++i;
  }
  return config;
}

}  // namespace

Config fullPreviewConfig(Config config) {
  constexpr int kMaxMapWidth = 4096;
  return withMaxMapWidth(std::move(config), kMaxMapWidth);
}

Names shadingKeys() {
  // The loop below finds the constants that are direct copies of a key. The sheen constant also
  // depends on wetness, so its key is listed here.
  Names keys = {"felt.sheen"};
  Material material;
  for (const MaterialConstant& constant : materialConstants(material)) {
    if (!constant.configKey.empty()) keys.emplace_back(constant.configKey);
  }
  return keys;
}

bool needsBake(const Config& baked, Config edited) {
  // This resets the shading and the finish to their baked values, and compares the rest as JSON.
  return formatConfig(withFinishOf(withShadingOf(std::move(edited), baked), baked)) !=
         formatConfig(baked);
}

std::pair<Bake, Preview> bakePreview(const Config& config, bool isDraft,
                                     std::shared_ptr<ImageCache> imageCache,
                                     const std::function<bool(double)>& onProgress) {
  // The inputs are the config with the files that it names. A blank decal has no image or text.
  BakeInputs inputs =
      readInputs(withoutBlankDecals(isDraft ? draftOf(config) : fullPreviewConfig(config)));
  inputs.cache = imageCache ? std::move(imageCache) : std::make_shared<ImageCache>();
  std::vector<fs::path> modelFiles;
  Bake bake = bakeForPreview(inputs, onProgress, modelFiles);
  Preview preview{config,
                  bake.manifest.material,
                  bake.inMemory->mesh ? surfaceOf(bake) : makeSurface(inputs.config),
                  {},
                  std::move(modelFiles)};
  // inputs.source() decodes those images on demand. `shapes` holds each decal's proportions.
  const std::vector<PrintShape> printed =
      loadArtworkImages(inputs.config, *preview.surface, inputs.source()).shapes;
  for (std::size_t next = 0; const Decal& decal : config.decals)
    preview.shapes.push_back(decal.isBlank() ? kUnbakedShape : printed[next++]);
  return {std::move(bake), std::move(preview)};
}

Material Preview::materialFor(Config edited) const {
  Material result = material;
  Material before = materialOf(config, *surface);
  Material after = materialOf(withShadingOf(config, std::move(edited)), *surface);
  const std::vector<MaterialConstant> from = materialConstants(before);
  const std::vector<MaterialConstant> to = materialConstants(after);
  // Copy only the constants that the edit changes. The others may have been measured from the baked
  // maps, which materialOf() cannot reproduce.
  for (std::size_t i = 0; const MaterialConstant& constant : materialConstants(result)) {
    if (!std::equal(to[i].values.begin(), to[i].values.end(), from[i].values.begin()))
      std::copy(to[i].values.begin(), to[i].values.end(), constant.values.begin());
    ++i;
  }
  return result;
}

PrintShape Preview::printShape(const Config& edited, std::size_t decal) const {
  const auto hasSameArtwork = [&](std::size_t i) {
    return config.decals[i].image.path == edited.decals[decal].image.path &&
           config.decals[i].text == edited.decals[decal].text;
  };
  if (decal < shapes.size() && hasSameArtwork(decal)) return shapes[decal];
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    if (hasSameArtwork(i)) return shapes[i];
  }
  return decal < shapes.size() ? shapes[decal] : kUnbakedShape;
}

/// Returns the decal with the width and centre at which its image is really printed.
Decal Preview::printed(const Config& edited, std::size_t decal) const {
  return asPrinted(edited.decals[decal], printShape(edited, decal));
}

}  // namespace feltbake
