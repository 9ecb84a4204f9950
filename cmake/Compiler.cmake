# Sets the compiler options that every target shares.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

if(NOT EMSCRIPTEN)
  # The static libraries are also linked into modules and shared libraries.
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
  add_compile_options(-fno-semantic-interposition)
  # `feltbake --isa scalar` needs the scalar target of Highway, the SIMD library, which omits that target by default
  # where every CPU has SIMD.
  add_compile_definitions(HWY_COMPILE_ALL_ATTAINABLE)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
else()
  # Inside another project the baker is a build tool, so it is optimised whatever that project's build type is.
  set(FELTBAKE_OPTIMIZE -O3 CACHE STRING "How to optimize the baker inside another project")
  add_compile_options(${FELTBAKE_OPTIMIZE})
endif()

# A bake has the same bytes on every CPU only if each operation is rounded separately, in source order.
# The last two flags change no result; they let the compiler vectorise plain loops.
add_compile_options(-fno-fast-math -ffp-contract=off -fno-math-errno -fno-trapping-math)
add_compile_definitions(EIGEN_DONT_VECTORIZE)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  # The kernels use arithmetic operators, which SVE's sizeless vector types lack. Every arm64 CPU has NEON.
  add_compile_options("-DHWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
endif()

add_compile_options(-Wall -Wextra -Wshadow)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  # This warning mistakes a reference to a cached value for a reference to the temporary key that found the value.
  add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Wno-dangling-reference>")
endif()
if(FELTBAKE_WERROR)
  add_compile_options(-Werror)
endif()

if(FELTBAKE_SANITIZE OR FELTBAKE_FUZZ)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
  add_link_options(${sanitizers})
endif()
