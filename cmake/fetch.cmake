# The source of each library, for a system that lacks it. Only its files are used: icosian compiles
# the few that it needs, so that they install with it and add no options of their own.

include(FetchContent)

set(ICOSIAN_SOURCES "" CACHE PATH
    "A folder with NAME-VERSION.tar.gz or a tree NAME/ for libraries that are not to be downloaded")
# The environment also counts in a build tree that exists, such as one whose download has failed.
if(NOT ICOSIAN_SOURCES)
  file(TO_CMAKE_PATH "$ENV{ICOSIAN_SOURCES}" folder)
  set_property(CACHE ICOSIAN_SOURCES PROPERTY VALUE "${folder}")
endif()
if(ICOSIAN_SOURCES AND NOT (IS_ABSOLUTE "${ICOSIAN_SOURCES}" AND IS_DIRECTORY "${ICOSIAN_SOURCES}"))
  set(folder ${ICOSIAN_SOURCES})
  set_property(CACHE ICOSIAN_SOURCES PROPERTY VALUE "")
  message(FATAL_ERROR "ICOSIAN_SOURCES is '${folder}', which is not the full path of a folder")
endif()

# The version, the SHA-256 of the archive, and where to get it.
set(ICOSIAN_PIN_cadical 1.5.3 0ff521ed36d57478a8dbc610e0d27536c9d3a2154d859152f33f8733a6dca31e
    https://github.com/arminbiere/cadical/archive/refs/tags/rel-1.5.3.tar.gz)
set(ICOSIAN_PIN_cli11 2.7.2 46eef3101da70852ec7af026e09d485ccee81813331c8c6052d39344443b83da
    https://github.com/CLIUtils/CLI11/archive/v2.7.2.tar.gz)
set(ICOSIAN_PIN_fast_float 8.1.0 4bfabb5979716995090ce68dce83f88f99629bc17ae280eae79311c5340143e1
    https://github.com/fastfloat/fast_float/archive/v8.1.0.tar.gz)
set(ICOSIAN_PIN_fmt 12.2.0 8b852bb5aa6e7d8564f9e81394055395dd1d1936d38dfd3a17792a02bebd7af0
    https://github.com/fmtlib/fmt/archive/12.2.0.tar.gz)
set(ICOSIAN_PIN_googletest 1.12.1 81964fe578e9bd7c94dfdb09c8e4d6e6759e19967e397dbea48d1c10e45d0df2
    https://github.com/google/googletest/archive/refs/tags/release-1.12.1.tar.gz)
set(ICOSIAN_PIN_json 3.11.2 d69f9deb6a75e2580465c6c4c5111b89c4dc2fa94e3a85fcd2ffcd9a143d9273
    https://github.com/nlohmann/json/archive/refs/tags/v3.11.2.tar.gz)
set(ICOSIAN_PIN_pugixml 1.13 5c5ad5d7caeb791420408042a7d88c2c6180781bf218feca259fd9d840a888e1
    https://github.com/zeux/pugixml/archive/refs/tags/v1.13.tar.gz)
set(ICOSIAN_PIN_tomlplusplus 3.3.0 fc1a5eb410f3c67e90e5ad1264a1386d020067cfb01b633cc8c0441789aa6cf2
    https://github.com/marzer/tomlplusplus/archive/refs/tags/v3.3.0.tar.gz)
set(ICOSIAN_PIN_utf8proc 2.8.0 a0a60a79fe6f6d54e7d411facbfcc867a6e198608f2cd992490e46f04b1bcecc
    https://github.com/JuliaStrings/utf8proc/archive/v2.8.0.tar.gz)
set(ICOSIAN_PIN_zlib 1.3.2 bb329a0a2cd0274d05519d61c667c062e06990d72e125ee2dfa8de64f0119d16
    https://github.com/madler/zlib/releases/download/v1.3.2/zlib-1.3.2.tar.gz
    https://zlib.net/fossils/zlib-1.3.2.tar.gz)

# Sets `source` to the folder of a library's source. `packages` are Debian's, for the messages.
function(icosian_fetch name packages)
  if(ICOSIAN_LIBRARIES STREQUAL system)
    message(FATAL_ERROR "${name} is missing. In Debian: apt-get install ${packages}")
  endif()
  set(places ${ICOSIAN_PIN_${name}})
  list(POP_FRONT places version hash)
  if(ICOSIAN_SOURCES AND IS_DIRECTORY ${ICOSIAN_SOURCES}/${name})
    set(source ${ICOSIAN_SOURCES}/${name})
  else()
    if(ICOSIAN_SOURCES AND EXISTS ${ICOSIAN_SOURCES}/${name}-${version}.tar.gz)
      set(places ${ICOSIAN_SOURCES}/${name}-${version}.tar.gz)
    endif()
    list(GET places 0 first)
    message(STATUS "Fetching ${name} ${version} from ${first} (in Debian, it is ${packages})")
    # A folder that does not exist keeps CMake from running the library's own build.
    FetchContent_Declare(icosian_${name} URL ${places} URL_HASH SHA256=${hash} SOURCE_SUBDIR none)
    FetchContent_MakeAvailable(icosian_${name})
    set(source ${icosian_${name}_SOURCE_DIR})
  endif()
  set(source ${source} PARENT_SCOPE)
  set_property(GLOBAL PROPERTY ICOSIAN_SOURCE_OF_${name} ${source})
endfunction()

# Compiles files of a fetched library into icosian's own.
function(icosian_compile_fetched name)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" "SOURCES;INCLUDES;DEFINITIONS")
  add_library(icosian_${name} OBJECT ${given_SOURCES})
  set_target_properties(icosian_${name} PROPERTIES
                        UNITY_BUILD OFF COMPILE_WARNING_AS_ERROR OFF CXX_EXTENSIONS ON)
  target_include_directories(icosian_${name} PRIVATE ${given_INCLUDES})
  target_compile_definitions(icosian_${name} PRIVATE ${given_DEFINITIONS})
  target_compile_options(icosian_${name} PRIVATE -w)
  set_property(GLOBAL APPEND PROPERTY ICOSIAN_FETCHED_OBJECTS $<TARGET_OBJECTS:icosian_${name}>)
endfunction()
