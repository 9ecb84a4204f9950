# Most of a file's compile time goes on these headers, so they are parsed once for all targets.
# -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON does without.
file(CONFIGURE OUTPUT precompiled.cpp CONTENT "")
add_library(feltbake_precompiled OBJECT "${PROJECT_BINARY_DIR}/precompiled.cpp")
target_link_libraries(feltbake_precompiled PRIVATE Eigen3::Eigen fmt::fmt)
target_precompile_headers(feltbake_precompiled PRIVATE
  <algorithm> <chrono> <filesystem> <functional> <map> <memory> <mutex> <numeric> <optional> <set> <span>
  <Eigen/Geometry> <fmt/format.h>)
target_compile_options(feltbake_precompiled PRIVATE -pthread "$<$<CXX_COMPILER_ID:Clang>:-fpch-instantiate-templates>")

function(feltbake_use_precompiled target)
  if(CMAKE_DISABLE_PRECOMPILE_HEADERS)
    return()
  endif()
  target_precompile_headers(${target} REUSE_FROM feltbake_precompiled)
  target_link_libraries(${target} PRIVATE Eigen3::Eigen fmt::fmt)
  # The compiler refuses the header if these differ: a program would get -fPIE, and some libraries bring -pthread.
  target_compile_options(${target} PRIVATE -fPIC -pthread)
endfunction()
