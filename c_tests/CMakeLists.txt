# Every C or C++ file here, in promises/ and in examples/ is a program, and a test that it exits
# with 0. Exit code 77 means that the test does not apply to this platform.

include(CheckLanguage)
check_language(CXX)
set(extensions c)
if(CMAKE_CXX_COMPILER)
    enable_language(CXX)
    list(APPEND extensions cpp)
else()
    message(STATUS "No C++ compiler: leaving out the C++ tests")
endif()
find_package(Threads REQUIRED)

set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
# Windows finds the DLL beside the program.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}/bin>")
if(MSVC)
    add_compile_options(/W3)
    add_compile_definitions(_CRT_SECURE_NO_WARNINGS)
else()
    # Fused multiply-adds would make the tests' own inputs differ between platforms.
    add_compile_options(-Wall -Wextra -Werror -ffp-contract=off
                        "$<$<COMPILE_LANGUAGE:CXX>:-fno-exceptions;-fno-rtti>")
    link_libraries(m)
endif()
if(WIN32)
    add_custom_target(polyloc_dll
        COMMAND "${CMAKE_COMMAND}" -E make_directory "${PROJECT_BINARY_DIR}/bin"
        COMMAND "${CMAKE_COMMAND}" -E copy_if_different "$<TARGET_FILE:polyloc::polyloc>"
                "${PROJECT_BINARY_DIR}/bin")
    add_dependencies(polyloc_dll polyloc_cargo)
endif()

function(add_program name source library label)
    add_executable(${name} "${source}")
    target_include_directories(${name} PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
    target_compile_definitions(${name} PRIVATE "EXAMPLES_DIR=\"${PROJECT_SOURCE_DIR}/examples\"")
    target_link_libraries(${name} PRIVATE ${library} Threads::Threads ${CMAKE_DL_LIBS})
    if(WIN32)
        add_dependencies(${name} polyloc_dll)
    endif()
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES LABELS "program;${label}" SKIP_RETURN_CODE 77 TIMEOUT 600)
endfunction()

function(add_programs folder label)
    list(TRANSFORM extensions PREPEND "${folder}/*." OUTPUT_VARIABLE patterns)
    file(GLOB sources CONFIGURE_DEPENDS ${patterns})
    foreach(source IN LISTS sources)
        get_filename_component(stem "${source}" NAME_WE)
        add_program(${label}_${stem} "${source}" polyloc::polyloc ${label})
    endforeach()
endfunction()

add_programs("${CMAKE_CURRENT_SOURCE_DIR}" api)
add_programs("${CMAKE_CURRENT_SOURCE_DIR}/promises" promise)
add_programs("${PROJECT_SOURCE_DIR}/examples" example)
add_program(api_version_static version.c polyloc::static api)
