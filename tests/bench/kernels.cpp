// Prints, as JSON, the seconds that each SIMD kernel takes on each instruction set. The kernels
// find the nearest point of the seam ("seam"), evaluate noise ("noise"), sum pairs of texels
// ("mips") and convert floats to half floats ("halves").
#include <fmt/format.h>

#include "base/instruction_sets.hpp"
#include "base/stopwatch.hpp"
#include "felt/noise.hpp"
#include "surface/ball/nearest.hpp"
#include "surface/surface.hpp"
#include "system/process.hpp"
#include "texture/texel_kernels.hpp"

namespace feltbake {
namespace {

/// Returns the time of `calls` calls. It takes the best of five runs, because other work on the
/// machine can only add time.
double secondsFor(int calls, const std::function<void()>& call) {
  double best = 1e9;
  for (int round = 0; round < 5; ++round) {
    const Stopwatch watch;
    for (int i = 0; i < calls; ++i) call();
    best = std::min(best, watch.seconds());
  }
  return best;
}

ExitCode run() {
  // This is one batch of texels, from an arbitrary index in a map that is 2048 wide.
  // Empty braces, here and below, stand for the default config or its part.
  const Sites sites = makeSurface({})->grid(2048)->texels(700'000).sites;
  const SeamFinder seam({});
  // Each octave is {its cell size in millimetres, its standard deviation}.
  const Noise noise({}, Stream::density, {{8, 1}, {4, 1}, {2, 1}, {1, 1}, {0.5, 1}});
  std::vector<float> row(2048, 0.3F);
  std::vector<float> sums(1024);
  std::vector<std::uint16_t> halfFloats(2048);
  // Each entry is the JSON member for one instruction set. Results are stored into `row` only so
  // that the compiler cannot remove the calls.
  Names entries;
  for (const std::string& name : instructionSets()) {
    useInstructionSet(name);
    entries.push_back(fmt::format(
        R"("{}": {{"seam": {}, "noise": {}, "mips": {}, "halves": {}}})", name,
        secondsFor(300, [&] { row[0] = seam.find(sites.normal).distanceRad[0]; }),
        secondsFor(600, [&] { row[1] = noise(sites.positionMm)[0]; }),
        secondsFor(50000, [&] { addPairs(row.data(), 0.5F, sums.size(), sums.data()); }),
        secondsFor(10000, [&] { halvesFromFloats(row.data(), row.size(), halfFloats.data()); })));
  }
  fmt::print("{{{}}}\n", join(entries));
  return ExitCode::success;
}

}  // namespace
}  // namespace feltbake

int main() {
  return feltbake::runProgram("bench_kernels", feltbake::run);
}
