set(hint "Install it (scripts/setup does), or build the baker alone with -DFELTBAKE_VIEWER=OFF.")
find_package(glfw3 3.3 QUIET)
pkg_check_modules(ImGui IMPORTED_TARGET imgui)
# Another python3 on the PATH may not see the system's glad, so its own launcher is run.
find_program(FELTBAKE_GLAD glad HINTS /usr/bin)
find_path(FELTBAKE_IMGUI_BACKENDS imgui_impl_glfw.cpp
  PATHS /usr/share/doc/libimgui-dev/examples /usr/share/imgui ${ImGui_INCLUDE_DIRS}
  PATH_SUFFIXES backends
  DOC "Folder with the sources of Dear ImGui's GLFW and OpenGL back ends")
foreach(needed glfw3_FOUND ImGui_FOUND FELTBAKE_GLAD FELTBAKE_IMGUI_BACKENDS)
  if(NOT ${needed})
    message(FATAL_ERROR "The viewer lacks a dependency (${needed}). ${hint}")
  endif()
endforeach()

# Loaders for OpenGL ES 3.0 and nothing later, so that a call from outside it does not compile.
set(glad "${CMAKE_CURRENT_BINARY_DIR}/glad")
add_custom_command(
  OUTPUT "${glad}/src/gles2.c" "${glad}/src/egl.c"
  COMMAND "${FELTBAKE_GLAD}" --quiet --reproducible --api gles2=3.0,egl=1.5
          --extensions EGL_EXT_platform_base,EGL_EXT_platform_device,EGL_EXT_device_base,EGL_EXT_device_enumeration,EGL_MESA_platform_surfaceless,GL_EXT_color_buffer_float,GL_EXT_color_buffer_half_float
          --out-path "${glad}" c --loader
  VERBATIM)

add_library(feltview_gl STATIC "${glad}/src/gles2.c" "${glad}/src/egl.c"
  "${FELTBAKE_IMGUI_BACKENDS}/imgui_impl_glfw.cpp" "${FELTBAKE_IMGUI_BACKENDS}/imgui_impl_opengl3.cpp")
target_compile_options(feltview_gl PRIVATE -w "$<$<COMPILE_LANGUAGE:CXX>:-includeglad/gles2.h>")
target_compile_definitions(feltview_gl PUBLIC GLFW_INCLUDE_NONE IMGUI_IMPL_OPENGL_ES3)
list(TRANSFORM ImGui_INCLUDE_DIRS APPEND /backends OUTPUT_VARIABLE backend_headers)
target_include_directories(feltview_gl SYSTEM PUBLIC "${glad}/include" "${FELTBAKE_IMGUI_BACKENDS}" ${backend_headers})
target_link_libraries(feltview_gl PUBLIC glfw PkgConfig::ImGui ${CMAKE_DL_LIBS})

feltbake_library(feltview_core gl scene draw)
target_include_directories(feltview_core PUBLIC .)
target_link_libraries(feltview_core PUBLIC feltbake_files feltview_gl)

feltbake_library(feltview_app app edit BRIEFLY)
target_link_libraries(feltview_app PUBLIC feltview_core PRIVATE feltbake_export CLI11::CLI11)
set_source_files_properties(app/display_errors.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)  # for Xlib's macros
feltbake_font(app/panel.cpp DejaVuSans)

add_executable(feltview main.cpp)
add_executable(feltbake::feltview ALIAS feltview)
target_link_libraries(feltview PRIVATE feltview_app)
feltbake_build_quickly(feltview BRIEFLY)
