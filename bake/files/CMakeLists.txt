# The libraries in this first part open no files, so the web build uses them too. feltbake_library(<name> <folder or
# file>...) adds a static library of the sources that no earlier library has taken; its flag BRIEFLY compiles at -O1, to
# shorten the build.
feltbake_library(feltbake_builtin_images images/builtin_image.cpp)
target_include_directories(feltbake_builtin_images PUBLIC .)
target_link_libraries(feltbake_builtin_images PUBLIC feltbake_config)

feltbake_library(feltbake_manifest format/bake.cpp format/manifest_write.cpp BRIEFLY)
target_include_directories(feltbake_manifest PUBLIC .)
target_link_libraries(feltbake_manifest PUBLIC feltbake_surface)

# This library loads a bake and prepares it for drawing. It links neither the baker nor the exporters.
feltbake_library(feltbake_shading shading)
target_link_libraries(feltbake_shading PUBLIC feltbake_manifest feltbake_finish feltbake_triangles)
file(GLOB_RECURSE shaders CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/shaders/*.*")
# This compiles the shaders into the library, which returns them from shaderResources().
feltbake_embed(feltbake_shading shaderResources ${shaders})

# This library works out what a bake will contain, before anything is baked.
feltbake_library(feltbake_plan job/packing.cpp job/plan.cpp)
target_link_libraries(feltbake_plan PUBLIC feltbake_manifest feltbake_baker)

if(EMSCRIPTEN)
  return()
endif()

if(WIN32)
  feltbake_library(feltbake_os system/windows/file_calls.cpp system/windows/process_calls.cpp)
  target_link_libraries(feltbake_os PRIVATE bcrypt)
  set(windows "${CMAKE_CURRENT_SOURCE_DIR}/system/windows")
  target_sources(feltbake_os INTERFACE "${windows}/program.$<IF:$<BOOL:${MSVC}>,manifest,rc>")
  if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    add_library(feltbake_utf8_paths OBJECT system/windows/utf8_paths.cpp)
    target_include_directories(feltbake_utf8_paths PRIVATE .)
    target_link_libraries(feltbake_os INTERFACE $<TARGET_OBJECTS:feltbake_utf8_paths> -Wl,--wrap=mbrtowc)
    add_dependencies(feltbake_os feltbake_utf8_paths)
  endif()
else()
  find_package(OpenSSL REQUIRED COMPONENTS Crypto)
  feltbake_library(feltbake_os system/posix)
  target_link_libraries(feltbake_os PRIVATE OpenSSL::Crypto ${CMAKE_DL_LIBS})
endif()
target_include_directories(feltbake_os PUBLIC .)
target_link_libraries(feltbake_os PUBLIC feltbake_base)
feltbake_library(feltbake_system system BRIEFLY)
target_link_libraries(feltbake_system PUBLIC feltbake_os)

add_subdirectory(images)
add_subdirectory(models)
add_subdirectory(format)

feltbake_library(feltbake_files job BRIEFLY)
target_link_libraries(feltbake_files PUBLIC feltbake_plan feltbake_shading feltbake_model feltbake_builtin_images)
# The modules are the shared libraries and helper programs that are loaded on first use.
add_dependencies(feltbake_files feltbake_modules)
