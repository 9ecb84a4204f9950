#pragma once

#include "base/json.hpp"

namespace feltbake {

/// `job` has a `task`, and that task's options: package/jobs.js lists them.
Json runJob(const Json& job, ByteView configText);

}  // namespace feltbake
