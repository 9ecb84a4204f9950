// Reads a table of fibres by vertex number, two vertices to a point. The table is a grey picture of
// 18 bands, each with one byte of every point: bake/export/common/fibre_table.cpp writes it.
#include "material.glsl"

uniform highp sampler2D uFibres;
// The lines in a band; the step of positions, mm; the share of the fibres that it holds; its points.
uniform vec4 uFibreTable;

struct FibrePoint {
  vec3 position;
  vec3 tangent;
  vec3 normal;
  vec3 color;  // its square root; with ORDER_MAP, a model's uv instead
  vec3 opening;
  float height;  // from 0 to 1
  float sky;     // with ORDER_MAP, its low four bits are the lint's rank; of a model's stray, its height
  float widthMm;
  float side;   // ±1; 0 between fibres, where the strip has no width
  float taper;  // below 1 at the root and the tip
};

float fibreByte(int point, int band) {
  int line = point / 2048;
  return floor(255.0 * texelFetch(uFibres, ivec2(point - 2048 * line, line + band * int(uFibreTable.x)), 0).r + 0.5);
}

vec3 fibreBytes(int point, int band) {
  return vec3(fibreByte(point, band), fibreByte(point, band + 1), fibreByte(point, band + 2));
}

vec3 fibrePosition(int point) { return (256.0 * fibreBytes(point, 0) + fibreBytes(point, 3) - 32896.0) * uFibreTable.y; }

vec3 fibreNormal(int point) { return unitOrZero(fibreBytes(point, 6) - 128.0); }

FibrePoint fibrePoint(int vertexId) {
  int point = vertexId / 2;
  int before = max(point - 1, 0);
  vec3 root = fibreBytes(point, 9) / 255.0;
  vec3 sizes = fibreBytes(point, 15);
  return FibrePoint(fibrePosition(point), unitOrZero(fibrePosition(point + 1) - fibrePosition(before)),
                    fibreNormal(point), root, (fibreBytes(point, 12) - 128.0) / 127.0,
                    sizes.x / 255.0, sizes.y / 255.0, sizes.z * 0.002,
                    sizes.z == 0.0 ? 0.0 : (vertexId == 2 * point ? -1.0 : 1.0),
                    fibreByte(before, 17) == 0.0 ? kStrayRootWidth : (fibreByte(point + 1, 17) == 0.0 ? kStrayTipWidth : 1.0));
}
