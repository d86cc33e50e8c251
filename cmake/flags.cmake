# How everything is compiled. One set of objects serves the commands, the tests and the Python
# module, so they are position-independent; hidden visibility keeps calls direct and inlinable.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# One unit a folder is much the quickest way to build everything once.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
add_compile_definitions(ICOSIAN_VERSION="${PROJECT_VERSION}")

if(MSVC)
  add_compile_options(/utf-8 /bigobj /permissive- /fp:precise)
  return()
endif()

set(CMAKE_CXX_FLAGS_RELEASE "-O2 -ftree-vectorize -DNDEBUG")
set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG")

# A fused multiply-add would change rounded TSPLIB distances.
add_compile_options(-ffp-contract=off -fno-math-errno)
if(WIN32)
  # A folder has more functions than a plain object file has sections. Threads get Linux's stack.
  add_compile_options(-Wa,-mbig-obj)
  add_link_options(-static LINKER:--stack,8388608)
else()
  add_compile_options(-ffunction-sections -fdata-sections)
endif()
add_compile_options(-Wall -Wextra -Wshadow)

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC 12 raises these inside std::string, std::vector and std::optional for correct code, and
  # where it does depends on inlining. The sanitizers look for the real faults.
  add_compile_options(-fno-semantic-interposition -Wno-restrict -Wno-stringop-overflow
                      -Wno-stringop-overread -Wno-array-bounds -Wno-maybe-uninitialized
                      -Wno-free-nonheap-object -Wno-psabi)
  if(ICOSIAN_QUICK_BUILD)
    # The compiler collects no garbage until it has a gigabyte.
    add_compile_options(--param=ggc-min-heapsize=1048576)
  endif()
else()
  # Before version 20, libc++ counts std::jthread as experimental.
  include(CheckCXXSymbolExists)
  check_cxx_symbol_exists(__cpp_lib_jthread version ICOSIAN_HAS_JTHREAD)
  if(NOT ICOSIAN_HAS_JTHREAD)
    block()
      set(CMAKE_REQUIRED_FLAGS -fexperimental-library)
      check_cxx_symbol_exists(__cpp_lib_jthread version ICOSIAN_HAS_EXPERIMENTAL_JTHREAD)
    endblock()
    if(NOT ICOSIAN_HAS_EXPERIMENTAL_JTHREAD)
      message(FATAL_ERROR "icosian needs std::jthread, which came with Xcode 16 and libc++ 18")
    endif()
    add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-fexperimental-library>)
  endif()
endif()

include(CheckLinkerFlag)
set(linker_flags LINKER:--gc-sections)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  list(PREPEND linker_flags -fuse-ld=lld)
elseif(APPLE)
  set(linker_flags LINKER:-dead_strip)
endif()
foreach(flag IN LISTS linker_flags)
  string(MAKE_C_IDENTIFIER "ICOSIAN_HAS${flag}" supported)
  check_linker_flag(CXX ${flag} ${supported})
  if(${supported})
    add_link_options(${flag})
  endif()
endforeach()
