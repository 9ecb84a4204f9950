#pragma once

#include "felt/fields.hpp"

namespace feltbake {

/// Linear colour of felt, putty, ink, dirt and water together; the fourth channel is 1.
void computeAlbedo(const Config& config, const Fields& fields, Batch4& out);

}  // namespace feltbake
