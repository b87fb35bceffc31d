# CPack runs this on the staged files, to give the documents the form that Debian requires.
if(NOT CPACK_GENERATOR STREQUAL DEB)
    return()
endif()
set(share ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share)

# A package must have a changelog. This one names the version; the history is in the commits.
# The date is SOURCE_DATE_EPOCH, if that is set.
set(changelog ${share}/doc/nascom/changelog)
string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${changelog} "\
nascom (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium

  * Version ${CPACK_PACKAGE_VERSION}.

 -- ${CPACK_PACKAGE_CONTACT}  ${date}
")
file(CHMOD ${changelog} PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)

file(GLOB manual_pages ${share}/man/man*/*)
execute_process(COMMAND gzip -9 --no-name ${changelog} ${manual_pages} COMMAND_ERROR_IS_FATAL ANY)
