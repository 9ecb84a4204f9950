// Uploads a bake's maps and fibres, and gives the shaders the defines and uniforms that go with
// them.
#include "runtime/gpu_bake.hpp"

#include "finish/fields.hpp"
#include "shading/detail_levels.hpp"
#include "shading/shader_library.hpp"
#include "shading/shader_maps.hpp"
#include "shading/stray_points.hpp"

namespace feltbake {

int maxTextureWidth() {
  constexpr int kMaxUsefulWidth = 8192;  // At this width, a texel is finer than a fibre.
  return std::min(maxTextureSide(), kMaxUsefulWidth);
}

/// `live_` is the bake's support for a live finish, and `finish_` is a Config of which only the
/// finish's keys are used. straysAsLoft() converts the strays to the loft's polyline format. The
/// loft stays in `pendingLoft_` until it is first drawn.
GpuBake::GpuBake(Bake bake, FinishUse use)
    : bake_(requireDrawable(std::move(bake))),
      use_(use),
      live_(use != FinishUse::baked ? std::optional<LiveFinish>(bake_) : std::nullopt),
      finish_(live_ ? live_->baked() : Config()),
      feltColor_(material().feltColor),
      model_(loadMesh(bake_)),
      surface_(surfaceOf(bake_.manifest, model_)),
      strays_(makeRibbons(straysAsLoft(loadStrays(bake_), *surface_), /*areStrays=*/true)),
      pile_(model_ ? pileTufts(*model_, material()) : Tufts()),
      pendingLoft_(loadLoft(bake_)) {
  // packShaderMaps() packs the maps' channels into the textures that the shaders sample.
  for (ShaderMap& map : packShaderMaps(bake_, {maxTextureWidth(), live_.has_value()})) {
    // A bake that has the finishOrder map, which says how strongly each texel responds to dye,
    // wear, dirt and water, is recoloured in the shader. Its live finish reads only this map's
    // alpha, so the cost of decoding sRGB can be saved.
    if (live_ && live_->hasFinishOrder && map.uniform == "uColorMap")
      map.texture.shape.format = PixelFormat::rgba8;
    textures_[map.uniform] = uploadTexture(map.texture, map.mapping);
    glTexParameteri(textures_[map.uniform].target, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
    log2Widths_[map.uniform] = std::log2(static_cast<float>(map.texture.shape.width));
  }
}

Ribbons GpuBake::makeRibbons(const Loft& fibres, bool areStrays) const {
  // kFuzzExtentRadii is the distance from the centre, in radii, that holds all but a few strays.
  return {fibres, areStrays,
          live_ ? computeLiveFibrePoints(fibres, areStrays, *surface_, live_->baked())
                : std::vector<LiveFibrePoint>(),
          kFuzzExtentRadii * material().radiusMm};
}

const Ribbons& GpuBake::loft() {
  if (!loft_) loft_.emplace(makeRibbons(std::exchange(pendingLoft_, {}), /*areStrays=*/false));
  return *loft_;
}

void GpuBake::setFinish(const Config& config) {
  finish_ = withFinishOf(finish_, config);
  // The growth is the largest factor by which this finish raises a fibre above its baked height.
  growth_ = std::min(maxFibreGrowth(live_.value().baked(), finish_), kMaxFibreGrowth);
  // applyFinishToMaterial() fills in the fields of a material that depend on the finish.
  Material finished;
  applyFinishToMaterial(finish_, finished);
  if (live_->hasFinishOrder) feltColor_ = finished.feltColor;
}

Names GpuBake::defines() const {
  Names names = hasMaterialUniforms_ ? Names{"UNIFORM_EXTRAS"} : materialDefines(material());
  if (live_) std::ranges::copy(live_->defines(), std::back_inserter(names));
  // `wetAmount` is the live finish's water, and `wetness` is the baked water, which a bake with
  // finish masks replaces. FinishUse::changing means that water may be added on any frame.
  const bool isDry =
      finish_.wetAmount == 0 && (material().wetness == 0 || (live_ && live_->hasFinishOrder));
  // DRY removes the glossy reflection from the shaders. A model needs it for its bare parts.
  if (isDry && !model_ && use_ != FinishUse::changing) names.emplace_back("DRY");
  // DYE_MAP says that a map holds the felt's own colour, without ink or putty.
  if (textures_.contains("uDyeMap")) names.emplace_back("DYE_MAP");
  return names;
}

void GpuBake::apply(const Program& program) const {
  const auto log2Width = [&](const char* map) {
    return log2Widths_.contains(map) ? log2Widths_.at(map) : 0;
  };
  // The shaders choose mip levels from the base-2 logarithms of the textures' widths.
  program.set("uMapLevels", {log2Width("uColorMap"), log2Width("uReliefMap"),
                             log2Width("uSurfaceMap"), log2Width("uGuideMap")});
  program.set("uNapSize", {log2Width("uNapLayers"), static_cast<float>(napLayers() - 1)});
  // These maps hold the finishOrder masks, the printed ink, and the colours that came from a model
  // or an image.
  program.set("uLiveLevels",
              {log2Width("uOrderMap"), log2Width("uPrintMap"), log2Width("uOwnMap")});
  // finishMatrix() packs the finish's values into one uniform; it is not a transform.
  program.set("uFinish", finishMatrix(finish_));
  if (!hasMaterialUniforms_) return;
  Material values = material();
  for (const MaterialGroupNames& names : kMaterialGroups) {
    for (const MaterialConstant& constant : materialConstants(values, names.group))
      program.set(fmt::format("{}.{}", names.uniform, constant.name),
                  std::span<const float>(constant.values));
  }
}

void GpuBake::bind() const {
  for (const auto& [uniform, texture] : textures_) texture.bind(textureUnitOf(uniform));
}

std::size_t GpuBake::textureBytes() const {
  std::size_t bytes = 0;
  for (const auto& [uniform, texture] : textures_) bytes += texture.bytes;
  return bytes;
}

}  // namespace feltbake
