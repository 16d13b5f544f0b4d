# Builds the C library with cargo, and offers it as polyloc::polyloc (shared) and polyloc::static.
cmake_minimum_required(VERSION 3.21...4.0)

file(STRINGS Cargo.toml polyloc_version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" polyloc_version "${polyloc_version}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml)
project(polyloc VERSION ${polyloc_version} DESCRIPTION "Exact geometric search" LANGUAGES C)

option(POLYLOC_BUILD_TESTS "Build polyloc's tests and examples" ${PROJECT_IS_TOP_LEVEL})
option(POLYLOC_INSTALL "Install polyloc's libraries, headers and package" ${PROJECT_IS_TOP_LEVEL})
set(POLYLOC_CARGO_PROFILE release CACHE STRING "Cargo profile for every CMake configuration")
set(POLYLOC_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
set(POLYLOC_RUST_TARGET "" CACHE STRING "Rust target triple; empty means that of the C compiler")

include(cmake/cargo.cmake)
include(cmake/polyloc-targets.cmake)
polyloc_import_targets(
    GLOBAL
    INCLUDE "${PROJECT_SOURCE_DIR}/include"
    HAS_SHARED "${polyloc_has_shared}"
    SHARED "${polyloc_library_dir}/${polyloc_shared_name}"
    SONAME "${polyloc_soname}"
    IMPLIB "${polyloc_library_dir}/${polyloc_implib_name}"
    STATIC "${polyloc_library_dir}/${polyloc_static_name}"
    NATIVE_LIBRARIES ${POLYLOC_NATIVE_LIBRARIES})
add_dependencies(polyloc::polyloc polyloc_cargo)
add_dependencies(polyloc::static polyloc_cargo)

if(POLYLOC_INSTALL)
    include(cmake/install.cmake)
endif()

if(POLYLOC_BUILD_TESTS)
    enable_testing()
    add_subdirectory(c_tests)
    add_subdirectory(integration)
endif()
