# Most of a file's compile time goes on headers and their templates. So the common ones are parsed once for all targets,
# and each folder is compiled as one unit: no two of its files may give one name to different things.
# -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON and -DFELTBAKE_UNITY=OFF do without.
file(CONFIGURE OUTPUT precompiled.cpp CONTENT "")
add_library(feltbake_precompiled OBJECT "${PROJECT_BINARY_DIR}/precompiled.cpp")
target_link_libraries(feltbake_precompiled PRIVATE Eigen3::Eigen fmt::fmt)
target_precompile_headers(feltbake_precompiled PRIVATE
  <algorithm> <chrono> <filesystem> <functional> <map> <memory> <mutex> <numeric> <optional> <set> <span>
  <Eigen/Geometry> <fmt/format.h>)
target_compile_options(feltbake_precompiled PRIVATE -pthread "$<$<CXX_COMPILER_ID:Clang>:-fpch-instantiate-templates>")

# BRIEFLY is for code with no hot loop, which is compiled in half the time at -O1.
function(feltbake_build_quickly target)
  if("BRIEFLY" IN_LIST ARGN)
    target_compile_options(${target} PRIVATE "$<$<AND:$<BOOL:${PROJECT_IS_TOP_LEVEL}>,$<CONFIG:Release>>:-O1>")
    # GCC 13's -O3 implies these, and refuses the header without them.
    if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13
       AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
      target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:-munroll-only-small-loops;-mvzeroupper>")
    endif()
  endif()
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(folder "${source}" DIRECTORY)
    get_filename_component(folder "${folder}" NAME)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${folder}")
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${FELTBAKE_UNITY} UNITY_BUILD_MODE GROUP)
  target_link_libraries(${target} PRIVATE Eigen3::Eigen fmt::fmt)
  if(CMAKE_DISABLE_PRECOMPILE_HEADERS)
    return()
  endif()
  target_precompile_headers(${target} REUSE_FROM feltbake_precompiled)
  # The compiler refuses the header if these differ: a program would get -fPIE, and some libraries bring -pthread.
  target_compile_options(${target} PRIVATE -fPIC -pthread)
endfunction()

# A library of the sources in some folders, which can go into a module or the shared library.
function(feltbake_library name)
  list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  add_library(${name} STATIC ${sources})
  feltbake_build_quickly(${name} ${ARGN})
endfunction()
