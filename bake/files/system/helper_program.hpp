// Runs work that may crash or hang in a helper, which is a separate program that is installed
// in lib/feltbake.
#pragma once

#include <functional>

#include "system/files.hpp"

namespace feltbake {

/// Runs the helper lib/feltbake/`name` on `file`. Returns the result of the function that the
/// helper passed to serveAsHelper(), or rethrows that function's Error. If the helper crashes or is
/// killed, throws an Error whose message starts with `description`.
Bytes runHelper(const std::string& name, const fs::path& file, std::string_view description);

/// Runs `work` as the body of a helper's `main`, and sends the result or the error to runHelper().
int serveAsHelper(const std::function<Bytes()>& work);

}  // namespace feltbake
