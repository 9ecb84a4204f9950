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

# Only the parsers guide the fuzzers: counters in the baker's loops would slow it many times over.
set(fuzzer_counters "$<$<BOOL:${FELTBAKE_FUZZ}>:-fsanitize-coverage=inline-8bit-counters$<COMMA>pc-table$<COMMA>trace-cmp>")
function(feltbake_parsers)
  if(FELTBAKE_FUZZ)
    file(GLOB parsers ${ARGN})
    list(FILTER parsers EXCLUDE REGEX "color_converter|user_image|exr_write")
    set_source_files_properties(${parsers} PROPERTIES COMPILE_OPTIONS "${fuzzer_counters}")
  endif()
endfunction()

# The two rooms are the roots of the include paths, and core/ cannot see into files/.
add_subdirectory(core)
add_subdirectory(files)
add_subdirectory(export)

# The core behind its public header. Shared, so that its users need none of its dependencies' headers.
add_library(feltbake_core SHARED library/core.cpp files/images/builtin_image.cpp files/images/small_png.cpp)
add_library(feltbake::core ALIAS feltbake_core)
set_target_properties(feltbake_core PROPERTIES EXPORT_NAME core VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_include_directories(feltbake_core PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/library/include>")
target_compile_features(feltbake_core INTERFACE cxx_std_17)
target_include_directories(feltbake_core PRIVATE files)
target_link_libraries(feltbake_core PRIVATE feltbake_baker PNG::PNG)
target_link_options(feltbake_core PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/library/exports.map")

file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(feltbake ${sources})
add_executable(feltbake::feltbake ALIAS feltbake)
target_link_libraries(feltbake PRIVATE feltbake_export CLI11::CLI11)
feltbake_build_quickly(feltbake BRIEFLY)

# For scripts/build-web.
add_executable(letter_presets web/tools/letter_presets.cpp)
target_link_libraries(letter_presets PRIVATE feltbake_export)
feltbake_build_quickly(letter_presets BRIEFLY)
