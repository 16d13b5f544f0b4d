# Makes an archive that shows only polyloc_* from the one that cargo built, which also shows Rust's
# standard library and so collides with any other Rust library in the program. Where the toolchain
# cannot do that, it copies cargo's archive.
#
#     cmake -DFROM=... -DTO=... -DHEADER=... -DCOMPILER=... -DOBJCOPY=... -DAR=... -P seal-archive.cmake

if(EXISTS "${TO}" AND NOT "${FROM}" IS_NEWER_THAN "${TO}")
    return()
endif()

file(STRINGS "${HEADER}" exports REGEX "POLYLOC_CALL polyloc_[a-z0-9_]+\\(")
string(REGEX MATCHALL "CALL polyloc_[a-z0-9_]+" exports "${exports}")
list(TRANSFORM exports REPLACE "CALL " "-Wl,-u,")

get_filename_component(folder "${TO}" DIRECTORY)
set(object "${folder}/polyloc.o")
# Link what the exports need into one object. Its section groups are dissolved, since a group that
# the final link discarded would take local symbols with it.
execute_process(
    COMMAND ${COMPILER} -r -nostdlib -Wl,--force-group-allocation ${exports}
            "${FROM}" -o "${object}"
    RESULT_VARIABLE failed ERROR_VARIABLE report)
if(NOT failed)
    execute_process(
        COMMAND "${OBJCOPY}" --wildcard "--keep-global-symbol=polyloc_*" --remove-section=.llvmbc
                --remove-section=.llvmcmd "${object}"
        RESULT_VARIABLE failed ERROR_VARIABLE report)
endif()
file(REMOVE "${TO}")
if(NOT failed)
    execute_process(COMMAND "${AR}" rcs "${TO}" "${object}" RESULT_VARIABLE failed ERROR_VARIABLE report)
endif()
file(REMOVE "${object}")
if(failed)
    message(STATUS "This toolchain cannot hide Rust's symbols in polyloc's archive: ${report}")
    file(COPY_FILE "${FROM}" "${TO}")
endif()
