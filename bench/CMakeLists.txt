add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/z80-workload.hex DEPENDS z80-workload.asm
                   COMMAND pasmo --hex ${CMAKE_CURRENT_SOURCE_DIR}/z80-workload.asm
                           ${PROJECT_BINARY_DIR}/z80-workload.hex)
add_executable(z80-speed z80_speed.c ${PROJECT_BINARY_DIR}/z80-workload.hex)
target_include_directories(z80-speed PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(z80-speed PRIVATE nascom_host z80ex)
set_target_properties(z80-speed PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

find_package(Threads REQUIRED)
add_executable(flawed-tapes flawed_tapes.c)
target_include_directories(flawed-tapes PRIVATE ${PROJECT_SOURCE_DIR}/src
                                                ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(flawed-tapes PRIVATE nascom_core cmocka Threads::Threads)
set_target_properties(flawed-tapes PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
