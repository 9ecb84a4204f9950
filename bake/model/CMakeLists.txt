feltbake_library(feltbake_model .)
target_link_libraries(feltbake_model PUBLIC feltbake_baker feltbake_system)

pkg_check_modules(Assimp REQUIRED IMPORTED_TARGET assimp>=5.2)
find_library(FELTBAKE_EMBREE NAMES embree4 embree3 REQUIRED)
feltbake_module(models module)
target_link_libraries(feltbake_models_module
  PRIVATE feltbake_baker feltbake_image PkgConfig::Assimp "${FELTBAKE_EMBREE}")
