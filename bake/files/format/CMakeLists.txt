pkg_check_modules(Zstd REQUIRED IMPORTED_TARGET GLOBAL libzstd)
target_link_libraries(feltbake_shading PRIVATE PkgConfig::Zstd)

# Debian's CMake package for astcenc names its target after an instruction set, and its libsquish.pc
# names a folder that does not exist.
find_library(Astcenc_LIBRARY astcenc REQUIRED)
find_library(Squish_LIBRARY squish REQUIRED)
feltbake_module(blocks module)
target_link_libraries(feltbake_blocks_module PRIVATE feltbake_system "${Astcenc_LIBRARY}" "${Squish_LIBRARY}")
