# libnascom, shared and static, with only the public API in view, and the files that find it.

add_library(nascom_shared SHARED $<TARGET_OBJECTS:nascom_core>)
set_target_properties(nascom_shared PROPERTIES
    EXPORT_NAME nascom VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_link_libraries(nascom_shared PRIVATE m)

# An archive hides nothing between its members. So they are linked into one, whose hidden symbols
# can then be made local.
set(whole_core ${PROJECT_BINARY_DIR}/nascom.o)
add_custom_command(OUTPUT ${whole_core}
    COMMAND ${CMAKE_LINKER} -r -o ${whole_core} --whole-archive $<TARGET_FILE:nascom_core>
    COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${whole_core}
    DEPENDS nascom_core VERBATIM)
add_library(nascom_static STATIC ${whole_core})
set_target_properties(nascom_static PROPERTIES EXPORT_NAME static)
target_link_libraries(nascom_static INTERFACE m)

foreach(library nascom_shared nascom_static)
    set_target_properties(${library} PROPERTIES OUTPUT_NAME nascom LINKER_LANGUAGE C)
    target_include_directories(${library} INTERFACE
        $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()

# The installed package's names, for a project that takes this one in with add_subdirectory.
add_library(nascom::nascom ALIAS nascom_shared)
add_library(nascom::static ALIAS nascom_static)

install(TARGETS nascom_shared nascom_static EXPORT nascom)
install(DIRECTORY include/ TYPE INCLUDE)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(nascom-config-version.cmake COMPATIBILITY SameMajorVersion)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/nascom)
install(EXPORT nascom NAMESPACE nascom:: FILE nascom-config.cmake DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/nascom-config-version.cmake DESTINATION ${package_folder})

# nascom.pc names the prefix, which `cmake --install --prefix` can still change.
configure_file(cmake/pkg_config.cmake.in pkg_config.cmake @ONLY)
install(SCRIPT ${PROJECT_BINARY_DIR}/pkg_config.cmake)
install(FILES ${PROJECT_BINARY_DIR}/nascom.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
