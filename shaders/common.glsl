// Small maths helpers. Throughout the library, lengths are in millimetres and vectors are in the object's frame.

const float kPi = 3.14159265;
const float kMaxRadiance = 6e4;  // Keeps output below the largest half float, 65504.

float clamp01(float x) { return clamp(x, 0.0, 1.0); }

// Returns a clamped linear ramp from 0 at `ends.x` to 1 at `ends.y`.
float ramp(vec2 ends, float x) { return clamp01((x - ends.x) / (ends.y - ends.x)); }

float square(float x) { return x * x; }

// Returns the largest component.
float maxOf(vec3 v) { return max(v.x, max(v.y, v.z)); }

// Normalizes `v`. A zero vector stays zero, where normalize() would give NaN.
vec3 unitOrZero(vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-12)); }

// Returns sqrt(1 - x²), which converts an angle's cosine to its sine, or its sine to its cosine. The result is 0 if
// rounding has pushed the argument past 1.
float sineOf(float cosine) { return sqrt(max(1.0 - cosine * cosine, 0.0)); }

// Returns the vector at twice the angle of `v` (its square as a complex number). A fibre's direction has no sign, and
// in this form `v` and `-v` are equal, so directions can be averaged and filtered.
vec2 doubleAngle(vec2 v) { return vec2(v.x * v.x - v.y * v.y, 2.0 * v.x * v.y); }

// Inverts doubleAngle(). The result has an arbitrary sign and length.
vec2 halfAngle(vec2 v) {
  float magnitude = length(v);
  return v.x >= 0.0 ? vec2(magnitude + v.x, v.y) : vec2(v.y, magnitude - v.x);
}

// Returns atan(y, x) to within 1e-5 radians, and is defined at the origin (Abramowitz and Stegun 4.4.47).
float angleOf(float y, float x) {
  vec2 magnitude = abs(vec2(x, y));
  float t = min(magnitude.x, magnitude.y) / max(max(magnitude.x, magnitude.y), 1e-20);
  float s = t * t;
  float angle = t * (0.999866 + s * (-0.3302995 + s * (0.180141 + s * (-0.085133 + s * 0.0208351))));
  angle = magnitude.y > magnitude.x ? 0.5 * kPi - angle : angle;
  angle = x < 0.0 ? kPi - angle : angle;
  return y < 0.0 ? -angle : angle;
}

// Hashes the whole number `n` to three random numbers from 0 to 1 (Hoskins, "Hash without Sine").
vec3 hash3(float n) {
  vec3 p = fract(n * vec3(0.1031, 0.1030, 0.0973));
  p += dot(p, p.yzx + 33.33);
  return fract((p.xxy + p.yzz) * p.zyx);
}

// Returns the sign of each component, treating 0 as positive.
vec2 signOf(vec2 v) { return vec2(v.x < 0.0 ? -1.0 : 1.0, v.y < 0.0 ? -1.0 : 1.0); }

// Returns the octahedral coordinates of the direction `d`. They run from -1 to 1, with +Y at the centre.
vec2 octahedralFromDirection(vec3 d) {
  vec2 p = d.xz / max(abs(d.x) + abs(d.y) + abs(d.z), 1e-20);
  return d.y < 0.0 ? (1.0 - abs(p.yx)) * signOf(p) : p;
}
