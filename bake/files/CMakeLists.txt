feltbake_library(feltbake_system system)
target_include_directories(feltbake_system PUBLIC .)
target_link_libraries(feltbake_system PUBLIC feltbake_base PRIVATE OpenSSL::Crypto ${CMAKE_DL_LIBS})

add_subdirectory(images)
add_subdirectory(models)

feltbake_library(feltbake_files format shading job)
target_link_libraries(feltbake_files PUBLIC feltbake_baker feltbake_system feltbake_image feltbake_model)
add_dependencies(feltbake_files feltbake_modules)
file(GLOB_RECURSE shaders CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/shaders/*.*")
feltbake_embed(feltbake_files shaderResources ${shaders})
feltbake_parsers(format/*.cpp)

add_subdirectory(format)
