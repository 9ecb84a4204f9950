# Removes, from the list of sources in <variable>, those that include the code of a feature that is switched off.
set(FELTBAKE_SVG_headers "images/svg/")
set(FELTBAKE_MODELS_headers "models/|models.hpp|support/models|surface/mesh/")
set(FELTBAKE_EDITOR_headers "edit/")
function(feltbake_remove_unbuildable variable)
  foreach(option FELTBAKE_SVG FELTBAKE_MODELS FELTBAKE_EDITOR)
    if(${option})
      continue()
    endif()
    foreach(source IN LISTS ${variable})
      file(STRINGS "${source}" includes REGEX "^#include \"(${${option}_headers})")
      if(includes)
        list(REMOVE_ITEM ${variable} "${source}")
      endif()
    endforeach()
  endforeach()
  set(${variable} ${${variable}} PARENT_SCOPE)
endfunction()

# CTest reports a test as skipped if its output shows that it asked for a feature that is switched off. `refusals` holds
# the text by which such an error names the option.
set(refusals "")
foreach(feature SVG TEXT MODELS OPENIMAGEIO BLOCK_FORMATS EDITOR)
  if(NOT FELTBAKE_${feature})
    list(APPEND refusals "-DFELTBAKE_${feature}=ON")
  endif()
endforeach()
function(feltbake_skip_if_refused test)
  if(refusals)
    set_tests_properties(${test} PROPERTIES SKIP_REGULAR_EXPRESSION "${refusals}")
  endif()
endfunction()

# The code that replaces a missing feature is also compiled here, so that the default build notices when it no longer
# matches its headers.
file(GLOB_RECURSE replacements CONFIGURE_DEPENDS ../bake/refusals.cpp)
add_library(feature_refusals OBJECT ${replacements})
target_link_libraries(feature_refusals PRIVATE feltbake_flat_felt)
target_compile_options(feature_refusals PRIVATE -Werror=missing-declarations)
# This selects the precompiled header and the unity build. BRIEFLY compiles at -O1, to shorten the build.
feltbake_build_quickly(feature_refusals BRIEFLY)

if(FELTBAKE_FUZZ)
  file(GLOB fuzzers CONFIGURE_DEPENDS fuzz/*.cpp)
  feltbake_remove_unbuildable(fuzzers)
  foreach(source IN LISTS fuzzers)
    get_filename_component(parser "${source}" NAME_WE)
    add_executable(fuzz_${parser} "${source}")
    target_link_libraries(fuzz_${parser} PRIVATE feltbake_files $<TARGET_NAME_IF_EXISTS:feltbake_svg>)
    target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()

add_executable(bench_kernels bench/kernels.cpp)
target_link_libraries(bench_kernels PRIVATE feltbake_files)

add_executable(bench_library bench/library_bake.cpp)
target_link_libraries(bench_library PRIVATE feltbake::core)

add_executable(library_example ../bake/library/example/main.cpp)
target_link_libraries(library_example PRIVATE feltbake::core)

if(FELTBAKE_VIEWER)
  # This benchmark draws conventional shell fur, as a baseline.
  add_executable(bench_shells bench/textbook_shells.cpp)
  target_link_libraries(bench_shells PRIVATE feltview_studio)

  add_executable(minimal_viewer ../viewer/minimal/main.cpp)
  target_link_libraries(minimal_viewer PRIVATE feltbake::runtime glfw GLESv2)
endif()

add_executable(hold_open EXCLUDE_FROM_ALL windows/hold_open.cpp)

find_package(Catch2 QUIET)
if(NOT TARGET Catch2::Catch2WithMain)
  message(STATUS "Catch2 was not found, so the tests are left out")
  return()
endif()

# Adds a Catch2 program, built from every *_test.cpp under the given folders, as one test.
function(feltbake_catch_tests name)
  list(TRANSFORM ARGN APPEND "/*_test.cpp")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  feltbake_remove_unbuildable(sources)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE test_support)
  feltbake_build_quickly(${name} BRIEFLY BY_FOLDER)
  add_test(NAME ${name} COMMAND ${name})
  feltbake_skip_if_refused(${name})
endfunction()

set(sources support/bakes.cpp support/models.cpp)
feltbake_remove_unbuildable(sources)
add_library(test_support STATIC ${sources})
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC "FELTBAKE_TESTS_DIR=\"${CMAKE_CURRENT_SOURCE_DIR}\"")
target_link_libraries(test_support PUBLIC feltbake_export Catch2::Catch2WithMain)
feltbake_build_quickly(test_support BRIEFLY)
feltbake_catch_tests(unit_tests core files export library)
target_link_libraries(unit_tests PRIVATE feltbake::core)

# The Python tests run the built programs. scripts/setup installs the modules that they need.
find_program(FELTBAKE_PYTHON python3 HINTS /usr/bin)
function(feltbake_python_tests folder)
  file(GLOB scripts CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" ${folder}/test_*.py)
  foreach(script IN LISTS scripts)
    string(REGEX REPLACE "test_(.*)\\.py" "\\1" name "${script}")
    add_test(NAME ${name} COMMAND "${FELTBAKE_PYTHON}" -B -m unittest ${script}
      WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "FELTBAKE_BUILD=${PROJECT_BINARY_DIR}" ${ARGN})
    feltbake_skip_if_refused(${name})
  endforeach()
endfunction()
# The tests load this library through LD_PRELOAD, to make the baker's file operations fail.
if(NOT WIN32)
  add_library(fault MODULE cli/fault.cpp)
endif()
feltbake_python_tests(cli)
# These tests compare each preset's bake with its stored hashes and image.
feltbake_python_tests(pins)

if(FELTBAKE_VIEWER)
  feltbake_catch_tests(render_tests viewer)
  target_sources(render_tests PRIVATE support/rendering.cpp)
  target_link_libraries(render_tests PRIVATE feltview_app feltfit_solver $<TARGET_NAME_IF_EXISTS:feltview_egl> feltbake::runtime)
  feltbake_python_tests(viewer/fit)
  feltbake_python_tests(viewer/review)
  # These tests send keys and clicks to a real window, so they run while no other test competes for the CPU.
  feltbake_python_tests(viewer/app RUN_SERIAL ON)
  if(FELTBAKE_EDITOR)
    feltbake_python_tests(viewer/edit RUN_SERIAL ON)
  endif()
  if(FELTBAKE_SLOW_TESTS)
    feltbake_python_tests(export LABELS slow)
    feltbake_python_tests(web LABELS slow TIMEOUT 3000)
    feltbake_python_tests(install LABELS slow TIMEOUT 3000 COST 1000)  # COST starts the longest test first.
  endif()
endif()
