// Reads fibre points from a texture by vertex ID, with two vertices for each point. The texture is a
// greyscale image of 18 horizontal bands, and each band holds one byte of every point.
// bake/export/common/fibre_table.cpp writes it. The bands are:
//   0-2, 3-5  the high and low bytes of the position     12-14  the bent normal
//   6-8       the normal                                 15, 16 the height and the sky visibility
//   9-11      the colour                                 17     the width
//
// ORDER_MAP means that the bake has the masks from which a live finish recomputes its colours. A fibre's lint rank says
// how dirty the ball must be before that fibre is drawn as lint.
#include "material.glsl"

uniform highp sampler2D uFibres;  // The fibre table: the greyscale image described above.
// x: the rows of texels in a band. y: the quantization step of positions, in millimetres.
// z: the fraction of the bake's fibres that the table holds. w: the number of points.
uniform vec4 uFibreTable;

const int kTableWidth = 2048;        // The number of points in one row of a band.
const int kWidthBand = 17;           // The band that holds each point's width.
const float kTableOrigin = 32896.0;  // The 16-bit value of a zero coordinate: 0x8080.

struct FibrePoint {
  vec3 position;  // The position in the object's frame, in millimetres.
  vec3 tangent;   // The unit direction along the fibre.
  vec3 normal;    // The normal of the felt under the point.
  vec3 color;    // The square root of the linear colour. With ORDER_MAP on a model, the packed UV instead.
  vec3 opening;  // A bent normal: the direction in which the sky is most visible.
  float height;  // The height above the felt, from 0 to 1. For a stray, 1 marks fuzz.
  float sky;     // The sky visibility. With ORDER_MAP, its low four bits hold the lint rank. For a model's stray, the height.
  float widthMm;
  float side;   // -1 or 1, and 0 between fibres, where the strip has no width.
  float taper;  // A scale on the width, which is below 1 at the root and at the tip.
};

// Returns a point's byte in one band, from 0 to 255.
float fibreByte(int point, int band) {
  int line = point / kTableWidth;
  return floor(255.0 * texelFetch(uFibres, ivec2(point - kTableWidth * line, line + band * int(uFibreTable.x)), 0).r + 0.5);
}

// Returns a point's bytes in three consecutive bands, starting at `band`.
vec3 fibreBytes(int point, int band) {
  return vec3(fibreByte(point, band), fibreByte(point, band + 1), fibreByte(point, band + 2));
}

// Returns a point's position in the object's frame, in millimetres.
vec3 fibrePosition(int point) { return (256.0 * fibreBytes(point, 0) + fibreBytes(point, 3) - kTableOrigin) * uFibreTable.y; }

// Returns the normal of the felt under a point.
vec3 fibreNormal(int point) { return unitOrZero(fibreBytes(point, 6) - 128.0); }

// Decodes the point that a vertex of the strip belongs to. Even vertices are on one edge, and odd ones on the other.
FibrePoint fibrePoint(int vertexId) {
  int point = vertexId / 2;
  int before = max(point - 1, 0);
  vec3 sqrtColor = fibreBytes(point, 9) / 255.0;
  // These are the height, the sky visibility and the width. The width is in steps of kLoftWidthStepMm. A point beside
  // one of no width is a root or a tip, which kStrayRootWidth or kStrayTipWidth narrows.
  vec3 sizes = fibreBytes(point, 15);
  return FibrePoint(fibrePosition(point), unitOrZero(fibrePosition(point + 1) - fibrePosition(before)),
                    fibreNormal(point), sqrtColor, (fibreBytes(point, 12) - 128.0) / 127.0,
                    sizes.x / 255.0, sizes.y / 255.0, sizes.z * kLoftWidthStepMm,
                    sizes.z == 0.0 ? 0.0 : (vertexId == 2 * point ? -1.0 : 1.0),
                    fibreByte(before, kWidthBand) == 0.0 ? kStrayRootWidth : (fibreByte(point + 1, kWidthBand) == 0.0 ? kStrayTipWidth : 1.0));
}
