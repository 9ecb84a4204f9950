#include "runtime/gpu_bake.hpp"

#include "finish/fields.hpp"
#include "shading/detail_levels.hpp"
#include "shading/shader_library.hpp"
#include "shading/shader_maps.hpp"
#include "shading/stray_points.hpp"

namespace feltbake {

int maxTextureWidth() {
  constexpr int kMaxUsefulWidth = 8192;  // At this width, a texel is finer than a fibre.
  return std::min(largestTextureSide(), kMaxUsefulWidth);
}

GpuBake::GpuBake(Bake bake, FinishUse use)
    : bake_(drawable(std::move(bake))),
      use_(use),
      live_(use != FinishUse::baked ? std::optional<LiveFinish>(bake_) : std::nullopt),
      finish_(live_ ? live_->baked() : Config()),
      feltColor_(material().feltColor),
      model_(loadMesh(bake_)),
      surface_(surfaceOf(bake_.manifest, model_)),
      strays_(ribbonsOf(straysAsLoft(loadStrays(bake_), *surface_), true)),
      pile_(model_ ? pileTufts(*model_, material()) : Tufts()),
      loftPoints_(loadLoft(bake_)) {
  for (ShaderMap& map : packShaderMaps(bake_, {maxTextureWidth(), live_.has_value()})) {
    // A live finish reads only its alpha, so its colours need not be decoded.
    if (live_ && live_->hasOrder && map.uniform == "uColorMap")
      map.texture.shape.format = PixelFormat::rgba8;
    textures_[map.uniform] = uploadTexture(map.texture, map.mapping);
    glTexParameteri(textures_[map.uniform].target, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
    levels_[map.uniform] = std::log2(static_cast<float>(map.texture.shape.width));
  }
}

Ribbons GpuBake::ribbonsOf(const Loft& fibres, bool areStrays) const {
  return {
      fibres, areStrays,
      live_ ? placeFibres(fibres, areStrays, *surface_, live_->baked()) : std::vector<FibrePlace>(),
      kFuzzRadii * material().radiusMm};
}

const Ribbons& GpuBake::loft() {
  if (!loft_) loft_.emplace(ribbonsOf(std::exchange(loftPoints_, {}), false));
  return *loft_;
}

void GpuBake::setFinish(const Config& config) {
  finish_ = withFinishOf(finish_, config);
  growth_ = std::min(mostFibreGrowth(live_.value().baked(), finish_), kMaxFibreGrowth);
  Material finished;
  finishMaterial(finish_, finished);
  if (live_->hasOrder) feltColor_ = finished.feltColor;
}

Names GpuBake::defines() const {
  Names names = materialDefines(material());
  if (live_) std::ranges::copy(live_->defines(), std::back_inserter(names));
  const bool isDry =
      finish_.wetAmount == 0 && (material().wetness == 0 || (live_ && live_->hasOrder));
  // A model's bare parts may be glossy.
  if (isDry && !model_ && use_ != FinishUse::changing) names.emplace_back("DRY");
  if (textures_.contains("uDyeMap")) names.emplace_back("DYE_MAP");
  return names;
}

void GpuBake::apply(const Program& program) const {
  const auto level = [&](const char* map) { return levels_.contains(map) ? levels_.at(map) : 0; };
  program.set("uMapLevels",
              {level("uColorMap"), level("uReliefMap"), level("uSurfaceMap"), level("uGuideMap")});
  program.set("uNapSize", {level("uNapLayers"), static_cast<float>(napLayers() - 1)});
  program.set("uLiveLevels", {level("uOrderMap"), level("uPrintMap"), level("uOwnMap")});
  program.set("uFinish", finishMatrix(finish_));
}

void GpuBake::bind() const {
  for (const auto& [uniform, texture] : textures_) texture.bind(unitOf(uniform));
}

std::size_t GpuBake::textureBytes() const {
  std::size_t bytes = 0;
  for (const auto& [uniform, texture] : textures_) bytes += texture.bytes;
  return bytes;
}

}  // namespace feltbake
