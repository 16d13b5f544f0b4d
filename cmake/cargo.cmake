# Defines the target polyloc_cargo, which runs cargo and puts the libraries in polyloc_library_dir
# under the names that the platform expects.

find_program(POLYLOC_CARGO cargo HINTS ENV CARGO_HOME "$ENV{HOME}/.cargo" PATH_SUFFIXES bin
             NO_CMAKE_FIND_ROOT_PATH)
if(NOT POLYLOC_CARGO)
    message(FATAL_ERROR "polyloc is built with cargo, which was not found. Install Rust, or set "
                        "POLYLOC_CARGO, or use find_package(polyloc) on a prebuilt archive.")
endif()
get_filename_component(cargo_folder "${POLYLOC_CARGO}" DIRECTORY)
find_program(POLYLOC_RUSTC rustc HINTS "${cargo_folder}" NO_CMAKE_FIND_ROOT_PATH REQUIRED)

set(target_flag "")
set(rustc_flags "")
if(POLYLOC_RUST_TARGET)
    set(target_flag "--target=${POLYLOC_RUST_TARGET}")
    if(NOT MSVC AND NOT APPLE)
        list(APPEND rustc_flags "-Clinker=${CMAKE_C_COMPILER}")
    endif()
elseif(CMAKE_CROSSCOMPILING)
    message(FATAL_ERROR "To cross-compile polyloc, set POLYLOC_RUST_TARGET to the Rust target "
                        "triple, such as aarch64-unknown-linux-gnu.")
endif()

# An empty crate needs the same system libraries as polyloc, and builds at configure time.
if(NOT DEFINED POLYLOC_NATIVE_LIBRARIES)
    file(WRITE "${PROJECT_BINARY_DIR}/probe/empty.rs" "")
    execute_process(
        COMMAND "${POLYLOC_RUSTC}" --crate-type=staticlib --print=native-static-libs --color=never
                ${target_flag} empty.rs
        WORKING_DIRECTORY "${PROJECT_BINARY_DIR}/probe"
        ERROR_VARIABLE report)
    file(REMOVE_RECURSE "${PROJECT_BINARY_DIR}/probe")
    if(NOT report MATCHES "native-static-libs: ([^\r\n]*)")
        message(FATAL_ERROR "rustc cannot build a static library for this target:\n${report}")
    endif()
    string(REGEX MATCHALL "-framework [^ ]+|[^ ]+" libraries "${CMAKE_MATCH_1}")
    # With MSVC the program, not polyloc, chooses the C runtime.
    list(FILTER libraries EXCLUDE REGEX "^/defaultlib:|^(msvcrt|libcmt)d?(\\.lib)?$")
    set(POLYLOC_NATIVE_LIBRARIES "${libraries}" CACHE STRING "What polyloc::static links to")
endif()

# Cargo gives a shared library neither a SONAME nor an install name.
set(cargo_shared_name "libpolyloc${CMAKE_SHARED_LIBRARY_SUFFIX}")
set(polyloc_static_name libpolyloc.a)
set(polyloc_implib_name "")
set(polyloc_soname "")
set(polyloc_link_names "")
if(WIN32)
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
else()
    set(polyloc_shared_name "libpolyloc.so.${PROJECT_VERSION}")
    set(polyloc_soname "libpolyloc.so.${PROJECT_VERSION_MAJOR}")
    set(polyloc_link_names "${polyloc_soname}" libpolyloc.so)
    list(APPEND rustc_flags "-Clink-arg=-Wl,-soname,${polyloc_soname}")
endif()

string(REGEX REPLACE "^dev$" debug profile_folder "${POLYLOC_CARGO_PROFILE}")
set(built "${POLYLOC_CARGO_TARGET_DIR}/${POLYLOC_RUST_TARGET}/${profile_folder}")
set(polyloc_library_dir "${PROJECT_BINARY_DIR}/lib")
file(MAKE_DIRECTORY "${polyloc_library_dir}")

set(products "${polyloc_shared_name}" "${polyloc_static_name}" ${polyloc_implib_name})
set(sources "${cargo_shared_name}" "${polyloc_static_name}" ${polyloc_implib_name})
set(place_products "")
foreach(source product IN ZIP_LISTS sources products)
    list(APPEND place_products
         COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${source}"
                 "${polyloc_library_dir}/${product}")
endforeach()
foreach(link IN LISTS polyloc_link_names)
    list(APPEND products "${link}")
    list(APPEND place_products
         COMMAND "${CMAKE_COMMAND}" -E create_symlink "${polyloc_shared_name}"
                 "${polyloc_library_dir}/${link}")
endforeach()
list(TRANSFORM products PREPEND "${polyloc_library_dir}/")

# Runs on every build: only cargo knows what is stale. Leaving out the rlib lets LTO apply, and
# --locked keeps cargo from writing into the source tree. Make does not pass on the job server that
# MAKEFLAGS announces.
add_custom_target(polyloc_cargo ALL
    COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS --unset=MFLAGS
            "RUSTC=${POLYLOC_RUSTC}" "${POLYLOC_CARGO}" rustc --lib --locked
            --crate-type=cdylib,staticlib "--profile=${POLYLOC_CARGO_PROFILE}"
            "--target-dir=${POLYLOC_CARGO_TARGET_DIR}" ${target_flag} -- ${rustc_flags}
    ${place_products}
    BYPRODUCTS ${products}
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    COMMENT "Building polyloc with cargo"
    USES_TERMINAL VERBATIM)
