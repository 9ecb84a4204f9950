#include "base/error.hpp"

#include <new>

namespace feltbake {

Error currentError() {
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return {ExitCode::io, "out of memory"};
  } catch (const std::exception& error) {
    return {ExitCode::io, error.what()};
  }
}

}  // namespace feltbake
