// The part that the fuzzers of model readers share. A packed model is the baker's own binary copy
// of a model.
#pragma once

#include "fuzz.hpp"
#include "models/formats/formats.hpp"

namespace feltbake::test {

/// Runs a model reader with no access to other files, and processes its result as the baker would.
/// A Sources tracks the files that a model refers to; its finish() adds their images to the model
/// and serialises it.
inline void fuzzModel(const std::function<Model(importing::Sources&)>& read) {
  importing::Sources noOtherFiles;
  const Bytes packed = noOtherFiles.finish(read(noOtherFiles)).packed;
  Model model = unpackModel(packed);
  require(packModel(model) == packed);
  orientModel(model, /*yawDeg=*/30);
  fitModel(model, /*sizeMm=*/100);
}

}  // namespace feltbake::test
