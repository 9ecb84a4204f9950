// Writes the result of a fit: the config, the view, the print and the comparison.
#pragma once

#include "fit/match.hpp"
#include "fit/photograph.hpp"

namespace feltbake::fit {

class Output {
 public:
  /// Throws if a file in `folder` that the fit may write is the photograph, or is part of a bake.
  Output(const fs::path& folder, const fs::path& photograph);

  /// Writes the files. A config, view or print that is already there and differs is kept under
  /// another name, because the user may have edited it. Returns a note for each such file.
  [[nodiscard]] Names write(const Match& match, const Photograph::Crop& crop, Size size) const;

  /// Returns the lines that list the files, and the two commands that bake and draw the twin.
  [[nodiscard]] std::string instructions(bool hasPrint) const;

 private:
  fs::path folder_;
  fs::path photograph_;
};

}  // namespace feltbake::fit
