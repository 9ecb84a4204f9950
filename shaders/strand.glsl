// Shades one point of a fibre that is drawn as a ribbon.
#include "fibre.glsl"
#include "host.glsl"
#include "view.glsl"

#ifndef KEY_LIGHTS
#define KEY_LIGHTS LIGHT_COUNT
#endif

struct Strand {
  vec3 position;
  vec3 N;  // of the felt under it
  vec3 T;
  vec3 albedo;
  float heightMm;
  float sky;     // this and the next are as in the loft file
  vec3 opening;
  float twist;   // from 0 to 1, and different at each point: fibres are scaly, and not round
  float gloss;   // the same, for the whole fibre: wool is dull, and nylon shines
};

struct StrandLight {
  vec3 body;
  vec3 glint;  // belongs to this one point
};

// How much of a light the fibres around let through. A low one crosses more of them.
float openToward(Strand strand, vec3 L, float elevation) {
  float open = clamp01(strand.sky * (1.0 + 1.6 * dot(strand.opening, L)));
  return mix(1.0, mix(open * open * open, open, clamp01(1.4 * elevation)), WITH_SHADOWS);
}

// The part of the sky that a fibre mirrors to the eye: on its cone, and as high as that goes.
vec3 mirroredSky(Strand strand, vec3 V) {
  vec3 up = unitOrZero(strand.N - 0.35 * V - strand.T * dot(strand.T, strand.N - 0.35 * V));
  vec3 D = up + cross(strand.T, up) * (2.4 * strand.twist - 1.2) - strand.T * dot(strand.T, V);
#if LIGHT_COUNT > 0
  // The higher it stands, the more it sees of the bright side of the sky, which the felt may face away from.
  D += hostLight(0, strand.position).L * min(1.6 * strand.heightMm, 1.5);
#endif
  return hostAmbient(unitOrZero(D + 0.25 * strand.N));
}

StrandLight shadeStrand(Strand strand, vec3 V) {
#if defined(SWATCH) && !defined(MODEL)
  float dip = 0.05;
#else
  float dip = min(sqrt(2.0 * (strand.heightMm + 0.1) / uMaterial.radiusMm), 0.6);
#endif
  float NoV = clamp01(dot(strand.N, V));
  float ToV = dot(strand.T, V);
  float shine = WITH_HIGHLIGHT * uMaterial.highlight * (1.0 + uMaterial.wetness);
  float sharpRad = kSharpLobeRad * sqrt(40.0 / uMaterial.highlightExponent);
  vec3 glow = vec3(0.0);
  vec3 direct = vec3(0.0);
  vec3 glint = vec3(0.0);
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, strand.position);
    float NoL = dot(strand.N, light.L);
    float offCone = dot(strand.T, light.L) + ToV + 0.3 * (strand.twist - 0.5);
    vec3 E = light.irradiance * (clearsHorizon(NoL, dip, light.radius) * openToward(strand, light.L, NoL + dip));
    glow += light.irradiance * glowCosine(NoL, NoV, dot(V, light.L), light.radius);
    direct += E * (P_Loose(dot(V, light.L)) * mix(0.3, 1.0, fibreLobe(offCone, kWideLobeRad + 0.4 * light.radius)));
    if (i < KEY_LIGHTS) glint += E * fibreLobe(offCone, sharpRad + 0.3 * light.radius);
  }
  float catches = (0.55 + 0.9 * strand.twist) * (0.35 + 1.3 * strand.gloss);
  float buried = mix(0.55, 1.06, strand.sky);
  vec3 ambient = hostAmbient(strand.N);
#ifdef HIGH
  vec3 sky = mirroredSky(strand, V);
#else
  vec3 sky = ambient;
#endif
  vec3 body = fibreRadiance(strand.albedo, ambient * buried, sky * (strand.sky * catches), glow * buried, direct * catches, NoV);
  // Where it lies in the nap it is lit as the nap is, and is lost in it.
  vec3 nap = strand.albedo * fluoresce(ambient + glow, strand.albedo) * (buried * (1.0 + kFibreLead * (NoV - 0.15)));
  body = mix(nap, body, min(0.55 + 1.3 * strand.heightMm, 1.1));
  // Light from the felt behind comes through it.
  body += 0.6 * max(nap - body, 0.0);
  // A glint has not been inside the fibre, so it is nearly white.
  float facet = square(square(strand.twist)) * strand.gloss;
  return StrandLight(body, glint * sqrt(paleOf(strand.albedo)) * (shine * facet * 0.6));
}
