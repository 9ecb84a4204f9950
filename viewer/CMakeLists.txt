# Stops the configuration unless each of the named variables is true.
function(feltview_require)
  foreach(needed IN LISTS ARGN)
    if(NOT ${needed})
      message(FATAL_ERROR "The viewer lacks a dependency (${needed}). Install it (scripts/setup does), or "
        "build without the viewer by passing -DFELTBAKE_VIEWER=OFF.")
    endif()
  endforeach()
endfunction()

find_package(glfw3 3.3 QUIET)
pkg_check_modules(ImGui IMPORTED_TARGET imgui)
find_path(FELTBAKE_IMGUI_BACKENDS imgui_impl_glfw.cpp
  PATHS /usr/share/doc/libimgui-dev/examples /usr/share/imgui ${ImGui_INCLUDE_DIRS}
  PATH_SUFFIXES backends
  DOC "Folder with the sources of Dear ImGui's GLFW and OpenGL back ends")
feltview_require(glfw3_FOUND ImGui_FOUND FELTBAKE_IMGUI_BACKENDS)

# The studio draws the felt with the runtime, and adds lighting set-ups, a ground and a camera.
# feltbake_glad() generates a function loader, and feltbake_library() builds a library from the sources in folders.
# feltbake_drawing is the runtime's code, as a static library.
feltbake_library(feltview_studio studio BRIEFLY)
target_link_libraries(feltview_studio PUBLIC feltbake_drawing feltbake_files PRIVATE glfw)
target_compile_definitions(feltview_studio PRIVATE GLFW_INCLUDE_NONE)
# A context without a visible window comes from EGL or, on Windows, from a hidden window.
if(WIN32)
  target_sources(feltview_studio PRIVATE studio/headless/hidden_window.cpp)
else()
  feltbake_glad(feltview_egl egl=1.5 EGL_EXT_platform_base EGL_EXT_platform_device EGL_EXT_device_base
    EGL_EXT_device_enumeration EGL_MESA_platform_surfaceless)
  target_sources(feltview_studio PRIVATE studio/headless/egl.cpp)
  target_link_libraries(feltview_studio PRIVATE feltview_egl)
endif()

add_library(feltview_imgui STATIC
  "${FELTBAKE_IMGUI_BACKENDS}/imgui_impl_glfw.cpp" "${FELTBAKE_IMGUI_BACKENDS}/imgui_impl_opengl3.cpp")
target_compile_options(feltview_imgui PRIVATE "$<IF:$<BOOL:${MSVC}>,/w;/FIglad/gles2.h,-w;-includeglad/gles2.h>")
# The back end includes <GLES3/gl3.h>, which Windows lacks. glad has already declared all of it, so an empty file does.
file(CONFIGURE OUTPUT imgui_include/GLES3/gl3.h CONTENT "")
target_include_directories(feltview_imgui PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/imgui_include")
target_compile_definitions(feltview_imgui PUBLIC GLFW_INCLUDE_NONE IMGUI_IMPL_OPENGL_ES3)
list(TRANSFORM ImGui_INCLUDE_DIRS APPEND /backends OUTPUT_VARIABLE backend_headers)
target_include_directories(feltview_imgui SYSTEM PUBLIC "${FELTBAKE_IMGUI_BACKENDS}" ${backend_headers})
target_link_libraries(feltview_imgui PUBLIC feltbake_gles glfw PkgConfig::ImGui)

# BRIEFLY compiles at -O1, to shorten the build. edit/disabled holds stubs that refuse --edit.
if(FELTBAKE_EDITOR)
  feltbake_library(feltview_app app edit BRIEFLY)
  target_link_libraries(feltview_app PRIVATE feltbake_export)
else()
  feltbake_library(feltview_app app edit/disabled BRIEFLY)
endif()
target_link_libraries(feltview_app PUBLIC feltview_studio feltview_imgui PRIVATE CLI11::CLI11)
# Xlib's macros would leak into the other files of the unit.
set_source_files_properties(app/display_errors.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
feltbake_font(feltview_app panelFontResources DejaVuSans)

add_executable(feltview main.cpp)
add_executable(feltbake::feltview ALIAS feltview)
target_link_libraries(feltview PRIVATE feltview_app)
feltbake_build_quickly(feltview BRIEFLY)

# feltfit's code is a library so that the tests can link it. It includes shaders/viewer/tone.glsl.
add_executable(feltfit fit/main.cpp)
add_executable(feltbake::feltfit ALIAS feltfit)
set_property(GLOBAL APPEND PROPERTY FELTBAKE_LIBRARY_SOURCES "${CMAKE_CURRENT_SOURCE_DIR}/fit/main.cpp")
feltbake_library(feltfit_solver fit)
target_include_directories(feltfit_solver PRIVATE "${PROJECT_SOURCE_DIR}/shaders/viewer")
target_link_libraries(feltfit_solver PUBLIC feltview_studio)
target_link_libraries(feltfit PRIVATE feltfit_solver CLI11::CLI11)
feltbake_build_quickly(feltfit BRIEFLY)
