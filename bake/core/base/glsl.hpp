// The subset of GLSL that is needed to compile shaders/finish.glsl and shaders/viewer/tone.glsl as
// C++.
#pragma once

#include <algorithm>
#include <cmath>

#include "base/color.hpp"
#include "base/portable_math.hpp"

namespace feltbake::glsl {

using feltbake::mix;
using std::max;
using std::min;
using std::sqrt;

struct vec3 {
  vec3(float all = 0) : vec3(all, all, all) {}
  vec3(const LinearColor& color) : vec3(color[0], color[1], color[2]) {}
  vec3(float red, float green, float blue) : r(red), g(green), b(blue) {}
  float r, g, b;
};

// clang-format off
inline vec3 operator+(vec3 p, vec3 q) { return {p.r + q.r, p.g + q.g, p.b + q.b}; }
inline vec3 operator-(vec3 p, vec3 q) { return {p.r - q.r, p.g - q.g, p.b - q.b}; }
inline vec3 operator*(vec3 p, vec3 q) { return {p.r * q.r, p.g * q.g, p.b * q.b}; }
inline vec3 operator/(vec3 p, vec3 q) { return {p.r / q.r, p.g / q.g, p.b / q.b}; }
inline vec3 max(vec3 p, float minimum) { return {std::max(p.r, minimum), std::max(p.g, minimum), std::max(p.b, minimum)}; }
inline vec3 min(vec3 p, float maximum) { return {std::min(p.r, maximum), std::min(p.g, maximum), std::min(p.b, maximum)}; }
inline vec3 inversesqrt(vec3 p) { return 1 / vec3(std::sqrt(p.r), std::sqrt(p.g), std::sqrt(p.b)); }
inline vec3 mix(vec3 from, vec3 to, float weight) { return from + (to - from) * weight; }
inline float dot(vec3 p, vec3 q) { return p.r * q.r + p.g * q.g + p.b * q.b; }
// clang-format on

}  // namespace feltbake::glsl
