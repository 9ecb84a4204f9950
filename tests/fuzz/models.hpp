#pragma once

#include "fuzz.hpp"
#include "models/formats/formats.hpp"

namespace feltbake::test {

/// Runs a model reader with no access to other files, and processes its result as the baker would.
inline void fuzzModel(const std::function<Model(importing::Sources&)>& read) {
  importing::Sources none;
  const Bytes packed = none.finish(read(none)).packed;
  Model model = unpackModel(packed);
  require(packModel(model) == packed);
  orientModel(model, 30);
  fitModel(model, 100);
}

}  // namespace feltbake::test
