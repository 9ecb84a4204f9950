// Makes std::filesystem::path read a narrow string as UTF-8 under MinGW's GCC 12. That libstdc++
// writes paths as UTF-8, but reads them with mbrtowc(), which the C runtime cannot switch to UTF-8.
// The linker option --wrap=mbrtowc replaces that function with this one. Other compilers need only
// the code page that program.manifest sets.
#include <bit>
#include <cwchar>

#include "system/windows/win32.hpp"

extern "C" std::size_t __wrap_mbrtowc(wchar_t* out, const char* text, std::size_t size,
                                      std::mbstate_t* state) {
  constexpr auto kInvalid = static_cast<std::size_t>(-1);
  constexpr auto kIncomplete = static_cast<std::size_t>(-2);
  static thread_local std::mbstate_t ownState{};
  if (text == nullptr) return 0;
  if (size == 0) return kIncomplete;
  // A character of four bytes becomes two UTF-16 units, but a call returns only one. The first call
  // consumes three bytes, and leaves the second unit in the state for the call on the last byte.
  wchar_t& pending = *reinterpret_cast<wchar_t*>(state != nullptr ? state : &ownState);
  wchar_t units[2] = {pending, 0};
  std::size_t length = 1;
  if (pending == 0) {
    // The first byte of a longer sequence starts with a 1 bit for each of its bytes.
    length = std::max(std::countl_one(static_cast<unsigned char>(*text)), 1);
    if (length > size) return kIncomplete;
    if (::MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, static_cast<int>(length), units,
                              2) == 0)
      return kInvalid;
  }
  pending = units[1];
  if (out != nullptr) *out = units[0];
  return units[0] == 0 ? 0 : length - (pending != 0 ? 1 : 0);
}
