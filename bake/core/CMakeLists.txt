configure_file(base/version.hpp.in include/base/version.hpp)

# Highway vectorizes these. Were the compiler to do so too, `--isa scalar` would not be scalar.
# With GCC, a precompiled header would bring back the options that it was made with.
set_source_files_properties(texture/texel_kernels.cpp felt/noise_kernel.cpp surface/ball/nearest_kernel.cpp
  PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize SKIP_PRECOMPILE_HEADERS ON)

feltbake_library(feltbake_base base texture outputs)
target_include_directories(feltbake_base PUBLIC . "${CMAKE_CURRENT_BINARY_DIR}/include")
target_link_libraries(feltbake_base PUBLIC Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json PkgConfig::Highway TBB::tbb)

feltbake_library(feltbake_config config)
target_link_libraries(feltbake_config PUBLIC feltbake_base Eigen3::Eigen)
file(GLOB presets CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/configs/*")
list(REMOVE_ITEM presets configs/config.schema.json)
feltbake_embed(feltbake_config presetResources ${presets})

feltbake_library(feltbake_surface surface surface/ball surface/mesh)
target_link_libraries(feltbake_surface PUBLIC feltbake_config)

feltbake_library(feltbake_finish finish)
target_include_directories(feltbake_finish PRIVATE "${PROJECT_SOURCE_DIR}/shaders")  # for finish.glsl
target_link_libraries(feltbake_finish PUBLIC feltbake_surface)
# Only FeltModel::evaluate() calls the baker. The linker drops that function from a program that does not bake.
target_compile_options(feltbake_finish PRIVATE -ffunction-sections)
target_link_options(feltbake_finish INTERFACE LINKER:--gc-sections)

feltbake_library(feltbake_baker artwork felt fibres maps baker)
target_link_libraries(feltbake_baker PUBLIC feltbake_finish)

feltbake_parsers(config/*.cpp base/json.cpp base/text.cpp base/unicode.cpp surface/mesh/model_pack.cpp
  surface/mesh/draw_mesh.cpp)
