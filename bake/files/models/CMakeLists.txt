if(NOT FELTBAKE_MODELS)
  # The folder disabled/ holds stubs that refuse a model.
  feltbake_library(feltbake_model disabled)
  target_link_libraries(feltbake_model PUBLIC feltbake_mesh_surface feltbake_system)
  return()
endif()

find_package(meshoptimizer REQUIRED)
find_package(ZLIB REQUIRED)
feltbake_library(feltbake_model . formats BRIEFLY)
# These are libFuzzer's coverage flags, which are empty unless FELTBAKE_FUZZ is on.
target_compile_options(feltbake_model PRIVATE ${fuzzer_counters})
target_link_libraries(feltbake_model PUBLIC feltbake_mesh_surface feltbake_system
  PRIVATE feltbake_image meshoptimizer::meshoptimizer ZLIB::ZLIB)

# A helper program reads the user's models, so that a crash in a reader does not bring down the baker.
pkg_check_modules(Readers REQUIRED IMPORTED_TARGET assimp>=5.2 pugixml)
# Draco is found by name, because Debian 13's draco.pc gives paths that do not exist.
find_library(FELTBAKE_DRACO draco REQUIRED)
find_path(FELTBAKE_DRACO_HEADERS draco/compression/decode.h REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS reader/*.cpp)
add_executable(feltbake_read_model ${sources})
target_link_libraries(feltbake_read_model PRIVATE feltbake_model PkgConfig::Readers "${FELTBAKE_DRACO}")
target_include_directories(feltbake_read_model SYSTEM PRIVATE "${FELTBAKE_DRACO_HEADERS}")
# These two calls select the precompiled header and the unity build, and install the program in lib/feltbake.
feltbake_build_quickly(feltbake_read_model BRIEFLY)
feltbake_install_as_module(feltbake_read_model read-model)
