// Godot's shader stages, which call the shader library. Define FLOOR for the opaque part,
// and RIBBONS for a part that is made of strips. MODEL means that the felt covers the user's own mesh.
// The exporter generates `State` and the macros whose names end in _STATE or _KEPT. State holds the library's
// global variables, and the macros pass them from one stage to the next.
#include "state.gdshaderinc"

vec4 decodeSrgb(vec4 texel) {
  vec3 curve = pow((texel.rgb + 0.055) / 1.055, vec3(2.4));
  return vec4(mix(curve, texel.rgb / 12.92, lessThan(texel.rgb, vec3(0.04045))), texel.a);
}

#include "parts.glsl.gdshaderinc"
#include "varyings.gdshaderinc"

uniform vec3 uTint = vec3(1.0);
uniform mat4 uOwnFinish;  // This object's colours, wear, dirt, dust and water, packed by felt.gd.
uniform vec3 uTurn;  // The rotation while the shutter is open, as an axis times an angle in world space.

varying vec3 feltNormal;
#ifndef RIBBONS
DECLARE_KEPT
#endif

// The Compatibility renderer takes ALBEDO as sRGB.
vec3 encodeSrgb(vec3 color) {
  return mix(1.055 * pow(color, vec3(1.0 / 2.4)) - 0.055, 12.92 * color, lessThan(color, vec3(0.0031308)));
}

void vertex() {
  State state;
  // This sets the library's camera and level of detail.
  enterBall(state, fromMillimetres(MODELVIEW_MATRIX), PROJECTION_MATRIX, VIEWPORT_SIZE.y, uOwnFinish, mat3(VIEW_MATRIX) * uTurn);
  state.uClipFromObject = mat4(1.0);  // Godot applies the projection itself.
  state.gInstanceID = INSTANCE_ID;
#ifdef RIBBONS
  NORMAL = placeStrip(state, VERTEX_ID);
#else
#ifdef MODEL
  state.aLay = CUSTOM0;
  state.aBendMm = UV2.x;
#else
  state.aBendMm = 2000.0;  // This radius of curvature is large enough to count as flat.
#endif
  placeCoat(state, 1000.0 * VERTEX, NORMAL, TANGENT, UV);
#endif
  VERTEX = 0.001 * state.gPosition.xyz;
  feltNormal = NORMAL;
  SEND_STATE
}

void fragment() {
  State state;
  enterBall(state, fromMillimetres(VIEW_MATRIX * MODEL_MATRIX), PROJECTION_MATRIX, VIEWPORT_SIZE.y, uOwnFinish, mat3(VIEW_MATRIX) * uTurn);
  // In XR, view space is centred between the eyes, but each eye must trace its own rays. Only this stage can read
  // EYE_OFFSET in every renderer, so the highlights stay the same for both eyes.
  state.uEye.xyz += state.gObjectFromView * EYE_OFFSET * state.uEye.w;
  RECEIVE_STATE
  state.gFrontFacing = FRONT_FACING;
  state.gSkyNormal = normalize(feltNormal);
  state.gLight = Light(state.gSkyNormal, vec3(0.0), 0.0);
  // Shading under only a white sky gives the albedo.
  state.gSky = 1.0;
  drawPixel(state);
#ifndef FLOOR
  if (state.oColor.a < 0.002) {
    discard;
  }
  ALPHA = state.oColor.a;
#endif
  vec3 albedo = uTint * state.oColor.rgb / max(state.oColor.a, 1e-4);
  ALBEDO = OUTPUT_IS_SRGB ? encodeSrgb(albedo) : albedo;
  NORMAL = viewFromFelt(state, normalize(feltNormal)) * state.gSkyNormal;
  ROUGHNESS = 1.0;
  SPECULAR = 0.0;
#ifndef RIBBONS
  KEEP_STATE
#endif
}

void light() {
  State state;
  enterBall(state, fromMillimetres(VIEW_MATRIX * MODEL_MATRIX), PROJECTION_MATRIX, VIEWPORT_SIZE.y, uOwnFinish, mat3(VIEW_MATRIX) * uTurn);
#ifdef RIBBONS
  RECEIVE_STATE
#else
  RECALL_STATE
#endif
  state.gLight = Light(LIGHT * viewFromFelt(state, normalize(feltNormal)), LIGHT_COLOR * ATTENUATION, 0.0);
  state.gSky = 0.0;
  vec4 color = relight(state);
  // Godot would multiply DIFFUSE_LIGHT by the albedo again.
  SPECULAR_LIGHT += uTint * color.rgb / max(color.a, 1e-4);
}
