#pragma once

#include "finish/fields.hpp"

namespace feltbake {

/// Linear colour of felt, putty, ink, dirt and water together; the fourth channel is 1.
void computeAlbedo(const Config& config, const Fields& fields, Batch4& out);

/// That of the felt's fibres alone, where ink has reached them and where it has not.
struct FibreColors {
  Batch3 plain;
  Batch3 inked;
};
FibreColors computeFibreColors(const Config& config, const Fields& fields);

}  // namespace feltbake
