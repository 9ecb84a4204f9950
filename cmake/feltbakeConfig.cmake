include("${CMAKE_CURRENT_LIST_DIR}/feltbakeTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/FeltbakeAddExport.cmake")
