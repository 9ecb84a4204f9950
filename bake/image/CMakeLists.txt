feltbake_library(feltbake_image .)
target_link_libraries(feltbake_image PUBLIC feltbake_system)

# Debian's CMake package for OpenImageIO needs its tools and OpenCV's headers; pkg-config does not.
pkg_check_modules(OpenImageIO REQUIRED IMPORTED_TARGET OpenImageIO)
feltbake_module(images module)
target_link_libraries(feltbake_images_module PRIVATE feltbake_system PkgConfig::OpenImageIO)
