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

/// The outline of a decal that is blank, or has not been baked yet.
constexpr PrintShape kUnbakedShape = {0.5, 0.5};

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

Config refinedOf(Config config) {
  return noWiderThan(std::move(config), 4096);
}

Names shadingKeys() {
  Names keys = {"felt.sheen"};  // its constant is no plain copy, as water dulls it
  Material material;
  for (const MaterialConstant& constant : materialConstants(material)) {
    if (!constant.configKey.empty()) keys.emplace_back(constant.configKey);
  }
  return keys;
}

bool needsBake(const Config& baked, Config wanted) {
  return formatConfig(withFinishOf(withShadingOf(std::move(wanted), baked), baked)) !=
         formatConfig(baked);
}

std::pair<Bake, Preview> bakePreview(const Config& config, bool isDraft,
                                     std::shared_ptr<PictureCache> pictures,
                                     const std::function<bool(double)>& onProgress) {
  BakeInputs inputs = readInputs(withoutBlankDecals(isDraft ? draftOf(config) : refinedOf(config)));
  inputs.cache = pictures ? std::move(pictures) : std::make_shared<PictureCache>();
  std::vector<fs::path> modelFiles;
  Bake bake = bakeToDraw(inputs, onProgress, modelFiles);
  Preview preview{config,
                  bake.manifest.material,
                  bake.inMemory->mesh ? surfaceOf(bake) : makeSurface(inputs.config),
                  {},
                  std::move(modelFiles)};
  const std::vector<PrintShape> printed =
      loadPictures(inputs.config, *preview.surface, inputs.source()).shapes;
  for (std::size_t next = 0; const Decal& decal : config.decals)
    preview.shapes.push_back(decal.isBlank() ? kUnbakedShape : printed[next++]);
  return {std::move(bake), std::move(preview)};
}

Material Preview::reshaded(Config wanted) const {
  Material result = material;
  Material before = materialOf(config, *surface);
  Material after = materialOf(withShadingOf(config, std::move(wanted)), *surface);
  const std::vector<MaterialConstant> from = materialConstants(before);
  const std::vector<MaterialConstant> to = materialConstants(after);
  // A field that the keys do not move may have been measured from the maps.
  for (std::size_t i = 0; const MaterialConstant& constant : materialConstants(result)) {
    if (!std::equal(to[i].values.begin(), to[i].values.end(), from[i].values.begin()))
      std::copy(to[i].values.begin(), to[i].values.end(), constant.values.begin());
    ++i;
  }
  return result;
}

PrintShape Preview::printShape(const Config& wanted, std::size_t decal) const {
  const auto isAlike = [&](std::size_t i) {
    return config.decals[i].image.path == wanted.decals[decal].image.path &&
           config.decals[i].text == wanted.decals[decal].text;
  };
  if (decal < shapes.size() && isAlike(decal)) return shapes[decal];
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    if (isAlike(i)) return shapes[i];
  }
  return decal < shapes.size() ? shapes[decal] : kUnbakedShape;
}

Decal Preview::printed(const Config& wanted, std::size_t decal) const {
  return asPrinted(wanted.decals[decal], printShape(wanted, decal));
}

}  // namespace feltbake
