file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(differential ${sources})
target_link_libraries(differential PRIVATE nascom_script)

# With no ROM images it compares the machine with itself, run in random slices.
add_test(NAME slices COMMAND differential --count 500)
add_test(NAME slices-nasbug COMMAND differential --fit nasbug --count 100)
add_test(NAME slices-nasbug-monitor COMMAND differential --fit nasbug --monitor --count 100)
add_test(NAME slices-nas-sys-1 COMMAND differential --fit nas-sys-1 --monitor --count 50)
add_test(NAME slices-nasdos COMMAND differential --fit nasdos --count 30)
add_test(NAME slices-polydos COMMAND differential --fit polydos2 --count 30)
