# Defines the install rules, the package for find_package(feltbake), and the .deb that CPack builds.
include(CMakePackageConfigHelpers)

set(programs feltbake)
if(FELTBAKE_VIEWER)
  list(APPEND programs feltview feltfit)
  # feltview loads these libraries at run time, so dpkg-shlibdeps cannot detect them.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libegl1, libgles2")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libgl1-mesa-dri")
endif()
install(TARGETS ${programs} EXPORT feltbakeTargets)
install(DIRECTORY configs shaders DESTINATION "${CMAKE_INSTALL_DATADIR}/feltbake")
install(FILES README.md CHANGELOG.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
if(WIN32)
  return()  # scripts/build-windows puts those files in a .zip.
endif()

install(TARGETS feltbake_core EXPORT feltbakeTargets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY bake/library/include/ TYPE INCLUDE)
install(DIRECTORY bake/library/example TYPE DOC)

set(package_dir "${CMAKE_INSTALL_DATADIR}/cmake/feltbake")
write_basic_package_version_file(feltbakeConfigVersion.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(EXPORT feltbakeTargets NAMESPACE feltbake:: DESTINATION "${package_dir}")
install(FILES cmake/feltbakeConfig.cmake cmake/FeltbakeAddBake.cmake cmake/FeltbakeAddExport.cmake
  "${PROJECT_BINARY_DIR}/feltbakeConfigVersion.cmake" DESTINATION "${package_dir}")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The feltbake project")
set(CPACK_PACKAGE_DESCRIPTION
  "feltbake writes KTX2, EXR and PNG textures with a JSON manifest, and exports\nthem to glTF, USD, Unity, Unreal, three.js, Godot and Blender. feltview draws them\nwith OpenGL ES 3.0, and feltfit fits a ball to a photograph.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
