# What is installed beside the library, and the Debian package.

foreach(program nascom nascom-terminal nascom-window)
    if(TARGET ${program})
        install(TARGETS ${program})
    endif()
endforeach()

set(data ${CMAKE_INSTALL_DATADIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/examples DESTINATION ${data}/nascom)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC OPTIONAL)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC RENAME copyright)
install(FILES nascom.desktop DESTINATION ${data}/applications)
install(FILES nascom.svg DESTINATION ${data}/icons/hicolor/scalable/apps)
install(FILES nascom.xml DESTINATION ${data}/mime/packages)

# The manual page and the completions are made from the program's own help, at install time, so
# that building needs no Python.
set(made ${CMAKE_CURRENT_BINARY_DIR})
install(CODE "execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND
    python3 \"${CMAKE_CURRENT_SOURCE_DIR}/describe.py\" \"$<TARGET_FILE:nascom>\" \"${made}\")")
install(FILES ${made}/nascom.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
foreach(front_end nascom-terminal nascom-window)
    if(TARGET ${front_end})
        file(WRITE ${made}/${front_end}.1 ".so man1/nascom.1\n")
        install(FILES ${made}/${front_end}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    endif()
endforeach()
install(FILES ${made}/nascom.bash DESTINATION ${data}/bash-completion/completions RENAME nascom)
install(FILES ${made}/nascom.fish DESTINATION ${data}/fish/vendor_completions.d)
# Debian's zsh looks in one folder under /usr, and in another elsewhere.
install(CODE "
    set(zsh_folder site-functions)
    if(CMAKE_INSTALL_PREFIX STREQUAL /usr)
        set(zsh_folder vendor-completions)
    endif()")
install(FILES ${made}/nascom.zsh DESTINATION "${data}/zsh/\${zsh_folder}" RENAME _nascom)

include(debian.cmake)
