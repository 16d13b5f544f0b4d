# Defines polyloc::polyloc and polyloc::static. The source tree and the installed package both call
# this, so the targets are the same whichever way they arrive. On a platform without shared libraries,
# both are the static one.
function(polyloc_import_targets)
    cmake_parse_arguments(PARSE_ARGV 0 arg GLOBAL "INCLUDE;HAS_SHARED;SHARED;SONAME;IMPLIB;STATIC"
                          NATIVE_LIBRARIES)
    set(scope "")
    if(arg_GLOBAL)
        set(scope GLOBAL)
    endif()

    set(static_targets polyloc::static)
    if(arg_HAS_SHARED)
        add_library(polyloc::polyloc SHARED IMPORTED ${scope})
        set_target_properties(polyloc::polyloc PROPERTIES
            IMPORTED_LOCATION "${arg_SHARED}"
            INTERFACE_INCLUDE_DIRECTORIES "${arg_INCLUDE}")
        if(WIN32)
            set_target_properties(polyloc::polyloc PROPERTIES IMPORTED_IMPLIB "${arg_IMPLIB}")
        else()
            set_target_properties(polyloc::polyloc PROPERTIES IMPORTED_SONAME "${arg_SONAME}")
        endif()
    else()
        list(APPEND static_targets polyloc::polyloc)
    endif()

    foreach(target IN LISTS static_targets)
        add_library(${target} STATIC IMPORTED ${scope})
        set_target_properties(${target} PROPERTIES
            IMPORTED_LOCATION "${arg_STATIC}"
            INTERFACE_INCLUDE_DIRECTORIES "${arg_INCLUDE}"
            INTERFACE_LINK_LIBRARIES "${arg_NATIVE_LIBRARIES}")
    endforeach()
endfunction()
