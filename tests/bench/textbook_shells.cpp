// The baseline for feltview's frame time: textbook shell rendering. It draws a ball 864 pixels wide
// in a 1080p image, as 16 alpha-tested shells of a 128x128 sphere. Every shell is fully shaded
// under three lights. The program prints the median time of a frame, in milliseconds.
#include "base/random.hpp"
#include "base/stopwatch.hpp"
#include "runtime/meshes.hpp"
#include "runtime/program.hpp"
#include "studio/headless.hpp"
#include "system/process.hpp"
#include "texture/mips.hpp"

namespace feltbake {
namespace {

constexpr std::string_view kVertex = R"(#version 300 es
layout(location = 1) in vec3 aNormal;
layout(location = 2) in vec3 aEast;
layout(location = 3) in vec2 aUv;
out vec3 vNormal, vEast, vPosition;
out vec2 vUv;
out float vAltitude;
void main() {
  vNormal = aNormal;
  vEast = aEast;
  vUv = aUv;
  vAltitude = float(gl_InstanceID) / 15.0;  // 0 at the innermost shell, and 1 at the outermost.
  vPosition = aNormal * (1.0 + 0.045 * vAltitude);  // The nap is 4.5% of the radius.
  gl_Position = vec4(vPosition * vec3(864.0 / 1920.0, 864.0 / 1080.0, -0.5), 1.0);
})";

// The shading is the qualitative Oren-Nayar diffuse model, Kajiya-Kay highlights and Charlie sheen,
// each written as in its paper. Only the cost matters, so the colours and weights are arbitrary.
constexpr std::string_view kFragment = R"(#version 300 es
precision highp float;
#include "brdf.glsl"
uniform highp sampler2D uColorMap, uReliefMap, uSurfaceMap;
uniform highp samplerCube uSky;
uniform vec4 uLights[3];  // xyz: the position. w: the intensity.
uniform float uRoughness;
in vec3 vNormal, vEast, vPosition;
in vec2 vUv;
in float vAltitude;
out vec4 oColor;

float orenNayar(vec3 N, vec3 L, vec3 V) {
  float lightAngle = acos(clamp01(dot(N, L)));
  float eyeAngle = acos(clamp01(dot(N, V)));
  float cosAzimuth = dot(unitOrZero(L - N * dot(N, L)), unitOrZero(V - N * dot(N, V)));
  float s = square(uRoughness);
  return cos(lightAngle) * (1.0 - 0.5 * s / (s + 0.33) + 0.45 * s / (s + 0.09) * max(cosAzimuth, 0.0) *
                           sin(max(lightAngle, eyeAngle)) * tan(min(min(lightAngle, eyeAngle), 1.5)));
}

void main() {
  vec3 N = normalize(vNormal);
  vec3 V = normalize(vec3(0.0, 0.0, 8.0) - vPosition);
  // The nap is denser toward the outline.
  float density = texture(uReliefMap, vUv).r * (2.0 - clamp01(dot(N, V)));
  if (density < square(vAltitude)) discard;
  vec2 lay = 2.0 * texture(uSurfaceMap, vUv).rg - 1.0;
  vec3 T = unitOrZero(lay.x * vEast + lay.y * cross(N, vEast) + vAltitude * N);
  vec3 albedo = vec3(0.7, 0.8, 0.1) * mix(0.6, 1.0, vAltitude);
  vec3 sum = vec3(0.0);
  for (int i = 0; i < 3; ++i) {
    vec3 L = normalize(uLights[i].xyz - vPosition);
    vec3 H = normalize(L + V);
    float NoL = clamp01(dot(N, L));
    float glint = pow(sineOf(dot(T, H)), 40.0 * uRoughness);
    float sheen = D_Charlie(uRoughness, dot(N, H)) * V_Ashikhmin(clamp01(dot(N, V)), NoL);
    float shadow = exp(-density * (1.0 - vAltitude) / (NoL + 0.1));
    sum += uLights[i].w * shadow * (albedo * orenNayar(N, L, V) + NoL * (0.1 * glint + 0.3 * sheen));
  }
  vec3 sky = albedo * texture(uSky, N).rgb +
             F_SchlickGrey(0.04, clamp01(dot(N, V))) * textureLod(uSky, reflect(-V, N), 6.0 * uRoughness).rgb;
  oColor = vec4(pow((sum + 0.3 * sky) * texture(uColorMap, vUv).r, vec3(1.0 / 2.2)), 1.0);
})";

/// Returns a square of white noise. It stands in for real maps, since only the cost matters.
Texture noise(int side) {
  Random random(/*seed=*/1, /*stream=*/side);
  FloatImage image(side, side, 4);
  for (float& value : image.values) value = static_cast<float>(random.uniform());
  return encodeTexture(std::move(image), PixelFormat::rgba8);
}

GlTexture noiseMap() {
  Texture texture = noise(512);
  buildMips(texture, MipRule::mean, Mapping::tile);
  GlTexture uploaded = uploadTexture(texture, Mapping::tile);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
  return uploaded;
}

GlTexture noiseSky() {
  constexpr int kSide = 64;
  const Bytes texels = noise(kSide).levels[0];
  GlTexture sky{{glGenTextures, glDeleteTextures}, GL_TEXTURE_CUBE_MAP};
  sky.bind(textureUnitOf("uSky"));
  for (GLenum face = 0; face < 6; ++face) {
    glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA8, kSide, kSide, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, texels.data());
  }
  glGenerateMipmap(GL_TEXTURE_CUBE_MAP);
  glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
  return sky;
}

ExitCode run() {
  const HeadlessContext context;
  const GlTarget target(GL_RGBA8, {1920, 1080}, /*hasDepth=*/true);
  const Mesh sphere = buildMesh({MeshShape::sphere}, {});
  constexpr std::size_t kFloatsPerVertex = sizeof(MeshVertex) / sizeof(float);
  // The attributes are the position, the normal, the tangent, the UV and the radius of curvature.
  const GlMesh mesh(
      {sphere.vertices[0].positionMm.data(), sphere.vertices.size() * kFloatsPerVertex},
      {3, 3, 3, 2, 1}, sphere.indices);
  std::vector<GlTexture> textures;
  for (const char* sampler : {"uColorMap", "uReliefMap", "uSurfaceMap"})
    textures.emplace_back(noiseMap()).bind(textureUnitOf(sampler));
  const GlTexture sky = noiseSky();
  const Program program(kVertex, kFragment, {});
  // Each of the three lights is x, y, z and an intensity.
  program.set("uLights", {5, 5, 5, 1, -3, 2, -3, 0.3F, 0, -2, 5, 0.5F});
  program.set("uRoughness", {0.75F});

  const GlState state({.testsDepth = true, .culls = true});
  std::array<double, 11> times{};
  for (double& milliseconds : times) {
    const Stopwatch watch;
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    mesh.draw(/*instances=*/16);
    glFinish();
    milliseconds = 1000 * watch.seconds();
  }
  checkGl("drawing");
  // The first frame is left out of the median, because it includes compiling the shaders.
  std::sort(times.begin() + 1, times.end());
  fmt::print("{}\n", (times[5] + times[6]) / 2);
  return ExitCode::success;
}

}  // namespace
}  // namespace feltbake

int main() {
  return feltbake::runProgram("bench_shells", feltbake::run);
}
