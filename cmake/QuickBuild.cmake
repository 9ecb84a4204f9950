# Most of a file's compile time is spent on headers and templates, so the build uses two techniques:
# - All targets share one precompiled header. -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON switches it off.
# - Each target is compiled as one translation unit (a unity build), so two of its files must not use the same name for
#   different things. -DFELTBAKE_UNITY=OFF switches that off.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC's garbage collector scans the whole precompiled header, so it is told to wait until it holds 700 MB. That saves
  # about a tenth of the time.
  add_compile_options(--param=ggc-min-heapsize=700000)
endif()
file(CONFIGURE OUTPUT precompiled.cpp CONTENT "")
add_library(feltbake_precompiled OBJECT "${PROJECT_BINARY_DIR}/precompiled.cpp")
target_link_libraries(feltbake_precompiled PRIVATE Eigen3::Eigen fmt::fmt)
target_precompile_headers(feltbake_precompiled PRIVATE
  <algorithm> <chrono> <filesystem> <functional> <map> <memory> <mutex> <numeric> <optional> <set> <span>
  <Eigen/Geometry> <fmt/format.h>)
target_compile_options(feltbake_precompiled PRIVATE "$<$<NOT:$<BOOL:${MSVC}>>:-pthread>"
  "$<$<CXX_COMPILER_ID:Clang>:-fpch-instantiate-templates>")

# feltbake_build_quickly(<target> [BRIEFLY] [BY_FOLDER])
#
# Gives <target> the precompiled header and the unity build. BRIEFLY selects -O1, which halves the compile
# time of code that has no hot loops. BY_FOLDER makes one translation unit of each folder.
function(feltbake_build_quickly target)
  if("BRIEFLY" IN_LIST ARGN AND NOT MSVC)
    target_compile_options(${target} PRIVATE "$<$<AND:$<BOOL:${PROJECT_IS_TOP_LEVEL}>,$<CONFIG:Release>>:-O1>")
    # In GCC 13, -O3 implies these options, and GCC rejects a header precompiled at -O3 unless they match.
    if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13
       AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
      target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:-munroll-only-small-loops;-mvzeroupper>")
    endif()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${FELTBAKE_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  if("BY_FOLDER" IN_LIST ARGN)
    set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    foreach(source IN LISTS sources)
      get_filename_component(folder "${source}" DIRECTORY)
      get_filename_component(folder "${folder}" NAME)
      set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${folder}")
    endforeach()
  endif()
  target_link_libraries(${target} PRIVATE Eigen3::Eigen fmt::fmt)
  if(CMAKE_DISABLE_PRECOMPILE_HEADERS)
    return()
  endif()
  target_precompile_headers(${target} REUSE_FROM feltbake_precompiled)
  # The compiler rejects the precompiled header unless these options match. By default an executable gets -fPIE
  # instead of -fPIC, and only some libraries add -pthread.
  if(MINGW)
    target_compile_options(${target} PRIVATE -pthread)
  elseif(NOT MSVC)
    target_compile_options(${target} PRIVATE -fPIC -pthread)
  endif()
endfunction()

# feltbake_library(<name> <folder or .cpp file>... [BRIEFLY])
#
# Adds a static library, and calls feltbake_build_quickly() on it. A source belongs to the first library that lists
# it, so a folder stands for those of its sources that no earlier library has taken.
function(feltbake_library name)
  set(patterns ${ARGN})
  list(REMOVE_ITEM patterns BRIEFLY)
  list(TRANSFORM patterns APPEND "/*.cpp")
  list(TRANSFORM patterns REPLACE "\\.cpp/\\*\\.cpp$" ".cpp")
  list(TRANSFORM patterns REPLACE "^\\./" "")
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  get_property(taken GLOBAL PROPERTY FELTBAKE_LIBRARY_SOURCES)
  list(REMOVE_ITEM sources "" ${taken})
  set_property(GLOBAL APPEND PROPERTY FELTBAKE_LIBRARY_SOURCES ${sources})
  add_library(${name} STATIC ${sources})
  feltbake_build_quickly(${name} ${ARGN})
endfunction()
