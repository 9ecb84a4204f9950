#include "draw/gpu_bake.hpp"

#include "shading/shader_library.hpp"
#include "shading/shader_maps.hpp"
#include "shading/stray_points.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

/// Wider maps are drawn from their mips: at this width a texel is finer than a fibre.
int widestTexture() {
  return std::min(largestTextureSide(), 8192);
}

}  // namespace

GpuBake::GpuBake(Bake bake)
    : bake_(std::move(bake)),
      model_(loadMesh(bake_)),
      strays_(straysAsLoft(loadStrays(bake_), *surfaceOf(bake_.manifest, model_)), true,
              kFuzzRadii * material().radiusMm),
      pile_(model_ ? pileTufts(*model_, material()) : Tufts()),
      loftPoints_(loadLoft(bake_)) {
  for (const ShaderMap& map : packShaderMaps(bake_, widestTexture())) {
    textures_[map.uniform] = uploadTexture(map.texture, map.mapping);
    glTexParameteri(textures_[map.uniform].target, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
    levels_.push_back(std::log2(static_cast<float>(map.texture.shape.width)));
  }
}

const Ribbons& GpuBake::loft() {
  if (!loft_) loft_.emplace(std::exchange(loftPoints_, {}), false);
  return *loft_;
}

Names GpuBake::defines() const {
  Names names = materialDefines(material());
  // A model's bare parts may be glossy.
  if (material().wetness == 0 && !model_) names.emplace_back("DRY");
  if (textures_.contains("uDyeMap")) names.emplace_back("DYE_MAP");
  return names;
}

void GpuBake::apply(const Program& program) const {
  program.set("uMapLevels", std::span(levels_).first(4));
  program.set("uNapSize", {levels_[4], static_cast<float>(napLayers() - 1)});
}

void GpuBake::bind() const {
  for (const auto& [uniform, texture] : textures_) texture.bind(unitOf(uniform));
}

void GpuBake::bindShown(MapId id) {
  if (shown_ != id) {
    textures_["uShown"] = uploadTexture(limitWidth(loadTexture(bake_, id), widestTexture()),
                                        mappingOf(id, manifest().mapping));
    shown_ = id;
  }
  bind();
}

std::size_t GpuBake::textureBytes() const {
  std::size_t bytes = 0;
  for (const auto& [uniform, texture] : textures_) bytes += texture.bytes;
  return bytes;
}

}  // namespace feltbake
