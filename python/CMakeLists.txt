# The Python package. In the build tree it can be imported from python/, by links to its sources.

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module
             ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
set(CMAKE_UNITY_BUILD OFF)
find_package(nanobind CONFIG REQUIRED)

# Before 3.12, Python's headers take MinGW for a 32-bit compiler, and then misread large integers.
if(MINGW AND CMAKE_SIZEOF_VOID_P EQUAL 8 AND Python_VERSION VERSION_LESS 3.12)
  add_compile_definitions(MS_WIN64=)
endif()

# In a wheel for Python 3.12 or later, the module keeps to the stable ABI.
if(SKBUILD_SABI_COMPONENT)
  set(abi STABLE_ABI)
endif()
nanobind_add_module(icosian_python ${abi} NB_SUPPRESS_WARNINGS bindings.cpp batch.cpp)
target_link_libraries(icosian_python PRIVATE icosian)
set_target_properties(icosian_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY icosian)
# Warnings in a dependency are not ours to mend.
foreach(library IN ITEMS nanobind-static nanobind-static-abi3 nanobind-static-ft)
  if(TARGET ${library})
    target_compile_options(${library} PRIVATE -w)
  endif()
endforeach()

if(NOT SKBUILD)
  set(package ${CMAKE_CURRENT_BINARY_DIR}/icosian)
  file(MAKE_DIRECTORY ${package})
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/icosian icosian/*.py)
  foreach(source IN LISTS sources)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/icosian/${source} ${package}/${source}
         SYMBOLIC COPY_ON_ERROR)
  endforeach()
  if(NOT WIN32)
    file(CREATE_LINK ../../dropin ${package}/dropin SYMBOLIC)
    file(CREATE_LINK ../../icosian ${package}/command SYMBOLIC)
  endif()
else()
  install(TARGETS icosian_python DESTINATION icosian COMPONENT wheel)
  install(TARGETS icosian_command DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT wheel)

  # A wheel cannot hold links, so two scripts, or on Windows two copies, give the stand-in its
  # other names.
  install(TARGETS icosian_dropin DESTINATION icosian/dropin COMPONENT wheel)
  foreach(name IN ITEMS linkern LKH)
    if(WIN32)
      set(program $<TARGET_FILE:icosian_dropin>)
    else()
      set(program ../packaging/stand_in.sh)
    endif()
    install(PROGRAMS ${program} DESTINATION icosian/dropin COMPONENT wheel
            RENAME ${name}${CMAKE_EXECUTABLE_SUFFIX})
  endforeach()

  include(../packaging/licences.cmake)
  set(licences DESTINATION ${SKBUILD_METADATA_DIR}/licenses/third-party COMPONENT wheel)
  icosian_install_licences(${licences})
  file(GLOB nanobind_licence ${NB_DIR}/../nanobind-*.dist-info/licenses/LICENSE)
  install(FILES ${nanobind_licence} ${licences} RENAME nanobind)
  # nanobind ships robin-map's licence only as the opening comment of its headers.
  file(READ ${NB_DIR}/ext/robin_map/include/tsl/robin_map.h header)
  string(REGEX REPLACE "\n#ifndef.*" "\n" header "${header}")
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/robin-map "${header}")
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/robin-map ${licences})
endif()
