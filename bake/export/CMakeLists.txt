pkg_check_modules(TinyGltf REQUIRED IMPORTED_TARGET tinygltf)
find_package(JPEG REQUIRED)

feltbake_library(feltbake_export common gltf three godot blender)
target_include_directories(feltbake_export PUBLIC ..)
target_link_libraries(feltbake_export PUBLIC feltbake_files PRIVATE PkgConfig::TinyGltf JPEG::JPEG)
file(GLOB_RECURSE templates CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" *.*)
list(FILTER templates INCLUDE REGEX "/templates/")
feltbake_embed(feltbake_export exportResources ${templates})
