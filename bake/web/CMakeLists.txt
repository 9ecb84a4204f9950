# The baker as WebAssembly: a project of its own, which scripts/build-web configures with emcmake.
cmake_minimum_required(VERSION 3.22)
get_filename_component(root "${CMAKE_CURRENT_SOURCE_DIR}/../.." ABSOLUTE)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${root}/CMakeLists.txt")
file(STRINGS "${root}/CMakeLists.txt" line REGEX "^project")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${line}")
project(feltbake_web VERSION ${version} LANGUAGES CXX)
set(PROJECT_SOURCE_DIR "${root}")  # from which feltbake_embed() names files
include("${root}/cmake/Embed.cmake")
configure_file(../core/base/version.hpp.in include/base/version.hpp)
configure_file(package/package.json package.json @ONLY)

# The baker is built for speed, and the rest for size. Each list is compiled as one unit.
add_executable(baker "${PRESET_TEXTS}")
set_target_properties(baker PROPERTIES SUFFIX .wasm CXX_STANDARD 20)
function(add_unit name optimization)
  list(TRANSFORM ARGN PREPEND "${root}/bake/")
  list(TRANSFORM ARGN APPEND .cpp)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  if(NOT name MATCHES kernel)
    list(FILTER sources EXCLUDE REGEX "_kernels?\\.cpp")
  endif()
  list(TRANSFORM sources REPLACE "(.+)" "#include \"\\1\"\n")
  string(JOIN "" text ${sources})
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "${text}" @ONLY)
  target_sources(baker PRIVATE "${PROJECT_BINARY_DIR}/${name}.cpp")
  set_source_files_properties("${PROJECT_BINARY_DIR}/${name}.cpp" PROPERTIES COMPILE_OPTIONS "${optimization}")
endfunction()
add_unit(texel_kernels -O3 core/texture/texel_kernels)
add_unit(noise_kernel -O3 core/felt/noise_kernel)
add_unit(nearest_kernel -O3 core/surface/ball/nearest_kernel)
add_unit(texture -O3 core/base/color core/base/portable_math core/texture/* core/artwork/*)
add_unit(felt -O3 core/felt/* core/maps/*)
add_unit(finish -O3 core/finish/*)
add_unit(surface -O3 core/surface/* core/surface/ball/*)
add_unit(fibres -O3 core/fibres/*)
add_unit(shading -O2 files/shading/* files/format/bake files/images/builtin_image)
add_unit(config -Oz core/base/error core/base/json core/base/text core/base/unicode core/outputs/* core/config/*
  core/baker/* files/format/manifest_write files/job/packing files/job/plan)
add_unit(flat_felt -O2 export/common/atlas export/common/baked_surface export/common/flat_felt export/common/pictures
  export/common/relief_mesh)
add_unit(mesh -Oz core/surface/mesh/box_tree core/surface/mesh/draw_mesh core/surface/mesh/shape)
add_unit(exports -Oz export/common/export_files export/common/fibre_table export/common/shader_pack)
add_unit(gltf -Oz export/gltf/*)
add_unit(tinygltf -Oz web/module/tinygltf)
add_unit(module -O2 web/module/host web/module/images web/module/jobs web/module/memory_only web/module/one_thread
  web/module/picture_files)

# No model, and only the shaders that three.js runs.
function(embed function)
  file(GLOB files CONFIGURE_DEPENDS RELATIVE "${root}" ${ARGN})
  list(FILTER files EXCLUDE REGEX "schema|tufts|shells\\.|pile\\.")
  feltbake_embed(baker ${function} ${files})
endfunction()
embed(presetResources "${root}/configs/*.json" "${root}/configs/*.png")
embed(shaderResources "${root}/shaders/*.*")
embed(exportResources ../export/common/templates/* ../export/three/templates/*.glsl ../export/three/templates/glsl/*)

target_include_directories(baker PRIVATE module .. ../core ../files "${root}/shaders" "${PROJECT_BINARY_DIR}/include")
target_compile_definitions(baker PRIVATE NDEBUG EIGEN_DONT_VECTORIZE FMT_HEADER_ONLY FMT_STATIC_THOUSANDS_SEPARATOR=','
  HWY_COMPILE_ONLY_STATIC TINYGLTF_NO_FS TINYGLTF_NO_STB_IMAGE TINYGLTF_NO_STB_IMAGE_WRITE TINYGLTF_NO_EXTERNAL_IMAGE
  TINYGLTF_NO_INCLUDE_JSON)
# The libraries are all headers, which are the system's own, after emscripten's. The rounding is as in Compiler.cmake.
set(features -msimd128 -mbulk-memory -fwasm-exceptions)
target_compile_options(baker PRIVATE ${features} -fno-fast-math -ffp-contract=off -fno-math-errno
  "SHELL:-idirafter /usr/include" "SHELL:-isystem /usr/include/eigen3"
  "SHELL:-include \"${CMAKE_CURRENT_SOURCE_DIR}/module/old_library.hpp\"")
# package/baker.js runs it, with none of emscripten's JavaScript. The first memory holds the default ball: each growth
# costs a garbage collection, and pages that are never touched cost nothing.
target_link_options(baker PRIVATE -O2 ${features} --no-entry -sSTANDALONE_WASM -sALLOW_MEMORY_GROWTH
  -sMAXIMUM_MEMORY=2GB -sINITIAL_MEMORY=192MB -sABORTING_MALLOC=0 -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0)
