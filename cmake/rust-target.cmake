# Finds cargo and rustc, and works out how they must build to match CMake's C toolchain. Sets:
#   polyloc_target        the Rust target triple
#   polyloc_target_flags  the C compiler's flags that choose its target
#   polyloc_has_shared    whether the target has shared libraries

find_program(POLYLOC_CARGO cargo HINTS ENV CARGO_HOME "$ENV{HOME}/.cargo" PATH_SUFFIXES bin
             NO_CMAKE_FIND_ROOT_PATH)
if(NOT POLYLOC_CARGO)
    message(FATAL_ERROR "polyloc is built with cargo, which was not found. Install Rust, or set "
                        "POLYLOC_CARGO, or use find_package(polyloc) on a prebuilt archive.")
endif()
get_filename_component(cargo_folder "${POLYLOC_CARGO}" DIRECTORY)
find_program(POLYLOC_RUSTC rustc HINTS "${cargo_folder}" NO_CMAKE_FIND_ROOT_PATH REQUIRED)

# Asks the C compiler itself, since CMake's variables do not show the effect of flags such as -m32.
function(polyloc_probe answer)
    set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
    try_compile(POLYLOC_PROBE_COMPILED "${PROJECT_BINARY_DIR}/probe"
                "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/target-probe.c"
                COMPILE_DEFINITIONS ${ARGN} OUTPUT_VARIABLE report)
    set(${answer} unknown PARENT_SCOPE)
    if(report MATCHES "polyloc_probe=([a-z0-9_-]+)")
        set(${answer} "${CMAKE_MATCH_1}" PARENT_SCOPE)
    endif()
endfunction()

list(LENGTH CMAKE_OSX_ARCHITECTURES architecture_count)
if(APPLE AND architecture_count GREATER 1)
    message(FATAL_ERROR "polyloc builds for one architecture at a time, but CMAKE_OSX_ARCHITECTURES "
                        "is \"${CMAKE_OSX_ARCHITECTURES}\". Build and install it once for each, "
                        "join the libraries with lipo, and use find_package(polyloc).")
endif()

# The flags that make the compiler build for another target must reach it when it links, too.
separate_arguments(polyloc_target_flags NATIVE_COMMAND "${CMAKE_C_COMPILER_ARG1}")
string(REGEX MATCHALL
       " (-m32|-m64|--(target|sysroot|gcc-toolchain)=[^ ]+|(-target|--sysroot|-isysroot) [^ ]+)"
       given_flags " ${CMAKE_C_FLAGS}")
foreach(flag IN LISTS given_flags)
    separate_arguments(flag NATIVE_COMMAND "${flag}")
    list(APPEND polyloc_target_flags ${flag})
endforeach()
get_directory_property(inherited_flags COMPILE_OPTIONS)
list(FILTER inherited_flags INCLUDE REGEX "^(-m32|-m64|--(target|sysroot)=.+)$")
list(APPEND polyloc_target_flags ${inherited_flags})
if(CMAKE_C_COMPILER_TARGET AND CMAKE_C_COMPILE_OPTIONS_TARGET)
    list(APPEND polyloc_target_flags "--target=${CMAKE_C_COMPILER_TARGET}")
endif()
if(CMAKE_C_COMPILER_EXTERNAL_TOOLCHAIN AND CMAKE_C_COMPILE_OPTIONS_EXTERNAL_TOOLCHAIN)
    list(APPEND polyloc_target_flags "--gcc-toolchain=${CMAKE_C_COMPILER_EXTERNAL_TOOLCHAIN}")
endif()
if(CMAKE_SYSROOT_LINK)
    list(APPEND polyloc_target_flags "--sysroot=${CMAKE_SYSROOT_LINK}")
elseif(CMAKE_SYSROOT)
    list(APPEND polyloc_target_flags "--sysroot=${CMAKE_SYSROOT}")
endif()

execute_process(COMMAND "${POLYLOC_RUSTC}" --print=host-tuple OUTPUT_VARIABLE polyloc_host
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
polyloc_probe(processor ${inherited_flags})
if(POLYLOC_RUST_TARGET)
    set(polyloc_target "${POLYLOC_RUST_TARGET}")
else()
    polyloc_probe(system -DPROBE_SYSTEM ${inherited_flags})
    set(polyloc_target "${processor}-${system}")
    # A distribution's rustc may name its own target with another vendor, as Alpine's does.
    string(REPLACE "-unknown-" "-[a-z]+-" any_vendor "^${polyloc_target}$")
    if(polyloc_host MATCHES "${any_vendor}")
        set(polyloc_target "${polyloc_host}")
    elseif(processor STREQUAL "unknown" OR system STREQUAL "unknown")
        if(CMAKE_CROSSCOMPILING OR polyloc_target_flags)
            message(FATAL_ERROR "polyloc cannot tell which Rust target matches this C compiler. Set "
                                "POLYLOC_RUST_TARGET to one from `rustc --print=target-list`.")
        endif()
        set(polyloc_target "${polyloc_host}")
    endif()
endif()

# Neither of these questions needs the target's standard library.
file(WRITE "${PROJECT_BINARY_DIR}/probe/empty.rs" "")
execute_process(
    COMMAND "${POLYLOC_RUSTC}" "--target=${polyloc_target}" --crate-type=cdylib --print=file-names
            --print=cfg "${PROJECT_BINARY_DIR}/probe/empty.rs"
    OUTPUT_VARIABLE facts ERROR_VARIABLE complaints RESULT_VARIABLE failed)
if(failed)
    message(FATAL_ERROR "rustc does not know the target ${polyloc_target}:\n${complaints}")
endif()
string(REGEX REPLACE "^i686$" x86 architecture "${processor}")
string(REGEX REPLACE "^armv7$" arm architecture "${architecture}")
if(NOT processor STREQUAL "unknown" AND NOT facts MATCHES "target_arch=\"${architecture}\"")
    message(FATAL_ERROR "POLYLOC_RUST_TARGET is ${polyloc_target}, but the C compiler builds for "
                        "${processor}.")
endif()
get_property(polyloc_has_shared GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
if(complaints MATCHES "unsupported crate type" OR processor STREQUAL "wasm32")
    set(polyloc_has_shared FALSE)
endif()
message(STATUS "polyloc is built for the Rust target ${polyloc_target}")

# An empty crate needs the same system libraries as polyloc, and builds at configure time.
if(NOT DEFINED POLYLOC_NATIVE_LIBRARIES OR
   (DEFINED POLYLOC_PROBED_TARGET AND NOT POLYLOC_PROBED_TARGET STREQUAL polyloc_target))
    execute_process(
        COMMAND "${POLYLOC_RUSTC}" --crate-type=staticlib --print=native-static-libs --color=never
                "--target=${polyloc_target}" empty.rs
        WORKING_DIRECTORY "${PROJECT_BINARY_DIR}/probe"
        ERROR_VARIABLE report)
    if(NOT report MATCHES "native-static-libs:([^\r\n]*)")
        message(FATAL_ERROR "rustc cannot build for ${polyloc_target}, which matches the C compiler. "
                            "Run `rustup target add ${polyloc_target}`, or set POLYLOC_RUST_TARGET."
                            "\n${report}")
    endif()
    string(REGEX MATCHALL "-framework [^ ]+|[^ ]+" libraries "${CMAKE_MATCH_1}")
    # With MSVC the program, not polyloc, chooses the C runtime.
    list(FILTER libraries EXCLUDE REGEX "^/defaultlib:|^(msvcrt|libcmt)d?(\\.lib)?$")
    set(POLYLOC_NATIVE_LIBRARIES "${libraries}" CACHE STRING "What polyloc::static links to" FORCE)
    set(POLYLOC_PROBED_TARGET "${polyloc_target}" CACHE INTERNAL "")
endif()
file(REMOVE_RECURSE "${PROJECT_BINARY_DIR}/probe")
