// Tone-mapping curves, which convert exposed linear light to the display's range.

// Imitates a camera's default rendering, and is tuned by eye. The curve has a toe and a shoulder. Each channel
// reaches the shoulder separately, so bright felt turns yellow before it turns white.
vec3 toneFilm(vec3 color) {
  const float kKnee = 0.62;  // The value at which the shoulder starts.
  const float kToe = 0.5;    // The width of the toe.
  float grey = dot(color, vec3(0.25, 0.65, 0.1));
  // This desaturates the colour slightly, and pushes highlights toward white.
  vec3 x = max(mix(vec3(grey), color, 0.92) + 0.5 * max(grey - 0.7, 0.0), 0.0);
  x = x * (x + 0.28 * kToe) / (x + kToe) * (1.0 + kToe);
  vec3 over = max(x - kKnee, 0.0) / (1.0 - kKnee);
  return min(x, kKnee) + (1.0 - kKnee) * over * inversesqrt(1.0 + over * over);
}

// The Khronos PBR Neutral curve. It subtracts the 4% Fresnel reflection that it assumes, leaves colours otherwise
// unchanged up to 0.76, and compresses brighter ones.
vec3 toneNeutral(vec3 color) {
  const float kKnee = 0.76;  // The value at which the compression starts.
  float minChannel = min(min(color.r, min(color.g, color.b)), 0.08);
  vec3 offsetColor = color - minChannel * (1.0 - minChannel / 0.16);
  float peak = max(max(offsetColor.r, max(offsetColor.g, offsetColor.b)), kKnee);
  float compressedPeak = 1.0 - (1.0 - kKnee) * (1.0 - kKnee) / (peak + 1.0 - 2.0 * kKnee);
  return mix(vec3(compressedPeak), offsetColor * (compressedPeak / peak), 1.0 / (1.0 + 0.15 * (peak - compressedPeak)));
}

// Narkowicz's fit to the ACES film curve.
vec3 toneAces(vec3 color) {
  vec3 x = 0.6 * color;
  return min(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14), 1.0);
}

// Reinhard's curve, applied to each channel.
vec3 toneReinhard(vec3 color) { return color / (1.0 + color); }

// Applies no curve, and clips each channel at 1.
vec3 toneNone(vec3 color) { return min(color, 1.0); }

// Encodes linear light from 0 to 1 as sRGB.
vec3 srgbFromLinear(vec3 linear) {
  vec3 curve = 1.055 * pow(max(linear, 0.0031308), vec3(1.0 / 2.4)) - 0.055;
  return mix(curve, 12.92 * linear, lessThan(linear, vec3(0.0031308)));
}
