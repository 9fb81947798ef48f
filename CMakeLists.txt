cmake_minimum_required(VERSION 3.15)
project(crosslayer CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Fused multiply-add would round differently from the TypeScript kernel.
if(MSVC)
  add_compile_options(/fp:precise /EHsc)
else()
  add_compile_options(-ffp-contract=off -Wall -Wextra -Wno-psabi)
endif()

find_package(Threads REQUIRED)

file(GLOB CORE_SOURCES CONFIGURE_DEPENDS native/core/*.cpp)
add_library(crosslayer_core STATIC ${CORE_SOURCES})
target_include_directories(crosslayer_core PUBLIC native)
target_link_libraries(crosslayer_core PUBLIC Threads::Threads)

# Only these files may use wider instructions; flood.cpp and ecmp.cpp choose between them at run time.
if(NOT MSVC AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|amd64|AMD64")
  set_source_files_properties(native/core/flood_avx2.cpp native/core/ecmp_avx2.cpp PROPERTIES COMPILE_OPTIONS -mavx2)
  set_source_files_properties(native/core/flood_avx512.cpp native/core/ecmp_avx512.cpp
                              PROPERTIES COMPILE_OPTIONS -mavx512f)
endif()

# The core also builds without cmake-js, and so without any Node header.
if(CMAKE_JS_VERSION)
  file(GLOB BINDING_SOURCES CONFIGURE_DEPENDS native/binding/*.cpp)
  add_library(crosslayer SHARED ${BINDING_SOURCES} ${CMAKE_JS_SRC})
  set_target_properties(crosslayer PROPERTIES PREFIX "" SUFFIX ".node")
  target_include_directories(crosslayer SYSTEM PRIVATE ${CMAKE_JS_INC})
  target_compile_definitions(crosslayer PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_ADDON_API_CPP_EXCEPTIONS_ALL
                                                NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
  target_link_libraries(crosslayer PRIVATE crosslayer_core ${CMAKE_JS_LIB})
  # So that the addon loads wherever Node does: see older_libraries.cpp.
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU"
     AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|aarch64")
    set_source_files_properties(native/binding/older_libraries.cpp PROPERTIES COMPILE_DEFINITIONS
                                                                              CROSSLAYER_OLDER_LIBRARIES)
    target_link_options(crosslayer PRIVATE "LINKER:--version-script=${CMAKE_SOURCE_DIR}/native/binding/exports.map")
  endif()
  if(MSVC AND CMAKE_JS_NODELIB_DEF AND CMAKE_JS_NODELIB_TARGET)
    execute_process(COMMAND ${CMAKE_AR} /def:${CMAKE_JS_NODELIB_DEF} /out:${CMAKE_JS_NODELIB_TARGET}
                            ${CMAKE_STATIC_LINKER_FLAGS})
  endif()
endif()

if(CROSSLAYER_THREADS_TEST)
  add_executable(threads_test native/test/threads_test.cpp)
  target_link_libraries(threads_test PRIVATE crosslayer_core)
endif()
