# Defines the target polyloc_cargo, which runs cargo and puts the libraries in polyloc_library_dir
# under the names that the platform expects.

include("${CMAKE_CURRENT_LIST_DIR}/rust-target.cmake")

set(rustc_flags "--remap-path-prefix=${PROJECT_SOURCE_DIR}=polyloc")
set(cargo_environment "RUSTC=${POLYLOC_RUSTC}")
if(NOT MSVC AND (polyloc_target_flags OR NOT polyloc_target STREQUAL polyloc_host))
    list(TRANSFORM polyloc_target_flags PREPEND "-Clink-arg=" OUTPUT_VARIABLE link_flags)
    list(APPEND rustc_flags "-Clinker=${CMAKE_C_COMPILER}" ${link_flags})
endif()
if(APPLE AND IS_DIRECTORY "${CMAKE_OSX_SYSROOT}")
    list(APPEND cargo_environment "SDKROOT=${CMAKE_OSX_SYSROOT}")
endif()
if(APPLE AND CMAKE_OSX_DEPLOYMENT_TARGET)
    list(APPEND cargo_environment "MACOSX_DEPLOYMENT_TARGET=${CMAKE_OSX_DEPLOYMENT_TARGET}"
         "IPHONEOS_DEPLOYMENT_TARGET=${CMAKE_OSX_DEPLOYMENT_TARGET}")
endif()

# Cargo gives a shared library neither a SONAME nor an install name.
set(crate_types cdylib,staticlib)
set(cargo_shared_name "libpolyloc${CMAKE_SHARED_LIBRARY_SUFFIX}")
set(polyloc_static_name libpolyloc.a)
set(polyloc_implib_name "")
set(polyloc_soname "")
set(polyloc_link_names "")
if(NOT polyloc_has_shared)
    set(crate_types staticlib)
    set(cargo_shared_name "")
    set(polyloc_shared_name "")
elseif(WIN32)
    set(cargo_shared_name polyloc.dll)
    set(polyloc_shared_name polyloc.dll)
    set(polyloc_implib_name libpolyloc.dll.a)
    if(NOT MINGW)
        set(polyloc_implib_name polyloc.dll.lib)
        set(polyloc_static_name polyloc.lib)
    endif()
elseif(APPLE)
    set(polyloc_shared_name "libpolyloc.${PROJECT_VERSION}.dylib")
    set(polyloc_soname "@rpath/libpolyloc.${PROJECT_VERSION_MAJOR}.dylib")
    set(polyloc_link_names "libpolyloc.${PROJECT_VERSION_MAJOR}.dylib" libpolyloc.dylib)
    list(APPEND rustc_flags "-Clink-arg=-Wl,-install_name,${polyloc_soname}")
elseif(polyloc_target MATCHES "android")
    # Android's packages hold only libraries whose names end in .so.
    set(polyloc_shared_name libpolyloc.so)
    set(polyloc_soname libpolyloc.so)
    list(APPEND rustc_flags "-Clink-arg=-Wl,-soname,${polyloc_soname}")
else()
    set(polyloc_shared_name "libpolyloc.so.${PROJECT_VERSION}")
    set(polyloc_soname "libpolyloc.so.${PROJECT_VERSION_MAJOR}")
    set(polyloc_link_names "${polyloc_soname}" libpolyloc.so)
    list(APPEND rustc_flags "-Clink-arg=-Wl,-soname,${polyloc_soname}")
endif()

# Cargo builds from a copy of the manifest that is a workspace of its own, so polyloc can be vendored
# under another project's workspace. The real manifest cannot say that, because a workspace that has
# polyloc as a path dependency would then have two roots.
set(manifest_folder "${POLYLOC_CARGO_TARGET_DIR}/manifest")
file(READ "${PROJECT_SOURCE_DIR}/Cargo.toml" manifest)
string(REPLACE "\r" "" manifest "${manifest}")
string(REPLACE "[package]\n" "[workspace]\n\n[package]\nbuild = false\n" manifest "${manifest}")
string(REPLACE "[lib]\n" "[lib]\npath = '''${PROJECT_SOURCE_DIR}/src/lib.rs'''\n" manifest "${manifest}")
file(CONFIGURE OUTPUT "${manifest_folder}/Cargo.toml" CONTENT "@manifest@" @ONLY)
configure_file("${PROJECT_SOURCE_DIR}/Cargo.lock" "${manifest_folder}/Cargo.lock" COPYONLY)

string(REGEX REPLACE "^dev$" debug profile_folder "${POLYLOC_CARGO_PROFILE}")
set(built "${POLYLOC_CARGO_TARGET_DIR}/${polyloc_target}/${profile_folder}")
set(polyloc_library_dir "${PROJECT_BINARY_DIR}/lib")
file(MAKE_DIRECTORY "${polyloc_library_dir}")

set(products ${polyloc_shared_name} ${polyloc_implib_name})
set(sources ${cargo_shared_name} ${polyloc_implib_name})
set(place_products "")
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND CMAKE_OBJCOPY)
    list(JOIN polyloc_target_flags "$<SEMICOLON>" flags)
    list(APPEND place_products
         COMMAND "${CMAKE_COMMAND}" "-DFROM=${built}/${polyloc_static_name}"
                 "-DTO=${polyloc_library_dir}/${polyloc_static_name}"
                 "-DHEADER=${PROJECT_SOURCE_DIR}/include/polyloc.h"
                 "-DCOMPILER=${CMAKE_C_COMPILER}$<SEMICOLON>${flags}" "-DOBJCOPY=${CMAKE_OBJCOPY}"
                 "-DAR=${CMAKE_AR}" -P "${CMAKE_CURRENT_LIST_DIR}/seal-archive.cmake")
else()
    list(APPEND products "${polyloc_static_name}")
    list(APPEND sources "${polyloc_static_name}")
endif()
foreach(source product IN ZIP_LISTS sources products)
    list(APPEND place_products
         COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${source}"
                 "${polyloc_library_dir}/${product}")
endforeach()
foreach(link IN LISTS polyloc_link_names)
    list(APPEND place_products
         COMMAND "${CMAKE_COMMAND}" -E create_symlink "${polyloc_shared_name}"
                 "${polyloc_library_dir}/${link}")
endforeach()
list(APPEND products "${polyloc_static_name}" ${polyloc_link_names})
list(REMOVE_DUPLICATES products)
list(TRANSFORM products PREPEND "${polyloc_library_dir}/")

# Runs on every build: only cargo knows what is stale. Leaving out the rlib lets LTO apply. The target
# is always named, so that neither CARGO_BUILD_TARGET nor a cargo configuration can change it. Make
# does not pass on the job server that MAKEFLAGS announces.
add_custom_target(polyloc_cargo ALL
    COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS --unset=MFLAGS ${cargo_environment}
            "${POLYLOC_CARGO}" rustc --lib --locked "--manifest-path=${manifest_folder}/Cargo.toml"
            "--crate-type=${crate_types}" "--profile=${POLYLOC_CARGO_PROFILE}"
            "--target-dir=${POLYLOC_CARGO_TARGET_DIR}" "--target=${polyloc_target}" -- ${rustc_flags}
    ${place_products}
    BYPRODUCTS ${products}
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    COMMENT "Building polyloc with cargo"
    USES_TERMINAL VERBATIM)
