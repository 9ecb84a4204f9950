feltbake_library(feltbake_system system)
target_include_directories(feltbake_system PUBLIC .)
target_link_libraries(feltbake_system PUBLIC feltbake_base PRIVATE OpenSSL::Crypto ${CMAKE_DL_LIBS})

add_subdirectory(images)
add_subdirectory(models)

# This library loads a bake and prepares it for drawing. It links neither the baker nor the exporters.
feltbake_library(feltbake_shading format shading)
target_link_libraries(feltbake_shading PUBLIC feltbake_finish feltbake_system feltbake_image)
file(GLOB_RECURSE shaders CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/shaders/*.*")
feltbake_embed(feltbake_shading shaderResources ${shaders})
feltbake_parsers(format/*.cpp)

add_subdirectory(format)

feltbake_library(feltbake_files job)
target_link_libraries(feltbake_files PUBLIC feltbake_shading feltbake_baker feltbake_model)
add_dependencies(feltbake_files feltbake_modules)
