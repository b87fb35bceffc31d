# What maintainers run by hand. These need files that are not in the project, so they are no tests.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
include_directories(. ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)

add_executable(compare-routines compare_routines.c)
target_link_libraries(compare-routines PRIVATE nascom_core)

add_executable(compare-font compare_font.c)
target_link_libraries(compare-font PRIVATE nascom_core)

add_executable(z80-single-step-tests single_step_tests.c)
target_link_libraries(z80-single-step-tests PRIVATE nascom_core)

add_executable(count-successors count_successors.c)
target_link_libraries(count-successors PRIVATE nascom_host)

add_subdirectory(differential)
