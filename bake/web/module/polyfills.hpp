// Adds the functions that are missing from the standard library of Debian 12's emscripten. The
// compiler includes this header at the start of every source.
#pragma once

#include <version>

#if _LIBCPP_VERSION < 200000
#include <charconv>
#include <cstdlib>
#include <string>

namespace std {

#ifndef __cpp_lib_bit_cast
template <class To, class From>
constexpr To bit_cast(const From& from) {
  return __builtin_bit_cast(To, from);
}
#endif

/// Unlike strtod(), from_chars() accepts no leading space, plus sign or hexadecimal number.
inline from_chars_result from_chars(const char* first, const char* last, double& value) {
  const string whole(first, last);
  const string text = whole.substr(0, whole.find_first_not_of("0123456789.eE+-"));
  char* end = nullptr;
  const double parsed = strtod(text.c_str(), &end);
  if (end == text.c_str() || text[0] == '+') return {first, errc::invalid_argument};
  value = parsed;
  return {first + (end - text.c_str()), errc()};
}

}  // namespace std
#endif
