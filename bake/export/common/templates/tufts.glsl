// Runs pile.vert on a table of tufts. The table has the format that fibres.glsl reads, with one entry for
// each tuft: the position and normal in bands 0-8, the lay in 9-11, the UV in 12-15 and the width in 16-17.
//
// A band is the part of the table's image that holds one byte of every entry.
#include "camera.glsl"
#include "fibres.glsl"
#include "pile.vert"

// A tuft's points are its root, middle and tip. Both ends are repeated with no width, so that one
// triangle strip can run through all the tufts.
// This function returns the index of the tuft that a vertex belongs to. kTuftPoints counts those five points.
int tuftOf(int vertexId) { return vertexId / (2 * kTuftPoints); }

// Sets the library's attributes and runs its vertex shader. `pose` is the skinning matrix, in millimetres.
void placeTuft(int vertexId, mat4 pose) {
  const float kTuftWidthStepMm = 0.01;  // The unit of the table's 16-bit widths.
  int tuft = tuftOf(vertexId);
  int point = vertexId / 2 - kTuftPoints * tuft;
  float side = point == 0 || point == kTuftPoints - 1 ? 0.0 : float(2 * (vertexId & 1) - 1);
  aPosition = (pose * vec4(fibrePosition(tuft), 1.0)).xyz;
  // aRoot is the mesh's normal at the tuft's root, and aComb is the lay there.
  aRoot = unitOrZero(mat3(pose) * fibreNormal(tuft));
  aComb = unitOrZero(mat3(pose) * (fibreBytes(tuft, 9) - 128.0));
  aUv = (256.0 * vec2(fibreByte(tuft, 12), fibreByte(tuft, 13)) + vec2(fibreByte(tuft, 14), fibreByte(tuft, 15))) / 65535.0;
  // The components are the card's side, the position from root (0) to tip (1), the width and the tuft's index.
  aTuft = vec4(side, clamp01(0.5 * float(point - 1)), (256.0 * fibreByte(tuft, 16) + fibreByte(tuft, 17)) * kTuftWidthStepMm, float(tuft));
  // This is the entry point of pile.vert, renamed.
  pileVert();
}
