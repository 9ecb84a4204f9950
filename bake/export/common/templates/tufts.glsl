// Runs the library's vertex shader for long pile on a table of tufts, which has one row for each.
#include "camera.glsl"
#include "fibres.glsl"
#include "pile.vert"

// Root, middle and tip, and both ends again with no width, so that one strip runs through all.
const int kTuftPoints = 5;

int tuftOf(int vertexId) { return vertexId / (2 * kTuftPoints); }

// `pose` moves the tuft from where it was baked.
void placeTuft(int vertexId, mat4 pose) {
  int tuft = tuftOf(vertexId);
  int point = vertexId / 2 - kTuftPoints * tuft;
  float side = point == 0 || point == kTuftPoints - 1 ? 0.0 : float(2 * (vertexId & 1) - 1);
  aPosition = (pose * vec4(fibrePosition(tuft), 1.0)).xyz;
  aRoot = unitOrZero(mat3(pose) * fibreNormal(tuft));
  aComb = unitOrZero(mat3(pose) * (fibreBytes(tuft, 9) - 128.0));
  aUv = (256.0 * vec2(fibreByte(tuft, 12), fibreByte(tuft, 13)) + vec2(fibreByte(tuft, 14), fibreByte(tuft, 15))) / 65535.0;
  aTuft = vec4(side, clamp01(0.5 * float(point - 1)), (256.0 * fibreByte(tuft, 16) + fibreByte(tuft, 17)) * 0.01, float(tuft));
  pileVert();
}
