# Builds the baker as WebAssembly. scripts/build-web configures this project with emcmake. It adds the main project
# with every optional feature switched off, and links that project's libraries with the code in module/.
cmake_minimum_required(VERSION 3.22)
project(feltbake_web LANGUAGES CXX)

foreach(feature SVG TEXT MODELS OPENIMAGEIO BLOCK_FORMATS EDITOR)
  set(FELTBAKE_${feature} OFF)
endforeach()
# A precompiled header cannot be shared between optimisation levels.
set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
# The module embeds only the shaders and templates that three.js runs on a ball or a swatch.
string(JOIN "|" FELTBAKE_EMBED_EXCLUDE "tufts" "shells\\." "pile\\." "^shaders/viewer/" "^bake/export/(godot|blender)/"
  "^bake/export/three/.*\\.(js|ts|json|html|md)$")

# Every third-party library is used as headers only. They are the system's headers, searched after emscripten's own.
foreach(library Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json)
  add_library(${library} INTERFACE IMPORTED)
endforeach()
add_compile_options("SHELL:-idirafter /usr/include" "SHELL:-isystem /usr/include/eigen3"
  "SHELL:-include \"${CMAKE_CURRENT_SOURCE_DIR}/module/polyfills.hpp\"")
add_compile_definitions(NDEBUG FMT_HEADER_ONLY FMT_STATIC_THOUSANDS_SEPARATOR=',' HWY_COMPILE_ONLY_STATIC
  TINYGLTF_NO_FS TINYGLTF_NO_STB_IMAGE TINYGLTF_NO_STB_IMAGE_WRITE TINYGLTF_NO_EXTERNAL_IMAGE TINYGLTF_NO_INCLUDE_JSON)
set(wasm_features -msimd128 -mbulk-memory -fwasm-exceptions)
add_compile_options(${wasm_features})

add_subdirectory(../.. feltbake EXCLUDE_FROM_ALL)
include(../../cmake/Compiler.cmake)
get_directory_property(PROJECT_VERSION DIRECTORY ../.. DEFINITION PROJECT_VERSION)
configure_file(package/package.json package.json @ONLY)

file(GLOB sources CONFIGURE_DEPENDS module/*.cpp)
list(FILTER sources EXCLUDE REGEX "/tinygltf\\.cpp$")
add_library(feltbake_tinygltf OBJECT module/tinygltf.cpp)
# PRESET_TEXTS, which scripts/build-web passes, is a generated source that holds the presets' text as images.
add_library(feltbake_module OBJECT ${sources} "${PRESET_TEXTS}")
set_target_properties(feltbake_module PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(feltbake_module PRIVATE module)
target_link_libraries(feltbake_module PRIVATE feltbake_stock_writers feltbake_builtin_images)

add_executable(baker)
set_target_properties(baker PROPERTIES SUFFIX .wasm LINKER_LANGUAGE CXX)

# Compiles the libraries feltbake_<name>... at an optimisation level, and appends their objects to the link.
function(link_at level)
  foreach(name IN LISTS ARGN)
    target_compile_options(feltbake_${name} PRIVATE ${level})
    target_sources(baker PRIVATE $<TARGET_OBJECTS:feltbake_${name}>)
  endforeach()
endfunction()

# The code that bakes is optimised for speed, and most of the rest for size. The fastest objects must come first,
# because the linker keeps the first copy of each template. With -Oz's copy of std::vector, a bake takes a third longer.
# Each name below is a library of the main project without its feltbake_ prefix, except the two defined above.
link_at(-O3 texture felt finish surface)
link_at(-O2 triangles shading flat_felt stock_asset builtin_images module)
link_at(-Oz base config baker manifest plan export_common stock_writers tinygltf)
set_source_files_properties(../core/base/color.cpp ../core/base/portable_math.cpp TARGET_DIRECTORY feltbake_base
  PROPERTIES COMPILE_OPTIONS -O3)

# package/baker.js runs the module without emscripten's JavaScript runtime. The initial memory is enough for the
# default ball, because each growth costs a garbage collection, and pages that are never touched cost nothing.
# host_imports.js names the functions that the module imports from JavaScript.
set(host_imports "${CMAKE_CURRENT_SOURCE_DIR}/module/host_imports.js")
target_link_options(baker PRIVATE -O2 ${wasm_features} --no-entry -sSTANDALONE_WASM -sALLOW_MEMORY_GROWTH
  -sMAXIMUM_MEMORY=2GB -sINITIAL_MEMORY=192MB -sABORTING_MALLOC=0 "--js-library=${host_imports}")
set_target_properties(baker PROPERTIES LINK_DEPENDS "${host_imports}")
