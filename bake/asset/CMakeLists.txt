pkg_check_modules(Zstd REQUIRED IMPORTED_TARGET GLOBAL libzstd)
target_link_libraries(feltbake_files PRIVATE PkgConfig::Zstd)
