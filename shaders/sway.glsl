// Wind and motion bend the nap. Both uniforms may be left at zero.
#include "material.glsl"

uniform vec3 uSway;      // how far they push the nap's top, as a share of its thickness
uniform vec3 uSwayTurn;  // the same for a turn about the origin: its axis, times that share at the radius

vec3 swayMmAt(vec3 position) {
  vec3 sway = uSway + cross(uSwayTurn, position) / uMaterial.radiusMm;
  return sway * (uMaterial.napHeightMm * inversesqrt(max(dot(sway, sway), 1.0)));
}
