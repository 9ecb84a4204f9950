# feltbake_add_export(<target> BAKE <bake> ENGINE <gltf|usd|textures|three|godot|blender> [TIER <tier>]
#                     [NAME <name>] [OUTPUT <path>] [OPTIONS <word>...] [EXCLUDE_FROM_ALL])
#
# Adds a target that exports <bake>, a target of feltbake_add_bake() or a bake's folder, and runs again
# when that or the arguments change. <path> is by default <target>, <target>.glb or <target>.usdz, in the
# current binary folder; the target's property FELTBAKE_EXPORT holds it. OPTIONS are further flags of
# `feltbake export`, such as --for unity, which a texture set needs.
include("${CMAKE_CURRENT_LIST_DIR}/FeltbakeAddBake.cmake")
cmake_policy(PUSH)
cmake_policy(VERSION 3.22)

function(feltbake_add_export target)
  set(caller "feltbake_add_export(${target})")
  cmake_parse_arguments(PARSE_ARGV 1 arg "EXCLUDE_FROM_ALL" "BAKE;ENGINE;TIER;NAME;OUTPUT" "OPTIONS")
  if(DEFINED arg_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "${caller}: ${arg_KEYWORDS_MISSING_VALUES} needs a value")
  elseif(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "${caller}: cannot make sense of ${arg_UNPARSED_ARGUMENTS}")
  elseif(NOT DEFINED arg_BAKE)
    message(FATAL_ERROR "${caller}: BAKE must say what to export")
  elseif(NOT "${arg_ENGINE}" MATCHES "^(gltf|usd|textures|three|godot|blender)$")
    message(FATAL_ERROR "${caller}: ENGINE must be one of gltf, usd, textures, three, godot and blender")
  endif()

  # `baker` is the target that makes the bake, if there is one. In the generated script, it is the feltbake program.
  set(baker "")
  if(TARGET "${arg_BAKE}")
    set(baker "${arg_BAKE}")
    get_target_property(manifest "${baker}" FELTBAKE_MANIFEST)
  else()
    cmake_path(ABSOLUTE_PATH arg_BAKE NORMALIZE OUTPUT_VARIABLE manifest)
    cmake_path(APPEND manifest manifest.json)
  endif()
  if(NOT manifest OR (NOT TARGET "${arg_BAKE}" AND NOT EXISTS "${manifest}"))
    message(FATAL_ERROR "${caller}: ${arg_BAKE} is no earlier target of feltbake_add_bake(), and no bake's folder")
  endif()

  set(output "${target}")
  if(DEFINED arg_OUTPUT)
    set(output "${arg_OUTPUT}")
  elseif(arg_ENGINE STREQUAL "gltf")
    string(APPEND output ".glb")
  elseif(arg_ENGINE STREQUAL "usd")
    string(APPEND output ".usdz")
  endif()
  cmake_path(ABSOLUTE_PATH output BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
  # The build tracks one representative file of each export.
  set(gltf_file "${output}")
  set(usd_file "${output}")
  set(textures_file "${output}/README.txt")
  set(three_file "${output}/feltball.js")
  set(godot_file "${output}/felt.tscn")
  set(blender_file "${output}/build_ball.py")
  set(file "${${arg_ENGINE}_file}")

  # These helpers, from FeltbakeAddBake.cmake, build the command as CMake code with each argument quoted.
  _feltbake_start_command(command)
  foreach(word export ${arg_ENGINE} "${manifest}" -o "${output}")
    _feltbake_append_argument(command "${word}")
  endforeach()
  if(DEFINED arg_TIER)
    _feltbake_append_argument(command "--tier=${arg_TIER}")
  endif()
  if(DEFINED arg_NAME)
    # The generator expression $<1:$> gives a literal dollar sign.
    string(REPLACE "$" "$<1:$>" name "${arg_NAME}")
    _feltbake_append_argument(command "--name=${name}")
  endif()
  foreach(word IN LISTS arg_OPTIONS)
    _feltbake_append_argument(command "${word}")
  endforeach()
  set(script "${CMAKE_CURRENT_BINARY_DIR}/${target}.feltbake$<CONFIG>.cmake")
  set(files "")
  foreach(path "${file}" "${manifest}" "$<TARGET_FILE:feltbake::feltbake>")
    _feltbake_append_argument(files "${path}")
  endforeach()
  # The manifest is touched even when the bake is up to date, so the export compares the manifest's hash instead.
  # The script runs the export only if `inputs`, a fingerprint of the bake, the arguments and the program, differs from
  # `exported`, the fingerprint that the last export left in the file `record`.
  set(describe_inputs [[
function(describe_inputs export manifest baker)
  file(SHA256 "${manifest}" bake)
  file(SHA256 "${CMAKE_CURRENT_LIST_FILE}" arguments)
  file(TIMESTAMP "${baker}" built UTC)
  set(inputs "${bake} ${arguments} ${built}" PARENT_SCOPE)
  if(EXISTS "${export}" AND EXISTS "${record}")
    file(READ "${record}" exported)
    set(exported "${exported}" PARENT_SCOPE)
  endif()
endfunction()
set(record "${CMAKE_CURRENT_LIST_FILE}.done")]])
  file(GENERATE OUTPUT "${script}" CONTENT "${describe_inputs}
describe_inputs(${files})
if(NOT inputs STREQUAL exported)
  file(REMOVE \"\${record}\")
  execute_process(COMMAND${command}\n    OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)
  file(WRITE \"\${record}\" \"\${inputs}\")
endif()\n")

  add_custom_command(OUTPUT "${file}"
    COMMAND "${CMAKE_COMMAND}" -P "${script}"
    COMMAND "${CMAKE_COMMAND}" -E touch "${file}"
    DEPENDS feltbake::feltbake "${script}" "${manifest}" ${baker}
    COMMENT "Exporting ${target}"
    VERBATIM)
  set(all ALL)
  if(arg_EXCLUDE_FROM_ALL)
    set(all "")
  endif()
  add_custom_target(${target} ${all} DEPENDS "${file}")
  set_target_properties(${target} PROPERTIES FELTBAKE_EXPORT "${output}")
endfunction()

cmake_policy(POP)
