# A library of the sources in some folders, which can go into a module or the shared library.
function(feltbake_library name)
  list(TRANSFORM ARGN APPEND "/*.cpp")
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  add_library(${name} STATIC ${sources})
  feltbake_use_precompiled(${name})
endfunction()

# Puts a module or a helper program in lib/feltbake. The programs, and so the tests, depend on them all.
add_custom_target(feltbake_modules)
function(feltbake_beside_programs target name)
  set(folder "${PROJECT_BINARY_DIR}/$<0:>lib/feltbake")
  set_target_properties(${target} PROPERTIES PREFIX "" OUTPUT_NAME ${name}-${PROJECT_VERSION}
    LIBRARY_OUTPUT_DIRECTORY "${folder}" RUNTIME_OUTPUT_DIRECTORY "${folder}")
  add_dependencies(feltbake_modules ${target})
  if(PROJECT_IS_TOP_LEVEL)
    install(TARGETS ${target} DESTINATION "${CMAKE_INSTALL_BINDIR}/../lib/feltbake")
  endif()
endfunction()

# A module for moduleSymbol() to load.
function(feltbake_module name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(feltbake_${name}_module MODULE ${sources})
  feltbake_beside_programs(feltbake_${name}_module ${name})
endfunction()

configure_file(base/version.hpp.in include/base/version.hpp)

# Highway vectorizes these. Were the compiler to do so too, `--isa scalar` would not be scalar.
# With GCC, a precompiled header would bring back the options that it was made with.
set_source_files_properties(texture/texel_kernels.cpp felt/noise_kernel.cpp seam/nearest_kernel.cpp
  PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize SKIP_PRECOMPILE_HEADERS ON)

feltbake_library(feltbake_base base texture contents)
target_include_directories(feltbake_base PUBLIC . "${CMAKE_CURRENT_BINARY_DIR}/include")
target_link_libraries(feltbake_base PUBLIC fmt::fmt nlohmann_json::nlohmann_json PkgConfig::Highway)

# Memory in, memory out.
feltbake_library(feltbake_baker config seam surface felt maps core)
target_link_libraries(feltbake_baker PUBLIC feltbake_base Eigen3::Eigen TBB::tbb PRIVATE PNG::PNG)
add_subdirectory(mesh)
file(GLOB presets CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/configs/*")
list(REMOVE_ITEM presets configs/config.schema.json)
feltbake_embed(feltbake_baker presetResources ${presets})

# The same behind its public header. Shared, so that its users need none of its dependencies' headers.
add_library(feltbake_core SHARED library/core.cpp)
add_library(feltbake::core ALIAS feltbake_core)
set_target_properties(feltbake_core PROPERTIES EXPORT_NAME core VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_include_directories(feltbake_core PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/library/include>")
target_compile_features(feltbake_core INTERFACE cxx_std_17)
target_link_libraries(feltbake_core PRIVATE feltbake_baker)
target_link_options(feltbake_core PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/library/exports.map")

feltbake_library(feltbake_system system)
target_link_libraries(feltbake_system PUBLIC feltbake_base PRIVATE OpenSSL::Crypto ${CMAKE_DL_LIBS})

add_subdirectory(image)
add_subdirectory(model)

# Bakes as files: all of this folder that the viewer links.
feltbake_library(feltbake_files asset shading job)
target_link_libraries(feltbake_files PUBLIC feltbake_baker feltbake_system feltbake_image feltbake_model)
add_dependencies(feltbake_files feltbake_modules)
file(GLOB_RECURSE shaders CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/shaders/*.*")
feltbake_embed(feltbake_files shaderResources ${shaders})

# Only the parsers guide the fuzzers: counters in the baker's loops would slow it many times over.
if(FELTBAKE_FUZZ)
  file(GLOB parsers asset/*.cpp config/*.cpp base/json.cpp base/text.cpp base/unicode.cpp
    image/*.cpp image/svg/*.cpp image/svg/css/*.cpp model/formats/*.cpp mesh/model_pack.cpp mesh/draw_mesh.cpp)
  list(FILTER parsers EXCLUDE REGEX "color_converter|user_image|exr_write")
  # A source's properties count only in the folder that makes its target.
  set_source_files_properties(${parsers} DIRECTORY . image model
    PROPERTIES COMPILE_OPTIONS -fsanitize=fuzzer-no-link SKIP_PRECOMPILE_HEADERS ON)
endif()

add_subdirectory(asset)
add_subdirectory(export)

file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(feltbake ${sources})
add_executable(feltbake::feltbake ALIAS feltbake)
target_link_libraries(feltbake PRIVATE feltbake_export CLI11::CLI11)
feltbake_use_precompiled(feltbake)
