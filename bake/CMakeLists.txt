function(feltbake_sources variable)
  list(TRANSFORM ARGN APPEND "/*.cpp")
  file(GLOB files CONFIGURE_DEPENDS ${ARGN})
  set(${variable} ${files} PARENT_SCOPE)
endfunction()

configure_file(base/version.hpp.in include/base/version.hpp)

# Highway vectorizes these. Were the compiler to do so too, `--isa scalar` would not be scalar.
set_source_files_properties(asset/texel_kernels.cpp felt/noise_kernel.cpp seam/nearest_kernel.cpp
  PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)

# Reads and writes bakes: all of this folder that the viewer links.
feltbake_sources(sources base asset)
add_library(feltbake_asset STATIC ${sources})
target_include_directories(feltbake_asset PUBLIC . "${CMAKE_CURRENT_BINARY_DIR}/include")
target_link_libraries(feltbake_asset
  PUBLIC fmt::fmt nlohmann_json::nlohmann_json TBB::tbb PkgConfig::Highway
  PRIVATE OpenSSL::Crypto PkgConfig::OpenImageIO PkgConfig::Zstd)
file(GLOB shaders CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/shaders/*.*")
feltbake_embed(feltbake_asset shaderResources ${shaders})

feltbake_sources(sources config seam felt maps job)
add_library(feltbake_core STATIC ${sources})
target_link_libraries(feltbake_core PUBLIC feltbake_asset Eigen3::Eigen)
file(GLOB presets CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/configs/*")
list(REMOVE_ITEM presets configs/config.schema.json)
feltbake_embed(feltbake_core presetResources ${presets})

feltbake_sources(sources cli export)
add_executable(feltbake ${sources})
add_executable(feltbake::feltbake ALIAS feltbake)
target_link_libraries(feltbake PRIVATE feltbake_core CLI11::CLI11 PkgConfig::TinyGltf)
file(GLOB templates CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" export/three/*.* export/blender/*.*)
feltbake_embed(feltbake exportResources ${templates})
