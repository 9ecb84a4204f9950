# The core is divided into several libraries, so that a program links only the layers that it uses, and so that the web
# build can give each layer its own optimisation level. feltbake_library(<name> <folder or file>...) adds a static
# library of the sources that no earlier library has taken; its flag BRIEFLY compiles at -O1, to shorten the build.
configure_file(base/version.hpp.in include/base/version.hpp)
configure_file(base/features.hpp.in include/base/features.hpp)

# Highway vectorises these files. If the compiler vectorised them too, `--isa scalar` would not be scalar.
# They skip the precompiled header, because GCC restores the options that the header was compiled with.
set_source_files_properties(texture/texel_kernels.cpp felt/noise_kernel.cpp surface/ball/nearest_kernel.cpp
  PROPERTIES COMPILE_OPTIONS "$<$<NOT:$<BOOL:${MSVC}>>:-fno-tree-vectorize>" SKIP_PRECOMPILE_HEADERS ON)

# feltbake_cpu starts threads and selects the instruction set at run time. The web build does neither.
feltbake_library(feltbake_cpu base/threads.cpp base/instruction_sets.cpp BRIEFLY)
feltbake_library(feltbake_base base)
target_include_directories(feltbake_base PUBLIC . "${CMAKE_CURRENT_BINARY_DIR}/include")
target_link_libraries(feltbake_base PUBLIC fmt::fmt nlohmann_json::nlohmann_json Eigen3::Eigen)
if(NOT EMSCRIPTEN)
  target_link_libraries(feltbake_cpu PUBLIC feltbake_base)
  target_link_libraries(feltbake_base PUBLIC feltbake_cpu PkgConfig::Highway TBB::tbb)
endif()

feltbake_library(feltbake_texture texture)
target_link_libraries(feltbake_texture PUBLIC feltbake_base)

feltbake_library(feltbake_config outputs config BRIEFLY)
target_link_libraries(feltbake_config PUBLIC feltbake_texture)
file(GLOB presets CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/configs/*")
list(REMOVE_ITEM presets configs/config.schema.json)
if(NOT FELTBAKE_MODELS)
  list(FILTER presets EXCLUDE REGEX "\\.glb$")
endif()
# This compiles the presets into the library, which returns them from presetResources().
feltbake_embed(feltbake_config presetResources ${presets})

feltbake_library(feltbake_surface surface surface/ball)
target_link_libraries(feltbake_surface PUBLIC feltbake_config)

# Every build has these triangle meshes, because the exports also use them for a ball and a swatch.
feltbake_library(feltbake_triangles surface/mesh/box_tree.cpp surface/mesh/draw_mesh.cpp surface/mesh/shape.cpp)
target_link_libraries(feltbake_triangles PUBLIC feltbake_surface)

if(FELTBAKE_MODELS)
  feltbake_library(feltbake_mesh_surface surface/mesh)
else()
  # This folder holds stubs that refuse a model.
  feltbake_library(feltbake_mesh_surface surface/mesh/disabled)
endif()
target_link_libraries(feltbake_mesh_surface PUBLIC feltbake_triangles)

feltbake_library(feltbake_finish finish)
target_include_directories(feltbake_finish PRIVATE "${PROJECT_SOURCE_DIR}/shaders")  # It includes finish.glsl.
target_link_libraries(feltbake_finish PUBLIC feltbake_surface)
# Only FeltModel::evaluate() calls feltbake_felt. The linker drops that function from a program that does not bake.
if(WIN32)
  # A Windows linker resolves every symbol before it drops any.
  target_link_libraries(feltbake_finish INTERFACE feltbake_felt)
else()
  target_compile_options(feltbake_finish PRIVATE -ffunction-sections)
  target_link_options(feltbake_finish INTERFACE LINKER:--gc-sections)
endif()

feltbake_library(feltbake_felt artwork felt fibres maps)
target_link_libraries(feltbake_felt PUBLIC feltbake_finish)

feltbake_library(feltbake_baker baker BRIEFLY)
target_link_libraries(feltbake_baker PUBLIC feltbake_felt)

# In a fuzzing build, these files get libFuzzer's coverage counters.
feltbake_parsers(config/*.cpp base/json.cpp base/text.cpp base/unicode.cpp surface/mesh/model_pack.cpp
  surface/mesh/draw_mesh.cpp)
