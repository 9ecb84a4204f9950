#version 300 es
// Prefilters sky and ground into a layer of uEnvironment: 0 for irradiance, 1 for glossy reflection.
// On a sphere a normal also fixes the place, so this holds the contact shadow and the bounce too.
precision highp float;
#include "ground.glsl"

uniform vec2 uFilter;  // the layer, and its size
layout(location = 0) out vec4 oColor;

const int kSamples = 192;
#ifdef MESH_STAGE
const float kShadesGround = 0.0;  // a mesh's normal fixes no place, so its shadow is only a mean
#else
const float kShadesGround = 1.0;
#endif

vec3 radianceFrom(vec3 origin, vec3 d, float blurRad) {
  vec3 sky = skyAt(d, blurRad);
  vec3 position = origin + d * ((groundY() - origin.y) / min(d.y, -1e-3));
  float onGround = d.y < 0.0 ? uGround.a * groundFade(position) : 0.0;
  return mix(sky, uGround.rgb * groundLight(position, kUp, 2.0, kShadesGround, 1.0) * mix(0.6, 1.0, kShadesGround), onGround);
}

void main() {
  vec2 p = 2.0 * (gl_FragCoord.xy - 0.5) / (uFilter.y - 1.0) - 1.0;
  float y = 1.0 - abs(p.x) - abs(p.y);
  vec2 xz = y < 0.0 ? (1.0 - abs(p.yx)) * signOf(p) : p;
  vec3 N = normalize(vec3(xz.x, y, xz.y));
  vec3 right = normalize(vec3(N.z + 1e-6, 0.0, -N.x));
  vec3 up = cross(N, right);

  // A sunflower of points on a disc, lifted to the hemisphere, samples it by the cosine.
  float spread = uFilter.x == 0.0 ? 1.0 : 0.2;
  vec3 sum = vec3(0.0);
  for (int i = 0; i < kSamples; ++i) {
    float radius = spread * sqrt((float(i) + 0.5) / float(kSamples));
    float angle = 2.39996323 * float(i);
    vec3 d = radius * (cos(angle) * right + sin(angle) * up) + sineOf(radius) * N;
    sum += radianceFrom(N * (0.995 * kShadesGround * uStage.y), d, 0.17 * spread);
  }
  // Square roots hold this smooth light well in 8 bits, which every driver can draw and filter fast.
  oColor = vec4(sqrt(sum / (float(kSamples) * uEnvironmentRange)), 1.0);
}
