# feltbake_library(<name> <folder or file>...) adds a static library of the sources that no earlier library has taken;
# its flag BRIEFLY compiles at -O1, to shorten the build. feltbake_flat_felt converts a bake to an ordinary mesh with
# textures.
feltbake_library(feltbake_flat_felt common/atlas.cpp common/baked_surface.cpp common/flat_felt.cpp common/flat_nap.cpp
  common/pictures.cpp common/relief_mesh.cpp common/stray_cover.cpp common/texel_geometry.cpp)
target_include_directories(feltbake_flat_felt PUBLIC ..)
target_link_libraries(feltbake_flat_felt PUBLIC feltbake_shading feltbake_plan)

# This library encodes image files. The web build has its own replacement.
feltbake_library(feltbake_picture_files common/picture_files.cpp)

# These sources reduce a model to fit an export's tier. A build without models leaves them out.
if(NOT FELTBAKE_MODELS)
  feltbake_library(feltbake_model_tiers common/compact_mesh.cpp common/map_transfer.cpp common/model_rig.cpp
    common/simplifier.cpp common/tier_model.cpp)
  set_target_properties(feltbake_model_tiers PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# This library builds the asset that the glTF, USD and texture-set exports write.
feltbake_library(feltbake_stock_asset stock)
target_link_libraries(feltbake_stock_asset PUBLIC feltbake_flat_felt feltbake_export_common)

feltbake_library(feltbake_stock_writers gltf textures usd/usd_files.cpp BRIEFLY)
target_link_libraries(feltbake_stock_writers PUBLIC feltbake_stock_asset)

feltbake_library(feltbake_export_common common)
target_link_libraries(feltbake_export_common PUBLIC feltbake_flat_felt)
file(GLOB_RECURSE templates CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" *.*)
list(FILTER templates INCLUDE REGEX "/templates/")
# This compiles the templates into the library, which returns them from exportResources().
feltbake_embed(feltbake_export_common exportResources ${templates})

# The web build uses only the libraries above.
if(EMSCRIPTEN)
  return()
endif()

find_package(JPEG REQUIRED)
target_include_directories(feltbake_picture_files PRIVATE ..)
target_link_libraries(feltbake_picture_files PRIVATE feltbake_files JPEG::JPEG)
target_link_libraries(feltbake_flat_felt PUBLIC feltbake_picture_files)

if(NOT FELTBAKE_MODELS)
  # This stub refuses a model.
  target_sources(feltbake_export_common PRIVATE common/disabled/refusals.cpp)
endif()
target_link_libraries(feltbake_export_common PUBLIC feltbake_files)

# The remaining exports join the libraries above, because fewer translation units compile faster. Blender's hair has
# hot loops, so it goes where it is optimised.
pkg_check_modules(TinyGltf REQUIRED IMPORTED_TARGET tinygltf)
pkg_check_modules(Minizip REQUIRED IMPORTED_TARGET minizip)
file(GLOB native_exports CONFIGURE_DEPENDS blender/blender.cpp godot/*.cpp three/*.cpp usd/usdz.cpp)
target_sources(feltbake_stock_writers PRIVATE ${native_exports})
target_sources(feltbake_stock_asset PRIVATE blender/nap_hair.cpp)
target_link_libraries(feltbake_stock_writers PRIVATE PkgConfig::TinyGltf PkgConfig::Minizip)
add_library(feltbake_export ALIAS feltbake_stock_writers)
