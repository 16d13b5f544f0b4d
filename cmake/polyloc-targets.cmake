# Defines polyloc::polyloc and polyloc::static. The source tree and the installed package both call
# this, so the targets are the same whichever way they arrive.
function(polyloc_import_targets)
    cmake_parse_arguments(PARSE_ARGV 0 arg GLOBAL "INCLUDE;SHARED;SONAME;IMPLIB;STATIC"
                          NATIVE_LIBRARIES)
    set(scope "")
    if(arg_GLOBAL)
        set(scope GLOBAL)
    endif()

    add_library(polyloc::polyloc SHARED IMPORTED ${scope})
    set_target_properties(polyloc::polyloc PROPERTIES
        IMPORTED_LOCATION "${arg_SHARED}"
        INTERFACE_INCLUDE_DIRECTORIES "${arg_INCLUDE}")
    if(WIN32)
        set_target_properties(polyloc::polyloc PROPERTIES IMPORTED_IMPLIB "${arg_IMPLIB}")
    else()
        set_target_properties(polyloc::polyloc PROPERTIES IMPORTED_SONAME "${arg_SONAME}")
    endif()

    add_library(polyloc::static STATIC IMPORTED ${scope})
    set_target_properties(polyloc::static PROPERTIES
        IMPORTED_LOCATION "${arg_STATIC}"
        INTERFACE_INCLUDE_DIRECTORIES "${arg_INCLUDE}"
        INTERFACE_LINK_LIBRARIES "${arg_NATIVE_LIBRARIES}")
endfunction()
