cmake_minimum_required(VERSION 3.25)
project(icosian VERSION 0.2.0 DESCRIPTION "A travelling-salesman solver" LANGUAGES CXX)

option(ICOSIAN_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(ICOSIAN_STATIC "Link the commands statically if the libraries allow it, to start sooner" ON)
option(ICOSIAN_CBC "Use Cbc and Clp if they are installed" ON)
option(ICOSIAN_MPI "Build icosian-mpi, for solves on many machines, if MPI is installed" ON)
option(ICOSIAN_PYTHON "Build the Python package, which needs nanobind" OFF)
option(ICOSIAN_QUICK_BUILD "Compile sooner and run slower, for the sanitizers" OFF)
set(ICOSIAN_LIBRARIES auto CACHE STRING "auto fetches the libraries that the system lacks; or system, or fetch")

include(cmake/flags.cmake)
include(cmake/dependencies.cmake)
include_directories(include src)

# A folder may include only the folders before it.
set(ICOSIAN_FOLDERS
    core runtime problem io reduce geometry bound search lp cuts exact regional hamilton order
    cluster catalogue solver check plot experiments)

if(WIN32)
  set(left_out runtime/os/posix/)
else()
  set(left_out runtime/os/windows/)
endif()
if(NOT ICOSIAN_HAS_CBC)
  string(APPEND left_out "|lp/clp\\.cpp|catalogue/mip/cbc\\.cpp")
endif()

# Each folder is a target of its own, so that a unity build makes one translation unit of it.
add_library(icosian STATIC)
add_library(icosian::icosian ALIAS icosian)
foreach(folder IN LISTS ICOSIAN_FOLDERS)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/src/(${left_out})")
  if(sources)
    add_library(icosian_${folder} OBJECT ${sources})
    target_link_libraries(icosian_${folder} PRIVATE icosian_dependency_headers)
    target_sources(icosian PRIVATE $<TARGET_OBJECTS:icosian_${folder}>)
  endif()
endforeach()
icosian_link_dependencies(icosian)
if(WIN32)
  # The macros of windows.h must not reach the rest of the folder.
  file(GLOB_RECURSE runtime_sources src/runtime/*.cpp)
  set_source_files_properties(${runtime_sources} PROPERTIES UNITY_GROUP portable)
  file(GLOB windows_sources src/runtime/os/windows/*.cpp)
  set_source_files_properties(${windows_sources} PROPERTIES UNITY_GROUP windows)
  set_target_properties(icosian_runtime PROPERTIES UNITY_BUILD_MODE GROUP)
endif()
target_compile_features(icosian INTERFACE cxx_std_20)
target_include_directories(icosian INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)

file(GLOB command_sources CONFIGURE_DEPENDS apps/icosian/*.cpp)
list(FILTER command_sources EXCLUDE REGEX "/launch\\.cpp$")
add_library(icosian_subcommands OBJECT ${command_sources})
target_link_libraries(icosian_subcommands PRIVATE icosian_dependency_headers)
icosian_add_command(icosian_command apps/icosian/launch.cpp $<TARGET_OBJECTS:icosian_subcommands>)
set_target_properties(icosian_command PROPERTIES OUTPUT_NAME icosian)
# CLI11 is slow to compile, and the file that uses it seldom changes.
set_source_files_properties(apps/icosian/parser.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# apps/icosian/launch.hpp says why this is a program of its own.
if(ICOSIAN_MPI AND NOT WIN32 AND NOT CMAKE_CROSSCOMPILING)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(ICOSIAN_MPI AND MPI_CXX_FOUND)
  add_executable(icosian-mpi apps/mpi/launch.cpp $<TARGET_OBJECTS:icosian_subcommands>)
  target_link_libraries(icosian-mpi PRIVATE icosian MPI::MPI_CXX)
  add_dependencies(icosian_command icosian-mpi)
endif()

# The stand-ins are one program, and links to it. On Windows they are copies.
file(GLOB dropin_sources CONFIGURE_DEPENDS apps/dropin/*.cpp)
icosian_add_command(icosian_dropin ${dropin_sources})
set_target_properties(icosian_dropin PROPERTIES
                      OUTPUT_NAME concorde RUNTIME_OUTPUT_DIRECTORY dropin)
if(WIN32)
  set(duplicate copy)
else()
  set(duplicate create_symlink)
endif()
foreach(name IN ITEMS linkern LKH)
  add_custom_command(TARGET icosian_dropin POST_BUILD WORKING_DIRECTORY dropin
                     COMMAND ${CMAKE_COMMAND} -E ${duplicate} $<TARGET_FILE_NAME:icosian_dropin>
                             ${name}${CMAKE_EXECUTABLE_SUFFIX})
endforeach()

# benchmarks/NAME.cpp becomes benchmarks/NAME in the build tree, by the target benchmark_NAME.
file(GLOB benchmark_sources CONFIGURE_DEPENDS benchmarks/*.cpp)
foreach(source IN LISTS benchmark_sources)
  cmake_path(GET source STEM name)
  icosian_add_command(benchmark_${name} EXCLUDE_FROM_ALL ${source})
  set_target_properties(benchmark_${name} PROPERTIES
                        OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY benchmarks)
endforeach()

if(ICOSIAN_PYTHON)
  add_subdirectory(python)
endif()
if(PROJECT_IS_TOP_LEVEL AND NOT SKBUILD)
  add_subdirectory(packaging)
endif()
if(ICOSIAN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(ICOSIAN_QUICK_BUILD)
  include(cmake/quick_build.cmake)
endif()
