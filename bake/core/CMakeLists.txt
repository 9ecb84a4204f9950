configure_file(base/version.hpp.in include/base/version.hpp)

# Highway vectorizes these. Were the compiler to do so too, `--isa scalar` would not be scalar.
# With GCC, a precompiled header would bring back the options that it was made with.
set_source_files_properties(texture/texel_kernels.cpp felt/noise_kernel.cpp surface/ball/nearest_kernel.cpp
  PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize SKIP_PRECOMPILE_HEADERS ON)

feltbake_library(feltbake_base base texture outputs)
target_include_directories(feltbake_base PUBLIC . "${CMAKE_CURRENT_BINARY_DIR}/include")
target_link_libraries(feltbake_base PUBLIC fmt::fmt nlohmann_json::nlohmann_json PkgConfig::Highway TBB::tbb)

feltbake_library(feltbake_baker config surface surface/ball surface/mesh artwork felt finish fibres maps baker)
target_include_directories(feltbake_baker PRIVATE "${PROJECT_SOURCE_DIR}/shaders")  # for finish.glsl
target_link_libraries(feltbake_baker PUBLIC feltbake_base Eigen3::Eigen)
file(GLOB presets CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/configs/*")
list(REMOVE_ITEM presets configs/config.schema.json)
feltbake_embed(feltbake_baker presetResources ${presets})

feltbake_parsers(config/*.cpp base/json.cpp base/text.cpp base/unicode.cpp surface/mesh/model_pack.cpp
  surface/mesh/draw_mesh.cpp)
