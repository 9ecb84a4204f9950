# This target depends on every module and helper program. The programs, and therefore the tests, depend on it.
add_custom_target(feltbake_modules)

# Builds and installs a module or a helper program as lib/feltbake/<name>-<version>.
function(feltbake_install_as_module target name)
  # The empty generator expression stops multi-config generators from appending a folder for each configuration.
  set(folder "${PROJECT_BINARY_DIR}/$<0:>lib/feltbake")
  set_target_properties(${target} PROPERTIES PREFIX "" OUTPUT_NAME ${name}-${PROJECT_VERSION}
    LIBRARY_OUTPUT_DIRECTORY "${folder}" RUNTIME_OUTPUT_DIRECTORY "${folder}")
  add_dependencies(feltbake_modules ${target})
  if(PROJECT_IS_TOP_LEVEL)
    install(TARGETS ${target} DESTINATION "${CMAKE_INSTALL_BINDIR}/../lib/feltbake")
  endif()
endfunction()

# Adds a module: a shared library, built from the sources in <folder>, that moduleSymbol() loads on first use.
function(feltbake_module name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(feltbake_${name}_module MODULE ${sources})
  set_target_properties(feltbake_${name}_module PROPERTIES UNITY_BUILD ${FELTBAKE_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  feltbake_install_as_module(feltbake_${name}_module ${name})
endfunction()

# Only the parsers get libFuzzer's coverage counters, because counters in the baker's loops would make it many times
# slower. feltbake_parsers(<glob>...) marks sources as parsers.
set(fuzzer_counters "$<$<BOOL:${FELTBAKE_FUZZ}>:-fsanitize-coverage=inline-8bit-counters$<COMMA>pc-table$<COMMA>trace-cmp>")
function(feltbake_parsers)
  if(FELTBAKE_FUZZ)
    file(GLOB parsers ${ARGN})
    list(FILTER parsers EXCLUDE REGEX "color_converter|user_image|exr_write")
    set_source_files_properties(${parsers} PROPERTIES COMPILE_OPTIONS "${fuzzer_counters}")
  endif()
endfunction()

# core/ and files/ are the two roots of the include paths. Code in core/ cannot include headers from files/.
add_subdirectory(core)
add_subdirectory(files)
add_subdirectory(export)
if(EMSCRIPTEN)
  return()
endif()

# feltbake::core is the baker behind a public header. It is a shared library, so that its users need none of the
# headers of its dependencies.
feltbake_public_library(feltbake_core library/core.cpp library/exports.map)
add_library(feltbake::core ALIAS feltbake_core)
set_target_properties(feltbake_core PROPERTIES EXPORT_NAME core)
target_include_directories(feltbake_core PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/library/include>")
target_compile_features(feltbake_core INTERFACE cxx_std_17)
target_link_libraries(feltbake_core PRIVATE feltbake_baker feltbake_builtin_images)

file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(feltbake ${sources})
add_executable(feltbake::feltbake ALIAS feltbake)
target_link_libraries(feltbake PRIVATE feltbake_export CLI11::CLI11)
# This selects the precompiled header and the unity build. BRIEFLY compiles at -O1, to shorten the build.
feltbake_build_quickly(feltbake BRIEFLY)

# scripts/build-web runs this tool to render the presets' text.
if(FELTBAKE_TEXT)
  add_executable(render_preset_texts web/tools/render_preset_texts.cpp)
  target_link_libraries(render_preset_texts PRIVATE feltbake_flat_felt)
  feltbake_build_quickly(render_preset_texts BRIEFLY)
endif()
