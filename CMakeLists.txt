cmake_minimum_required(VERSION 3.22)
project(feltbake VERSION 1.2.0 LANGUAGES C CXX
  DESCRIPTION "Bakes and previews the seam and felt of a tennis ball")
if(POLICY CMP0177)
  cmake_policy(SET CMP0177 NEW)  # CMake may normalise the paths in install() rules.
endif()

# These are the optional features. docs/install.md lists the libraries that each one needs.
option(FELTBAKE_SVG "Read SVG images" ON)
option(FELTBAKE_TEXT "Render text decals" ON)
option(FELTBAKE_MODELS "Bake, draw and export felt on models" ON)
option(FELTBAKE_OPENIMAGEIO "Read images in formats other than PNG, PSD and SVG, and write JPEG, GIF and WebP" ON)
option(FELTBAKE_BLOCK_FORMATS "Read and write maps in the ASTC and BC formats" ON)
option(FELTBAKE_EDITOR "Build feltview's editor" ON)

option(FELTBAKE_VIEWER "Build feltview, which needs GLFW, glad, EGL and Dear ImGui" ${PROJECT_IS_TOP_LEVEL})
option(FELTBAKE_TESTS "Build the tests, if Catch2 is installed" ${PROJECT_IS_TOP_LEVEL})
option(FELTBAKE_SLOW_TESTS "Add the tests that use Chromium, Blender and the installed package" OFF)
option(FELTBAKE_UNITY "Compile each folder as one translation unit" ON)
option(FELTBAKE_WERROR "Treat warnings as errors" OFF)
option(FELTBAKE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(FELTBAKE_FUZZ "Build the libFuzzer targets (Clang only; implies FELTBAKE_SANITIZE)" OFF)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
include(GNUInstallDirs)
include(cmake/Compiler.cmake)
if(NOT EMSCRIPTEN)  # The web build provides its own libraries, in bake/web/CMakeLists.txt.
  include(cmake/Dependencies.cmake)
endif()
include(cmake/QuickBuild.cmake)
include(cmake/Embed.cmake)
include(cmake/FeltbakeAddExport.cmake)

add_subdirectory(bake)
if(FELTBAKE_VIEWER)
  add_subdirectory(viewer)
endif()
if(FELTBAKE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Package.cmake)
endif()
