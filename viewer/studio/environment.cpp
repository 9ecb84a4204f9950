// Uploads the sky, and filters it with the lit ground into the ambient map. That map has one layer
// for diffuse light and one for glossy reflections. The sky here is an environment image, and not
// sky visibility. skyAmbient() is its irradiance over π for a normal. `radianceScale_` is the
// pre-exposure: a factor on all radiance that keeps it within the framebuffer's range.
#include "studio/environment.hpp"

#include "shading/shader_library.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

constexpr std::size_t kRgba16fBytes = 8;
/// The sky is clamped to this radiance, which is just below the largest half float.
constexpr float kMaxSkyRadiance = 6e4F;

/// Returns the radiance that a texel of 1 stands for in the ambient map. It is a little more than
/// the strongest ambient light on any side of the ball.
float ambientRange(const Lighting& lighting) {
  float maxAmbient = 1e-6F;
  for (int axis = 0; axis < 6; ++axis) {
    maxAmbient = std::max(maxAmbient, skyAmbient(lighting.sky, Eigen::Vector3f::Unit(axis / 2) *
                                                                   (axis % 2 == 0 ? 1 : -1))
                                          .maxCoeff());
  }
  float onGround = 0;
  // Dividing by 3 approximates the Lambertian 1/π from above.
  for (const Light& light : lighting.lights) onGround += light.irradiance.maxCoeff() / 3;
  // The headroom is 1 / 0.8². The map stores square roots, so a uniform sky is stored as 0.8, which
  // is exact in 8 bits.
  constexpr float kHeadroom = 1.5625F;
  return kHeadroom * std::max(maxAmbient, lighting.hasGround ? (maxAmbient + onGround) *
                                                                   lighting.groundAlbedo.maxCoeff()
                                                             : 0);
}

}  // namespace

Environment::Environment(Lighting lighting, const Material& material, bool isBall,
                         Programs& programs, const GlMesh& quad)
    : lighting_(std::move(lighting)),
      isBall_(isBall),
      // A power of two costs no precision. Without half floats, white is drawn at 0.5 for headroom.
      radianceScale_(std::exp2(std::round(std::log2(lighting_.exposure))) *
                     (canDrawHalfFloats() ? 1 : 0.5F)),
      ambientRange_(ambientRange(lighting_)),
      skyAmbient_(skyAmbient(lighting_.sky, Eigen::Vector3f::UnitY())),
      material_(material),
      ambientMap_(GL_RGBA8, {kAmbientMapSide, kAmbientMapSide}, /*hasDepth=*/false,
                  kAmbientMapLayers),
      textureBytes_(ambientMap_.bytes()) {
  uploadSky();
  setBounceColor(material.feltColor, programs, quad);
}

/// Sets the colour that the felt reflects onto the ground, and filters the ambient map again.
void Environment::setBounceColor(const LinearColor& color, Programs& programs, const GlMesh& quad) {
  if (std::exchange(bounceColor_, color) == color) return;
  Names names = defines();
  // The shader reads only the radius, so bakes of one size can share a program.
  for (std::string& define : materialDefines({.radiusMm = material_.radiusMm}))
    names.push_back(std::move(define));
  const Program& program = programs.use("screen.vert", "environment.frag", names);
  shaderLights().apply(program, Eigen::Matrix3f::Identity());
  applySky(program);
  glActiveTexture(GL_TEXTURE0 + textureUnitOf("uEnvironment"));
  glBindTexture(GL_TEXTURE_2D_ARRAY, 0);  // The map must not be bound while it is the target.
  // These are the ground's distance below the origin, and the ball's radius.
  program.set("uStage", {material_.radiusMm, material_.radiusMm});
  for (int layer = 0; layer < kAmbientMapLayers; ++layer) {
    ambientMap_.use(layer);
    // These are the layer to compute, and the map's width in texels.
    program.set("uFilter", {static_cast<float>(layer), kAmbientMapSide});
    quad.draw();
  }
}

void Environment::uploadSky() {
  FloatImage level = lighting_.sky;
  const int levels = static_cast<int>(std::bit_width(static_cast<unsigned>(level.height)));
  sky_ = createTexture(GL_RGBA16F, {level.width, level.height}, /*layers=*/1, levels,
                       Mapping::equirect);
  for (int index = 0; index < levels; ++index) {
    if (index > 0) level = shrinkImage(level, level.width / 2, level.height / 2);
    std::vector<float> texels(level.values.size());
    // A FloatImage is planar, and OpenGL needs interleaved channels.
    for (std::size_t i = 0; i < texels.size(); ++i) {
      texels[i] =
          std::min(level.values[i % 4 * level.pixels() + i / 4] * radianceScale_, kMaxSkyRadiance);
    }
    glTexSubImage2D(GL_TEXTURE_2D, index, 0, 0, level.width, level.height, GL_RGBA, GL_FLOAT,
                    texels.data());
    textureBytes_ += level.pixels() * kRgba16fBytes;
  }
}

Names Environment::defines() const {
  Names names = shaderLights().defines();
  // MESH_STAGE tells the ground's shaders that the object on the ground is a mesh, and not the
  // ball.
  if (!isBall_) names.emplace_back("MESH_STAGE");
  return names;
}

ShaderLights Environment::shaderLights() const {
  ShaderLights scaled{lighting_.lights, &ambientMap_.color, ambientRange_ * radianceScale_};
  for (Light& light : scaled.lights) light.irradiance *= radianceScale_;
  return scaled;
}

void Environment::applySky(const Program& program) const {
  program.set("uSkyAmbient", Eigen::Vector3f(skyAmbient_ * radianceScale_));
  const Eigen::Vector3f& albedo = lighting_.groundAlbedo;
  program.set("uGround", {albedo.x(), albedo.y(), albedo.z(), lighting_.hasGround ? 1.0F : 0.0F});
  program.set("uBounceColor", bounceColor_.value_or(material_.feltColor));
  sky_.bind(textureUnitOf("uSky"));
}

}  // namespace feltbake
