// The font that CMake's feltbake_font() names for the one source file that includes this.
#pragma once

#include "base/bytes.hpp"

#ifdef FELTBAKE_FONT_FILE
asm(".pushsection .rodata\n"
    ".balign 16\n"
    "feltbakeFontBegin:\n"
    ".incbin \"" FELTBAKE_FONT_FILE
    "\"\n"
    "feltbakeFontEnd:\n"
    ".popsection\n");
#endif

extern "C" {
__attribute__((visibility("hidden"))) extern const std::uint8_t feltbakeFontBegin[];
__attribute__((visibility("hidden"))) extern const std::uint8_t feltbakeFontEnd[];
}

namespace feltbake {

inline ByteView builtInFont() {
  return {feltbakeFontBegin, feltbakeFontEnd};
}

}  // namespace feltbake
