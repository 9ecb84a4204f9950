// Converts between linear light and sRGB.

// Decodes sRGB values from 0 to 1 to linear light.
vec3 linearFromSrgb(vec3 srgb) {
  return mix(pow((srgb + 0.055) / 1.055, vec3(2.4)), srgb / 12.92, lessThan(srgb, vec3(0.04045)));
}

// Encodes linear light from 0 to 1 as sRGB.
vec3 srgbFromLinear(vec3 linear) {
  vec3 curve = 1.055 * pow(max(linear, 0.0031308), vec3(1.0 / 2.4)) - 0.055;
  return mix(curve, 12.92 * linear, lessThan(linear, vec3(0.0031308)));
}
