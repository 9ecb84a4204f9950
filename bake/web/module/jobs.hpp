#pragma once

#include "base/json.hpp"

namespace feltbake {

/// Runs a job, and returns its result. `job` has a `task` field and that task's options, which
/// package/jobs.js lists.
Json runJob(const Json& job, ByteView configText);

}  // namespace feltbake
