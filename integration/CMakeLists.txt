# Each test_*.py here is a test of the built library from outside. They are written for Linux.
find_package(Python3 3.11 COMPONENTS Interpreter)
if(NOT Python3_FOUND OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux" OR CMAKE_CROSSCOMPILING)
    return()
endif()
file(GLOB tests RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS test_*.py)
list(TRANSFORM tests REPLACE "^test_(.*)\\.py$" "\\1")
foreach(name IN LISTS tests)
    add_test(NAME integration_${name}
             COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py" -v)
    set_tests_properties(integration_${name} PROPERTIES
        LABELS integration
        ENVIRONMENT "POLYLOC_BUILD=${PROJECT_BINARY_DIR};POLYLOC_CMAKE=${CMAKE_COMMAND}")
endforeach()
