# Finds the libraries that several folders use. A folder finds any other library itself, and does so only if the
# feature that needs the library is switched on.
find_package(PkgConfig REQUIRED)
find_package(CLI11 REQUIRED)
# The version is checked by hand, because Eigen 5 reports that it is incompatible with a request for 3.4.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Eigen ${Eigen3_VERSION} is too old: 3.4 or later is needed")
endif()
find_package(fmt 8 REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(Threads REQUIRED)  # A static TBB links this without finding it.
find_package(TBB REQUIRED)
find_package(PNG REQUIRED)
pkg_check_modules(Highway REQUIRED IMPORTED_TARGET libhwy>=1.0)
