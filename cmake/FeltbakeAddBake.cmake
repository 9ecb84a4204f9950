# feltbake_add_bake(<target> [CONFIG <file>] [PRESET <name>] [SET <key=value>...]
#                   [FORMATS <format>...] [OUTPUT <folder>] [THREADS <count>] [EXCLUDE_FROM_ALL])
#
# Adds a target that bakes into <folder>, by default <target> in the current binary folder. It runs
# again only when the arguments, the baker, the config, or a file that the config names has changed.
# Relative paths in CONFIG and SET start from the current source folder. The target's property
# FELTBAKE_MANIFEST holds the manifest's path, for other rules to depend on.
cmake_policy(PUSH)
cmake_policy(VERSION 3.22)

function(feltbake_add_bake target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "EXCLUDE_FROM_ALL" "CONFIG;PRESET;OUTPUT;THREADS" "SET;FORMATS")
  if(arg_UNPARSED_ARGUMENTS OR arg_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR
      "feltbake_add_bake(${target}): cannot make sense of ${arg_UNPARSED_ARGUMENTS} ${arg_KEYWORDS_MISSING_VALUES}")
  endif()
  if(NOT DEFINED arg_OUTPUT)
    set(arg_OUTPUT "${target}")
  endif()
  cmake_path(ABSOLUTE_PATH arg_OUTPUT BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
  cmake_path(APPEND arg_OUTPUT manifest.json OUTPUT_VARIABLE manifest)
  set(depfile "${CMAKE_CURRENT_BINARY_DIR}/${target}.feltbake.d")

  set(arguments ${arg_CONFIG} -o "${arg_OUTPUT}" --depfile "${depfile}" --quiet)
  if(DEFINED arg_PRESET)
    list(APPEND arguments --preset "${arg_PRESET}")
  endif()
  if(DEFINED arg_THREADS)
    list(APPEND arguments --threads "${arg_THREADS}")
  endif()
  foreach(format IN LISTS arg_FORMATS)
    list(APPEND arguments --format "${format}")
  endforeach()
  foreach(setting IN LISTS arg_SET)
    list(APPEND arguments --set "${setting}")
  endforeach()

  # The touch keeps Make from running a bake that has nothing to do again and again.
  add_custom_command(OUTPUT "${manifest}"
    COMMAND feltbake::feltbake bake ${arguments}
    COMMAND "${CMAKE_COMMAND}" -E touch "${manifest}"
    DEPENDS feltbake::feltbake
    DEPFILE "${depfile}"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    COMMENT "Baking ${target}"
    VERBATIM)
  set(all ALL)
  if(arg_EXCLUDE_FROM_ALL)
    set(all "")
  endif()
  add_custom_target(${target} ${all} DEPENDS "${manifest}")
  set_target_properties(${target} PROPERTIES FELTBAKE_MANIFEST "${manifest}")
endfunction()

cmake_policy(POP)
