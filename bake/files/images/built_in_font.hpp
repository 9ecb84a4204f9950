// Embeds a font file in the program. Only one source file of a program or module may include this
// header, and CMake's feltbake_font() defines FELTBAKE_FONT_FILE for that source.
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
