// Tone-mapping curves, which convert exposed linear light to the display's range. feltfit compiles this file as C++,
// so it uses only the syntax that both languages share.

// Imitates a camera's default rendering, and is tuned by eye. The curve has a toe and a shoulder. Each channel
// reaches the shoulder separately, so bright felt turns yellow before it turns white.
vec3 toneFilm(vec3 color) {
  const float kKnee = 0.62f;  // The value at which the shoulder starts.
  const float kToe = 0.5f;    // The width of the toe.
  float grey = dot(color, vec3(0.25f, 0.65f, 0.1f));
  // This desaturates the colour slightly, and pushes highlights toward white.
  vec3 x = max(mix(vec3(grey), color, 0.98f) + 0.5f * max(grey - 0.7f, 0.0f), 0.0f);
  x = x * (x + 0.28f * kToe) / (x + kToe) * (1.0f + kToe);
  vec3 over = max(x - kKnee, 0.0f) / (1.0f - kKnee);
  return min(x, kKnee) + (1.0f - kKnee) * over * inversesqrt(1.0f + over * over);
}

// The Khronos PBR Neutral curve. It subtracts the 4% Fresnel reflection that it assumes, leaves colours otherwise
// unchanged up to 0.76, and compresses brighter ones.
vec3 toneNeutral(vec3 color) {
  const float kKnee = 0.76f;  // The value at which the compression starts.
  float minChannel = min(min(color.r, min(color.g, color.b)), 0.08f);
  vec3 offsetColor = color - minChannel * (1.0f - minChannel / 0.16f);
  float peak = max(max(offsetColor.r, max(offsetColor.g, offsetColor.b)), kKnee);
  float compressedPeak = 1.0f - (1.0f - kKnee) * (1.0f - kKnee) / (peak + 1.0f - 2.0f * kKnee);
  return mix(vec3(compressedPeak), offsetColor * (compressedPeak / peak), 1.0f / (1.0f + 0.15f * (peak - compressedPeak)));
}

// Narkowicz's fit to the ACES film curve.
vec3 toneAces(vec3 color) {
  vec3 x = 0.6f * color;
  return min(x * (2.51f * x + 0.03f) / (x * (2.43f * x + 0.59f) + 0.14f), 1.0f);
}

// Reinhard's curve, applied to each channel.
vec3 toneReinhard(vec3 color) { return color / (1.0f + color); }

// Applies no curve, and clips each channel at 1.
vec3 toneNone(vec3 color) { return min(color, 1.0f); }
