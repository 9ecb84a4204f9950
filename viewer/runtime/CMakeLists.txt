# Another python3 on the PATH may not see the system's glad, so glad's own launcher is run.
find_program(FELTBAKE_GLAD glad HINTS /usr/bin)
if(NOT FELTBAKE_GLAD)
  message(FATAL_ERROR "The runtime and the viewer need glad. Install it (scripts/setup does), or build "
    "the baker alone with -DFELTBAKE_VIEWER=OFF -DFELTBAKE_RUNTIME=OFF.")
endif()

# Generates a static library that loads the functions of one API, such as gles2=3.0, and the
# extensions that follow it.
function(feltbake_glad target api)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}")
  string(REGEX REPLACE "=.*" "" name "${api}")
  list(JOIN ARGN "," extensions)
  # glad opens libEGL itself. The OpenGL ES functions come from the loader that the caller provides.
  if(name STREQUAL egl)
    set(loader --loader)
  endif()
  add_custom_command(OUTPUT "${folder}/src/${name}.c"
    COMMAND "${FELTBAKE_GLAD}" --quiet --reproducible --api "${api}" --extensions "${extensions}"
            --out-path "${folder}" c ${loader}
    VERBATIM)
  add_library(${target} STATIC "${folder}/src/${name}.c")
  target_compile_options(${target} PRIVATE -w)
  target_include_directories(${target} SYSTEM PUBLIC "${folder}/include")
  target_link_libraries(${target} PUBLIC ${CMAKE_DL_LIBS})
endfunction()

# Only OpenGL ES 3.0 is declared, so that a call from a later version does not compile.
feltbake_glad(feltbake_gles gles2=3.0 GL_EXT_color_buffer_float GL_EXT_color_buffer_half_float)

# The runtime's code. feltview links it directly, because its debug views need more than the public
# interface offers.
# feltbake_library() builds a static library from a folder's sources. feltbake_shading loads a bake and holds the GLSL.
feltbake_library(feltbake_drawing . BRIEFLY)
target_include_directories(feltbake_drawing PUBLIC .. include)
target_link_libraries(feltbake_drawing PUBLIC feltbake_shading feltbake_gles)

# The installed library is shared, so that its users need none of its dependencies' headers.
feltbake_public_library(feltbake_runtime api/runtime.cpp api/exports.map)
add_library(feltbake::runtime ALIAS feltbake_runtime)
set_target_properties(feltbake_runtime PROPERTIES EXPORT_NAME runtime)
target_include_directories(feltbake_runtime PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_compile_features(feltbake_runtime INTERFACE cxx_std_17)
target_link_libraries(feltbake_runtime PRIVATE feltbake_drawing)
if(NOT WIN32)
  target_link_options(feltbake_runtime PRIVATE LINKER:--no-undefined LINKER:--gc-sections)
endif()
# This selects the precompiled header and the unity build. BRIEFLY compiles at -O1, to shorten the build.
feltbake_build_quickly(feltbake_runtime BRIEFLY)

if(PROJECT_IS_TOP_LEVEL AND NOT WIN32)
  install(TARGETS feltbake_runtime EXPORT feltbakeTargets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
  install(DIRECTORY include/ TYPE INCLUDE)
  install(DIRECTORY ../minimal TYPE DOC)
endif()
