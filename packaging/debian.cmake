# The Debian package, which `cpack` builds.

# The project has no mail address, and Debian requires one: .invalid is the domain for that.
set(CPACK_PACKAGE_CONTACT "The nascom authors <nobody@nascom.invalid>"
    CACHE STRING "The Debian package's maintainer, as NAME <ADDRESS>")

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "emulator of the Nascom 2 that needs no ROM images")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "\
Runs the programs of the 1979 Nascom 2 in a window, in a terminal or as Unix
commands, converts their files, and rescues them from worn cassettes.
The library and its header are included.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION otherosfs)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

# dpkg-shlibdeps finds the libraries that are linked. It cannot see those that are opened at run
# time, so they are read from the table that opens them.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(library_table ${PROJECT_SOURCE_DIR}/host/system/libraries.c)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${library_table})
file(READ ${library_table} table_text)
string(REGEX MATCHALL "\\.package = \"[^\"]+\"" opened_packages "${table_text}")
list(TRANSFORM opened_packages REPLACE ".*\"(.+)\"" "\\1")
list(JOIN opened_packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ffmpeg)

# What a shared library needs: the version for others to depend on, and a run of ldconfig.
# CPack adds scripts that run it too, which is harmless and cannot be turned off.
set(control ${CMAKE_CURRENT_BINARY_DIR}/control)
file(WRITE ${control}/shlibs "libnascom ${PROJECT_VERSION_MAJOR} nascom (>= ${PROJECT_VERSION})\n")
file(WRITE ${control}/triggers "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${control}/shlibs ${control}/triggers)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/debian_documents.cmake)
include(CPack)
