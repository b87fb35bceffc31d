file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(differential ${sources})
target_link_libraries(differential PRIVATE nascom_script)

# With no ROM images it compares the machine with itself, run in random slices.
add_test(NAME slices COMMAND differential --count 500)
