#pragma once

#include "base/json.hpp"

namespace feltbake {

/// Runs a job, and returns its result. `job` has a `task` field and that task's options, which
/// package/jobs.js lists. `configText` is the JSON of the config to bake.
Json runJob(const Json& job, ByteView configText);

}  // namespace feltbake
