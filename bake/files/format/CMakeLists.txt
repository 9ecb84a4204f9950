pkg_check_modules(Zstd REQUIRED IMPORTED_TARGET libzstd)
# The manifest's reader has no hot loops, so it is compiled with the manifest's writer, at -O1.
file(GLOB manifest_reader manifest_read.cpp manifest_schema.cpp)
target_sources(feltbake_manifest PRIVATE ${manifest_reader})
set_property(GLOBAL APPEND PROPERTY FELTBAKE_LIBRARY_SOURCES ${manifest_reader})
target_compile_options(feltbake_manifest PRIVATE ${fuzzer_counters})
feltbake_library(feltbake_format .)
# In a fuzzing build, these files get libFuzzer's coverage counters.
feltbake_parsers(*.cpp)
target_link_libraries(feltbake_format PUBLIC feltbake_manifest feltbake_image feltbake_mesh_surface
  PRIVATE PkgConfig::Zstd)
# feltbake_manifest calls the functions that load a bake's files. The web build has its own versions of them.
target_link_libraries(feltbake_manifest PUBLIC feltbake_format)

if(FELTBAKE_BLOCK_FORMATS)
  # The libraries are found by name, because Debian's CMake package for astcenc names its target after an
  # instruction set, and Debian's libsquish.pc names a folder that does not exist.
  find_library(Astcenc_LIBRARY astcenc REQUIRED)
  find_library(Squish_LIBRARY squish REQUIRED)
  # The block compressors are built from module/ as a shared library that is loaded on first use.
  feltbake_module(blocks module)
  target_link_libraries(feltbake_blocks_module PRIVATE feltbake_system feltbake_texture "${Astcenc_LIBRARY}"
    "${Squish_LIBRARY}")
endif()
