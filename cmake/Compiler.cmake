# Sets the compiler options that every target shares.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

if(NOT EMSCRIPTEN)
  # The static libraries are also linked into modules and shared libraries.
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
  if(NOT WIN32)
    add_compile_options(-fno-semantic-interposition)
  endif()
  # `feltbake --isa scalar` needs the scalar target of Highway, the SIMD library, which omits that target by default
  # where every CPU has SIMD.
  add_compile_definitions(HWY_COMPILE_ALL_ATTAINABLE)
endif()

# feltbake::core and feltbake::runtime are shared libraries that export only the symbols in a version script. On Windows
# they are static libraries, which are not installed.
function(feltbake_public_library target source version_script)
  if(WIN32)
    add_library(${target} STATIC ${source})
    return()
  endif()
  add_library(${target} SHARED ${source})
  set_target_properties(${target} PROPERTIES VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  target_link_options(${target} PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/${version_script}")
endfunction()

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
else()
  # Inside another project the baker is a build tool, so it is optimised whatever that project's build type is.
  set(FELTBAKE_OPTIMIZE "$<IF:$<BOOL:${MSVC}>,/O2,-O3>" CACHE STRING "How to optimize the baker inside another project")
  add_compile_options(${FELTBAKE_OPTIMIZE})
endif()

# A bake has the same bytes on every CPU only if each operation is rounded separately, in source order.
if(MSVC)
  add_compile_options(/fp:precise /W3 /utf-8 /bigobj /Zc:preprocessor)
else()
  # The last two flags change no result; they let the compiler vectorise plain loops.
  add_compile_options(-fno-fast-math -ffp-contract=off -fno-math-errno -fno-trapping-math)
  add_compile_options(-Wall -Wextra -Wshadow)
endif()
add_compile_definitions(EIGEN_DONT_VECTORIZE)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  # The kernels use arithmetic operators, which SVE's sizeless vector types lack. Every arm64 CPU has NEON.
  add_compile_options("-DHWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
endif()

if(WIN32)
  # A thread gets the same 8 MB of stack as on Linux.
  add_link_options("LINKER:$<IF:$<BOOL:${MSVC}>,/STACK:8388608,--stack=8388608>")
endif()
if(MINGW)
  # A unity file has more sections than an ordinary object file can hold. GCC also spills AVX registers to a stack that
  # Windows aligns to only 16 bytes (GCC bug 54412), so the assembler must use unaligned moves.
  add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Wa,-mbig-obj,-muse-unaligned-vector-move>")
endif()

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  # GCC otherwise copies and clears a batch of values with `rep` instructions, which are much slower than memcpy().
  add_compile_options(-mstringop-strategy=libcall)
endif()

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  # This warning mistakes a reference to a cached value for a reference to the temporary key that found the value.
  add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Wno-dangling-reference>")
endif()
if(FELTBAKE_WERROR)
  add_compile_options("$<IF:$<BOOL:${MSVC}>,/WX,-Werror>")
endif()

if(FELTBAKE_SANITIZE OR FELTBAKE_FUZZ)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
  add_link_options(${sanitizers})
endif()
