# feltbake::core decodes its built-in logo with this library, and so avoids the dependencies of feltbake_image.
feltbake_library(feltbake_small_png small_png.cpp)
target_include_directories(feltbake_small_png PRIVATE ..)
target_link_libraries(feltbake_small_png PRIVATE feltbake_config PNG::PNG)
target_link_libraries(feltbake_builtin_images PRIVATE feltbake_small_png)

# Every build needs these libraries: maps are written as EXR, and a PNG may have an ICC profile.
pkg_check_modules(OpenEXR REQUIRED IMPORTED_TARGET OpenEXR>=3.1.3)
pkg_check_modules(Deflate REQUIRED IMPORTED_TARGET libdeflate)
pkg_check_modules(Lcms REQUIRED IMPORTED_TARGET lcms2)
feltbake_library(feltbake_image .)
# In a fuzzing build, these files get libFuzzer's coverage counters, whose flags are in fuzzer_counters.
feltbake_parsers(*.cpp)
target_link_libraries(feltbake_image PUBLIC feltbake_system feltbake_config
  PRIVATE PNG::PNG PkgConfig::OpenEXR PkgConfig::Deflate PkgConfig::Lcms)

if(FELTBAKE_OPENIMAGEIO)
  # pkg-config is used because Debian's CMake package for OpenImageIO also requires its tools and OpenCV's headers.
  pkg_check_modules(OpenImageIO REQUIRED IMPORTED_TARGET OpenImageIO)
  pkg_check_modules(Photos REQUIRED IMPORTED_TARGET libjpeg libwebpdemux libwebpmux)
  # feltbake_module(<name> <folder>) adds a shared library that is loaded on first use.
  feltbake_module(images module)
  target_link_libraries(feltbake_images_module PRIVATE feltbake_image PkgConfig::OpenImageIO PkgConfig::Photos
    PkgConfig::OpenEXR)
endif()

if(FELTBAKE_SVG)
  pkg_check_modules(Rsvg REQUIRED IMPORTED_TARGET librsvg-2.0>=2.52)
  pkg_check_modules(Xml REQUIRED IMPORTED_TARGET libxml-2.0)
  # The module's code is a separate library, so that the fuzzer can link it too.
  # BRIEFLY compiles at -O1, to shorten the build.
  feltbake_library(feltbake_svg svg svg/css BRIEFLY)
  target_compile_options(feltbake_svg PRIVATE ${fuzzer_counters})
  target_link_libraries(feltbake_svg PUBLIC feltbake_image PRIVATE PkgConfig::Rsvg PkgConfig::Xml)
  feltbake_module(svg svg/module)
  target_link_libraries(feltbake_svg_module PRIVATE feltbake_svg)
endif()

# Embeds the system's DejaVu font <name> in <target>, which gets it from <function>.
function(feltbake_font target function name)
  find_file(FELTBAKE_FONT_${name} ${name}.ttf PATHS /usr/share/fonts /usr/local/share/fonts
    PATH_SUFFIXES truetype/dejavu dejavu dejavu-sans-fonts TTF REQUIRED NO_CMAKE_FIND_ROOT_PATH)
  feltbake_embed(${target} ${function} "${FELTBAKE_FONT_${name}}")
endfunction()

if(FELTBAKE_TEXT)
  pkg_check_modules(Raqm REQUIRED IMPORTED_TARGET raqm freetype2)
  feltbake_module(text text)
  feltbake_font(feltbake_text_module letteringFontResources DejaVuSans-Bold)
  target_link_libraries(feltbake_text_module PRIVATE feltbake_config feltbake_system PkgConfig::Raqm)
endif()
