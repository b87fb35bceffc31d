# The script language, for the command, the front ends' debugger and the tests.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(nascom_script STATIC ${sources})
target_link_libraries(nascom_script PUBLIC nascom_host)
