# Installs the libraries, the headers, the CMake package and the pkg-config file, and sets up cpack.
# Every path in them is relative, so the installed folder can be moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/polyloc")
set(shared_dir "${CMAKE_INSTALL_LIBDIR}")
if(WIN32)
    set(shared_dir "${CMAKE_INSTALL_BINDIR}")
endif()

set(made_by "")
if(CMAKE_VERSION VERSION_GREATER_EQUAL 4.5)
    set(made_by BUILD_DEPENDS polyloc_cargo)
endif()
if(polyloc_has_shared)
    install(PROGRAMS "${polyloc_library_dir}/${polyloc_shared_name}" DESTINATION "${shared_dir}"
            ${made_by})
endif()
foreach(name IN ITEMS ${polyloc_static_name} ${polyloc_implib_name} ${polyloc_link_names})
    install(FILES "${polyloc_library_dir}/${name}" DESTINATION "${CMAKE_INSTALL_LIBDIR}" ${made_by})
endforeach()
install(DIRECTORY include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/polyloc")

list(JOIN POLYLOC_NATIVE_LIBRARIES "\" \"" package_native_libraries)
set(generated "${PROJECT_BINARY_DIR}/package")
configure_package_config_file(
    cmake/polyloc-config.cmake.in "${generated}/polyloc-config.cmake"
    INSTALL_DESTINATION "${package_dir}"
    PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR shared_dir
    NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(
    "${generated}/polyloc-config-version.cmake" COMPATIBILITY SameMajorVersion)
install(FILES "${generated}/polyloc-config.cmake" "${generated}/polyloc-config-version.cmake"
              cmake/polyloc-targets.cmake
        DESTINATION "${package_dir}")

file(RELATIVE_PATH pc_to_include
     "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN POLYLOC_NATIVE_LIBRARIES " " pc_private_libraries)
configure_file(cmake/polyloc.pc.in "${generated}/polyloc.pc" @ONLY)
install(FILES "${generated}/polyloc.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR TGZ)
    if(WIN32)
        set(CPACK_GENERATOR ZIP)
    endif()
    set(CPACK_SYSTEM_NAME "${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}")
    include(CPack)
endif()
