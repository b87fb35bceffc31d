# What the command and both front ends need from the host. Includes are written from host/.
file(GLOB sources CONFIGURE_DEPENDS archive/*.c files/*.c options/*.c serial/*.c sound/*.c system/*.c
     watch/*.c)
add_library(nascom_host STATIC ${sources})
target_include_directories(nascom_host PUBLIC .)
target_compile_definitions(nascom_host PUBLIC _XOPEN_SOURCE=700 _DEFAULT_SOURCE)
target_link_libraries(nascom_host PUBLIC nascom_core ${CMAKE_DL_LIBS})

foreach(folder script debugger player session)
    add_subdirectory(${folder})
endforeach()
