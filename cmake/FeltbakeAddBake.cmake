# feltbake_add_bake(<target> [CONFIG <file>] [PRESET <name>] [SET <key=value>...]
#                   [FORMATS <format>...] [MAPS <map>...] [OUTPUT <folder>] [THREADS <count>]
#                   [EXCLUDE_FROM_ALL])
#
# Adds a target that bakes into <folder>, by default <target> in the current binary folder. It runs
# again only when the arguments, the baker, the config, or a file that the config names has changed.
# Relative paths in CONFIG and SET start from the current source folder. The target's property
# FELTBAKE_MANIFEST holds the manifest's path, for other rules to depend on.
cmake_policy(PUSH)
cmake_policy(VERSION 3.22)

# Appends <word> to the CMake code in <variable> as one bracket argument, in which no character is special.
function(_feltbake_append_argument variable word)
  # `level` is the run of equals signs in the brackets, which grows until the word cannot close them.
  set(level "=")
  while("${word}]" MATCHES "]${level}]")
    string(APPEND level "=")
  endwhile()
  # CMake drops a line break that follows the opening bracket, so one is added in case the word starts with one.
  set(${variable} "${${variable}} [${level}[\n${word}]${level}]" PARENT_SCOPE)
endfunction()

# Appends `--set <setting>`. A decal's text is passed literally; other values may contain generator expressions.
function(_feltbake_append_setting variable setting)
  if(setting MATCHES "^[^=]*[.]text *=")
    # The generator expression $<1:$> gives a literal dollar sign.
    string(REPLACE "$" "$<1:$>" setting "${setting}")
  endif()
  _feltbake_append_argument(${variable} --set)
  _feltbake_append_argument(${variable} "${setting}")
  set(${variable} "${${variable}}" PARENT_SCOPE)
endfunction()

# Sets <variable> to the arguments that run the baker.
function(_feltbake_start_command variable)
  set(words "")
  get_target_property(emulator feltbake::feltbake CROSSCOMPILING_EMULATOR)
  if(CMAKE_CROSSCOMPILING AND emulator)
    foreach(word IN LISTS emulator)
      _feltbake_append_argument(words "${word}")
    endforeach()
  endif()
  _feltbake_append_argument(words "$<TARGET_FILE:feltbake::feltbake>")
  set(${variable} "${words}" PARENT_SCOPE)
endfunction()

# The user's arguments never pass through a CMake list, which splits at ; and joins at [, or through the
# build tool's command line, which expands $(NAME). They are written to a script that runs the baker.
function(feltbake_add_bake target)
  set(arguments "")
  set(output "${target}")
  # `all` is add_custom_target()'s ALL keyword, or empty.
  set(all ALL)
  set(keyword "")
  set(needs_value FALSE)
  foreach(index RANGE ${ARGC})
    if(index EQUAL 0 OR index EQUAL ARGC)
      continue()
    endif()
    set(word "${ARGV${index}}")
    if(word MATCHES "^(CONFIG|PRESET|OUTPUT|THREADS|SET|FORMATS|MAPS|EXCLUDE_FROM_ALL)$")
      if(needs_value)
        break()
      elseif(word STREQUAL "EXCLUDE_FROM_ALL")
        set(all "")
        set(keyword "")
      else()
        set(keyword "${word}")
        set(needs_value TRUE)
      endif()
      continue()
    endif()

    if(word STREQUAL "")
      # A quoted variable that is empty counts as no value.
    elseif(keyword STREQUAL "SET")
      _feltbake_append_setting(arguments "${word}")
    elseif(keyword STREQUAL "CONFIG")
      _feltbake_append_argument(arguments "${word}")
    elseif(keyword STREQUAL "FORMATS")
      string(REPLACE ";" "," word "${word}")
      _feltbake_append_argument(arguments "--format=${word}")
    elseif(keyword STREQUAL "MAPS")
      string(REPLACE ";" "," word "${word}")
      _feltbake_append_argument(arguments "--maps=${word}")
    elseif(keyword STREQUAL "PRESET" OR keyword STREQUAL "THREADS")
      string(TOLOWER "${keyword}" flag)
      _feltbake_append_argument(arguments "--${flag}=${word}")
    elseif(keyword STREQUAL "OUTPUT")
      set(output "${word}")
    else()
      message(FATAL_ERROR "feltbake_add_bake(${target}): cannot make sense of ${word}")
    endif()
    set(needs_value FALSE)
    if(NOT keyword MATCHES "^(SET|FORMATS|MAPS)$")
      set(keyword "")
    endif()
  endforeach()
  if(needs_value)
    message(FATAL_ERROR "feltbake_add_bake(${target}): ${keyword} needs a value")
  endif()

  cmake_path(ABSOLUTE_PATH output BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
  cmake_path(APPEND output manifest.json OUTPUT_VARIABLE manifest)
  set(depfile "${CMAKE_CURRENT_BINARY_DIR}/${target}.feltbake.d")
  _feltbake_start_command(command)
  foreach(word bake -o "${output}" --depfile "${depfile}" --quiet)
    _feltbake_append_argument(command "${word}")
  endforeach()

  # The depfile's target is a stamp file, because Ninja cannot parse every name that the output folder may have.
  set(stamp "${target}.feltbake.stamp")
  if(output MATCHES "[$]<")
    string(APPEND stamp "$<CONFIG>")
  endif()
  set(files "")
  _feltbake_append_argument(files "${depfile}")
  _feltbake_append_argument(files "${stamp}")
  # The baker escapes the binary folder's path for Make, in a way that CMake cannot always parse. This function
  # therefore rewrites the paths in that folder as relative paths.
  set(rewrite_depfile [[
function(rewrite_depfile depfile stamp)
  file(READ "${depfile}" rules)
  string(FIND "${rules}" "\n" end_of_target)
  string(SUBSTRING "${rules}" ${end_of_target} -1 rules)
  string(REGEX REPLACE "\n( *)/[^\n]*/[.]feltbake-links/" "\n\\1.feltbake-links/" rules "${rules}")
  file(WRITE "${depfile}" "${stamp}: \\${rules}")
endfunction()]])
  # CMake rewrites the script only when its text changes.
  set(script "${CMAKE_CURRENT_BINARY_DIR}/${target}.feltbake$<CONFIG>.cmake")
  file(GENERATE OUTPUT "${script}" CONTENT "${rewrite_depfile}
execute_process(COMMAND${command}${arguments}\n  COMMAND_ERROR_IS_FATAL ANY)
rewrite_depfile(${files})\n")

  # An up-to-date bake writes nothing. Without the touch, Make would run the baker again on every build.
  add_custom_command(OUTPUT "${CMAKE_CURRENT_BINARY_DIR}/${stamp}" "${manifest}"
    COMMAND "${CMAKE_COMMAND}" -P "${script}"
    COMMAND "${CMAKE_COMMAND}" -E touch "${CMAKE_CURRENT_BINARY_DIR}/${stamp}" "${manifest}"
    DEPENDS feltbake::feltbake "${script}"
    DEPFILE "${depfile}"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    COMMENT "Baking ${target}"
    VERBATIM)
  add_custom_target(${target} ${all} DEPENDS "${manifest}")
  set_target_properties(${target} PROPERTIES FELTBAKE_MANIFEST "${manifest}")
endfunction()

cmake_policy(POP)
