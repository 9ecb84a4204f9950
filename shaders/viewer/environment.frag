#version 300 es
// Prefilters the sky and the ground into one octahedral layer of uEnvironment. Layer 0 is irradiance, and layer 1 is
// glossy reflection. On a sphere, the normal also determines the position, so the result includes the contact shadow
// and the light that bounces off the ground.
//
// The subject is the ball or the mesh on show. uStage.y is the subject's radius, in millimetres. MESH_STAGE means that
// the subject is a mesh.
precision highp float;
#include "ground.glsl"

uniform vec2 uFilter;  // x: the layer's index. y: its width in texels.
layout(location = 0) out vec4 oColor;

// The number of directions that are averaged for each texel.
const int kSamples = 192;
#ifdef MESH_STAGE
// A mesh's normal does not determine a position, so its shadow on the ground is replaced by an average.
const float kBallOnGround = 0.0;
#else
// This weight is 1 when the ball's own position and shadow are modelled.
const float kBallOnGround = 1.0;
#endif

// Returns the radiance that reaches `origin` from the direction `d`. The sky's filter is `blurRad` radians wide.
vec3 radianceFrom(vec3 origin, vec3 d, float blurRad) {
  const float kGroundBlurMm = 2.0;    // The diameter of the blur on the ball's shadow.
  const float kMeanMeshShadow = 0.6;  // The mean fraction of the light that a mesh leaves on the ground.
  vec3 sky = skyAt(d, blurRad);
  vec3 position = origin + d * ((groundY() - origin.y) / min(d.y, -1e-3));
  // uGround holds the ground's albedo, and in its alpha 1 if there is a ground.
  float onGround = d.y < 0.0 ? uGround.a * groundFade(position) : 0.0;
  // The last two arguments of groundLight() are the weight of the ball's shadow and the first light's visibility.
  return mix(sky,
             uGround.rgb * groundLight(position, kUp, kGroundBlurMm, kBallOnGround, 1.0) *
                 mix(kMeanMeshShadow, 1.0, kBallOnGround),
             onGround);
}

void main() {
  // This decodes the texel's octahedral coordinates into a direction.
  vec2 p = 2.0 * (gl_FragCoord.xy - 0.5) / (uFilter.y - 1.0) - 1.0;
  float y = 1.0 - abs(p.x) - abs(p.y);
  vec2 xz = y < 0.0 ? (1.0 - abs(p.yx)) * signOf(p) : p;
  vec3 N = normalize(vec3(xz.x, y, xz.y));
  vec3 right = normalize(vec3(N.z + 1e-6, 0.0, -N.x));
  vec3 up = cross(N, right);

  // Points on a golden-angle spiral, projected from the disc up to the hemisphere, are cosine-weighted samples.
  const float kGlossySpread = 0.2;    // The sine of the glossy lobe's half-angle.
  const float kSampleBlurRad = 0.17;  // The spacing of the samples when they cover the whole hemisphere.
  const float kOriginRadii = 0.995;   // Keeps the rays' origin above the ground where the ball touches it.
  float spread = uFilter.x == 0.0 ? 1.0 : kGlossySpread;
  vec3 sum = vec3(0.0);
  for (int i = 0; i < kSamples; ++i) {
    float radius = spread * sqrt((float(i) + 0.5) / float(kSamples));
    float angle = 2.39996323 * float(i);  // Successive points are the golden angle apart.
    // sineOf(x) is sqrt(1 - x²), which is the hemisphere's height over the disc.
    vec3 d = radius * (cos(angle) * right + sin(angle) * up) + sineOf(radius) * N;
    sum += radianceFrom(N * (kOriginRadii * kBallOnGround * uStage.y), d, kSampleBlurRad * spread);
  }
  // Storing square roots keeps this smooth lighting accurate in 8 bits, a format that every driver renders and
  // filters quickly.
  // uEnvironmentRange is the radiance that a stored value of 1 represents.
  oColor = vec4(sqrt(sum / (float(kSamples) * uEnvironmentRange)), 1.0);
}
