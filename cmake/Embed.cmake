# feltbake_embed(<target> <function> <file>...)
#
# Compiles the contents of files into <target>. The program gets them from <function>, which must be declared in
# bake/core/base/resources.hpp. Paths are absolute, or relative to the root of the source tree.
# Files that match the regular
# expression FELTBAKE_EMBED_EXCLUDE, if that variable is set, are left out.
#
# The build also runs this file as a script, to generate the C++ source.
if(CMAKE_SCRIPT_MODE_FILE)
  set(entries "")
  foreach(file IN LISTS FILES)
    cmake_path(ABSOLUTE_PATH file BASE_DIRECTORY "${ROOT}" OUTPUT_VARIABLE path)
    file(READ "${path}" hex HEX)
    string(LENGTH "${hex}" digits)
    math(EXPR size "${digits} / 2")
    string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
    string(APPEND entries "      {\"${file}\", {\"${escaped}\", ${size}}},\n")
  endforeach()
  file(WRITE "${OUTPUT}"
    "#include \"base/resources.hpp\"\n\n"
    "std::span<const feltbake::Resource> feltbake::${FUNCTION}() {\n"
    "  static const Resource files[] = {\n${entries}  };\n  return files;\n}\n")
  return()
endif()

function(feltbake_embed target function)
  if(FELTBAKE_EMBED_EXCLUDE)
    list(FILTER ARGN EXCLUDE REGEX "${FELTBAKE_EMBED_EXCLUDE}")
  endif()
  set(output "${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp")
  set(sources "")
  foreach(file IN LISTS ARGN)
    cmake_path(ABSOLUTE_PATH file BASE_DIRECTORY "${PROJECT_SOURCE_DIR}")
    list(APPEND sources "${file}")
  endforeach()
  add_custom_command(OUTPUT "${output}"
    COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DFILES=${ARGN}"
            "-DFUNCTION=${function}" "-DOUTPUT=${output}" -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    DEPENDS ${sources} "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    VERBATIM)
  target_sources(${target} PRIVATE "${output}")
endfunction()
