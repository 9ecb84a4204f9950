// Work that may crash or hang is done by a helper: a program that is installed beside the modules.
#pragma once

#include "base/bytes.hpp"
#include "base/text.hpp"

namespace feltbake {

/// Runs lib/feltbake/`name`, and returns what its `work` did, or throws what that threw. If it dies
/// instead, the Error says how, calling it `role`.
Bytes runHelper(const std::string& name, const Names& arguments, std::string_view role);

/// The body of a helper's `main`.
int serveAsHelper(const std::function<Bytes()>& work);

/// From now on, this process is stopped past so much processor time, and refused more memory.
void limitResources(std::uint64_t seconds, std::uint64_t bytes);

}  // namespace feltbake
