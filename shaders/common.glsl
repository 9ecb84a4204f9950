// Small helpers. Lengths are millimetres in the object's frame throughout the library.

const float kPi = 3.14159265;
const float kMaxRadiance = 6e4;  // half floats end at 65504

float clamp01(float x) { return clamp(x, 0.0, 1.0); }

// A straight rise from 0 at `ends.x` to 1 at `ends.y`.
float ramp(vec2 ends, float x) { return clamp01((x - ends.x) / (ends.y - ends.x)); }

float square(float x) { return x * x; }

float maxOf(vec3 v) { return max(v.x, max(v.y, v.z)); }

// Zero stays zero, where normalize() would give NaN.
vec3 unitOrZero(vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-12)); }

// The sine that goes with a cosine, which rounding may have pushed past 1.
float sineOf(float cosine) { return sqrt(max(1.0 - cosine * cosine, 0.0)); }

vec2 doubleAngle(vec2 v) { return vec2(v.x * v.x - v.y * v.y, 2.0 * v.x * v.y); }

// Its inverse, up to sign, and of no particular length.
vec2 halfAngle(vec2 v) {
  float size = length(v);
  return v.x >= 0.0 ? vec2(size + v.x, v.y) : vec2(v.y, size - v.x);
}

// atan(y, x) to 1e-5 radians, and defined at the origin (Abramowitz and Stegun 4.4.47).
float angleOf(float y, float x) {
  vec2 size = abs(vec2(x, y));
  float t = min(size.x, size.y) / max(max(size.x, size.y), 1e-20);
  float s = t * t;
  float angle = t * (0.999866 + s * (-0.3302995 + s * (0.180141 + s * (-0.085133 + s * 0.0208351))));
  angle = size.y > size.x ? 0.5 * kPi - angle : angle;
  angle = x < 0.0 ? kPi - angle : angle;
  return y < 0.0 ? -angle : angle;
}

// Three random numbers from 0 to 1, for a whole number. After Hoskins, "Hash without Sine".
vec3 hash3(float n) {
  vec3 p = fract(n * vec3(0.1031, 0.1030, 0.0973));
  p += dot(p, p.yzx + 33.33);
  return fract((p.xxy + p.yzz) * p.zyx);
}

vec2 signOf(vec2 v) { return vec2(v.x < 0.0 ? -1.0 : 1.0, v.y < 0.0 ? -1.0 : 1.0); }

// From -1 to 1, with +Y in the centre.
vec2 octahedralFromDirection(vec3 d) {
  vec2 p = d.xz / max(abs(d.x) + abs(d.y) + abs(d.z), 1e-20);
  return d.y < 0.0 ? (1.0 - abs(p.yx)) * signOf(p) : p;
}
