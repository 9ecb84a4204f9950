// Shades what a pixel sees: fibres, putty, and the water on both. Each layer takes its albedo from
// the light left for those under it, so white felt reflects all that it gets and no more.
#include "brdf.glsl"
#include "host.glsl"
#include "nap.glsl"

struct Surface {
  vec3 position;
  vec3 N;        // of the smooth surface
  vec3 bumped;   // with lumps and the seam's shoulders
  vec3 napAxis;  // the tile's u axis
  vec3 albedo;
  float ink;
  float putty;
  float visibility;
  float roughness;
  float keyShadow;  // how much of the first light gets past nearby relief
};

Surface surfaceAt(Site site, vec3 position, vec3 napAxis, float putty, float footprint) {
  vec4 color = sampleMap(uColorMap, site.uv, footprint);
  vec4 detail = sampleMap(uSurfaceMap, site.uv, footprint);
  vec2 tilt = (2.0 * detail.rg - 1.0) * WITH_RELIEF;
  vec3 bumped = tilt.x * site.east + tilt.y * cross(site.N, site.east) + sineOf(length(tilt)) * site.N;
  return Surface(position, site.N, normalize(bumped), napAxis, color.rgb, color.a, putty,
                 mix(1.0, detail.b, WITH_RELIEF), detail.a, 1.0);
}

// The share of a light that clears relief `riseMm` higher, `runMm` toward it.
float horizonShadow(Light light, vec3 N, float riseMm, float runMm) {
  float horizon = riseMm * inversesqrt(riseMm * riseMm + runMm * runMm);
  float soft = 0.1 + light.radius;
  float clears = smoothstep(-soft, soft, dot(N, light.L) - horizon);
  return mix(1.0, clears, WITH_RELIEF * smoothstep(0.03, 0.2, horizon));
}

// Radiance by term. Define ONLY_TERM as a field's name to see that one alone.
struct Terms {
  vec3 diffuse;
  vec3 scatter;
  vec3 highlight;
  vec3 sheen;
  vec3 specular;
  vec3 ambient;
};

// The fibres that a pixel sees, as one material.
struct Felt {
  vec3 color;
  vec3 sheenColor;
  vec3 T;           // their main direction
  float aligned;    // how much of their lit part runs that way
  vec2 lit;         // Fibres.light against its mean: above 1 on top fibres, below it in gaps
  float underSheen;  // share of the light that passes the sheen
  float single;     // share of that which leaves after one scattering
};

Felt feltOf(Surface surface, Fibres fibres, float share, float NoV) {
  float perShare = 1.0 / max(share, 1e-4);
  vec2 mean = meanLight(NoV);
  vec2 light = mix(mean, fibres.light * perShare, WITH_DEPTH);
  float bare = max(surface.putty, surface.ink * uMaterial.looseFibres * fibres.loose * perShare);
  vec3 albedo = clamp(mix(surface.albedo, uMaterial.feltColor, bare), 1e-3, 1.0);

  // Beer-Lambert: light from deeper fibres has crossed more dye. This is the slope of
  // albedo^depth, bounded so that the deepest stay positive and the topmost under 1.
  float facing = max(uMaterial.napMeanLight.x, 0.01);
  vec3 slope = min(-0.8 * uMaterial.depthTint * albedo * log(albedo), 0.85 * albedo / facing);
  vec3 color = min(albedo + slope * (light.x - facing), 1.0);

  float size = length(fibres.direction);
  vec2 inTile = fibres.direction.x >= 0.0 ? vec2(size + fibres.direction.x, fibres.direction.y)
                                          : vec2(fibres.direction.y, size - fibres.direction.x);
  vec3 flatT = unitOrZero((inTile.x + 1e-6) * surface.napAxis + inTile.y * cross(surface.napAxis, surface.N));
  // Fibres ride over the lumps more steeply than the surface does, which breaks up their glints.
  float rise = uMaterial.napUpright - 3.0 * dot(flatT, surface.bumped);
  vec3 T = unitOrZero(flatT * sineOf(uMaterial.napUpright) + surface.N * rise);

  return Felt(color, mix(albedo, sqrt(albedo) * sqrt(max(albedo.r, max(albedo.g, albedo.b))), 0.6), T,
              WITH_DEPTH * clamp01(size / max(fibres.light.y, 1e-5)), light / mean,
              1.0 - min(WITH_SHEEN * uMaterial.sheen * E_Sheen(uMaterial.sheenAlbedo, NoV), 1.0),
              WITH_SCATTER * uMaterial.fibreScatter * E_SingleScatter(NoV));
}

void addFeltLight(inout Terms terms, Felt felt, Surface surface, Light light, vec3 V, float NoV, float shadow) {
  vec3 L = light.L;
  float VoL = dot(V, L);
  float smoothNoL = dot(surface.N, L);
  float NoL = dot(surface.bumped, L);
  // Lumps and top fibres catch light a little way past the terminator, and no further.
  vec3 E = light.irradiance * smoothstep(-0.34 - light.radius, -0.06, smoothNoL);
  vec3 glow = fluoresce(E, felt.color);
  float radius2 = light.radius * light.radius;

  // Micro-shadowing: the lower the light, the fewer fibres it reaches. A wide light evens that out.
  float low = 1.0 - smoothstep(-0.1, 0.75, NoL + 0.5 * light.radius);
  float lit = mix(felt.lit.x, felt.lit.y, 0.35 + 0.65 * low);

  // Light travels furthest in the channels that the dye absorbs least.
  vec3 bleed = WITH_BLEED * (0.1 + 0.2 * felt.color);
  vec3 cosine = softCosine(NoL, sqrt(bleed * bleed + radius2 + 1e-6));
  vec3 diffuse = f_EON(felt.color, uMaterial.diffuseRoughness, clamp01(NoL), NoV, VoL) / kPi;
  terms.diffuse += glow * diffuse * cosine * multipleBounce(mix(0.35, 1.0, shadow), felt.color) *
                   (felt.underSheen * (1.0 - felt.single) * mix(1.0, lit, 0.1 * low));

  // Of the fibres that the eye sees, the share that the light reaches too.
  float reach = softCosine(NoL, vec3(sqrt(WITH_BLEED * 0.09 + radius2 + 1e-6))).x;
  float once = WITH_SCATTER * uMaterial.fibreScatter * felt.underSheen * shadow * reach / (reach + NoV + 0.02);
  float glossy = WITH_HIGHLIGHT * uMaterial.highlight;
  terms.scatter += glow * felt.color * (once * mix(1.0, lit, 0.45 + 0.4 * low) * (1.0 - glossy) * P_Fibre(VoL));

  vec3 sum = L + V;
  float exponent = uMaterial.highlightExponent / (1.0 + 0.5 * uMaterial.highlightExponent * radius2);
  float flatSquared = max(dot(sum, sum) - square(dot(sum, surface.bumped)), 0.0);
  float cone = mix(P_KajiyaKayMean(flatSquared, exponent),
                   P_KajiyaKay(dot(felt.T, L), dot(felt.T, V), exponent), felt.aligned);
  terms.highlight += E * felt.sheenColor / max(felt.sheenColor.g, 0.5) * (once * felt.lit.y * glossy * cone);

  float NoH = dot(surface.bumped, unitOrZero(sum));
  terms.sheen += glow * felt.sheenColor * (WITH_SHEEN * uMaterial.sheen * shadow * mix(1.0, lit, 0.5) *
                 D_Charlie(uMaterial.sheenRoughness, NoH) * V_Ashikhmin(NoV, clamp01(NoL)) * clamp01(NoL));
}

vec3 feltAmbient(Felt felt, vec3 ambient) {
  float glossy = felt.single * WITH_HIGHLIGHT * uMaterial.highlight;
  vec3 albedo = mix(felt.color, felt.sheenColor / max(felt.sheenColor.g, 0.5), glossy);
  return fluoresce(ambient, felt.color) * mix(felt.sheenColor, albedo, felt.underSheen);
}

// The GGX lobe of putty or water, times NoL. A light's size widens it.
float specularLobe(Light light, vec3 N, vec3 V, float roughness, float f0) {
  vec3 H = unitOrZero(light.L + V);
  float alpha = min(length(vec2(roughness * roughness + 0.003, 0.4 * light.radius)), 1.0);
  float NoL = clamp01(dot(N, light.L));
  return D_GGX(alpha, clamp01(dot(N, H))) * V_SmithGGX(alpha, clamp01(dot(N, V)), NoL) *
         F_SchlickGrey(f0, clamp01(dot(V, H))) * NoL;
}

// Linear radiance, premultiplied by 1 - fibres.clear. `puttyShare` of the pixel is putty.
vec4 shade(Surface surface, Fibres fibres, float puttyShare, vec3 V) {
  float alpha = 1.0 - fibres.clear;
  float feltShare = max(alpha - puttyShare, 0.0);
  float NoV = clamp01(dot(surface.N, V));
  Felt felt = feltOf(surface, fibres, feltShare, NoV);

  // Putty has a specular surface of its own; felt has one only where water bridges its fibres.
  float film = uMaterial.wetness * smoothstep(0.75, 0.3, surface.roughness);
  float coated = puttyShare + feltShare * film;
  float f0 = mix(0.04, 0.02, film);
  float reflected = E_GGX(f0, surface.roughness, NoV);
  vec3 ripple = cross(felt.T, surface.N) * (felt.aligned * (felt.lit.x - 1.0)) + 1.5 * (surface.bumped - surface.N);
  vec3 coatN = unitOrZero(surface.bumped + ripple * (film * feltShare / max(alpha, 1e-4)));

  Terms terms = Terms(vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0));
  vec3 onPutty = vec3(0.0);
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, surface.position);
    float shadow = i == 0 ? surface.keyShadow : 1.0;
    addFeltLight(terms, felt, surface, light, V, NoV, shadow);
    float above = smoothstep(-0.12 - light.radius, 0.04, dot(surface.N, light.L));
    vec3 E = light.irradiance * above;
    // In a shoulder's shadow, putty is still lit by the felt around it.
    onPutty += E * mix(0.3 * uMaterial.feltColor, vec3(1.0), shadow) *
               softCosine(dot(surface.bumped, light.L), vec3(0.08 + light.radius));
    terms.specular += E * (shadow * coated * specularLobe(light, coatN, V, surface.roughness, f0));
  }

  vec3 ambient = hostAmbient(surface.bumped);
  vec3 feltWeight = feltShare * (1.0 - film * reflected) * multipleBounce(surface.visibility, felt.color);
  vec3 puttyWeight = puttyShare * (1.0 - reflected) * surface.albedo *
                     multipleBounce(surface.visibility, 0.5 * (surface.albedo + uMaterial.feltColor));
  terms.diffuse = terms.diffuse * feltWeight + onPutty * puttyWeight / kPi;
  terms.scatter *= feltWeight;
  terms.highlight *= feltWeight;
  terms.sheen *= feltWeight;
  terms.specular += coated * reflected * hostReflection(reflect(-V, coatN), surface.roughness, ambient);
  terms.ambient = feltAmbient(felt, ambient) * feltWeight + ambient * puttyWeight;
#ifdef ONLY_TERM
  vec3 radiance = terms.ONLY_TERM;
#else
  vec3 radiance = terms.diffuse + terms.scatter + terms.highlight + terms.sheen + terms.specular + terms.ambient;
#endif
  return vec4(min(radiance, 6e4), alpha);  // half floats end at 65504
}
