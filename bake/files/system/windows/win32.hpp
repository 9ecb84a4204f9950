// Includes the Windows API, without the macros that would break portable code.
#pragma once

#ifndef NOMINMAX
#define NOMINMAX
#endif
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <memory>
#include <string>
#include <system_error>

namespace feltbake::os {

struct HandleCloser {
  void operator()(HANDLE handle) const { ::CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, HandleCloser>;

/// Describes the error of the last call, in the same words as on other systems where they exist.
inline std::string lastErrorText() {
  const DWORD code = ::GetLastError();
  if (code == ERROR_SHARING_VIOLATION) return "another program has it open";
  return std::system_category().default_error_condition(static_cast<int>(code)).message();
}

}  // namespace feltbake::os
