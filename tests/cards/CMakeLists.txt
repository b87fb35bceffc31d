# The AVC and the MAP80 machine, with programs of our own.
add_custom_command(OUTPUT system.bin DEPENDS system.asm
                   COMMAND pasmo ${CMAKE_CURRENT_SOURCE_DIR}/system.asm system.bin)
add_custom_target(map80-system ALL DEPENDS system.bin)

foreach(name avc map80 cpm_files)
    add_executable(${name}_test ${name}_test.c)
    add_dependencies(${name}_test map80-system)
    target_include_directories(${name}_test PRIVATE .. ${PROJECT_SOURCE_DIR}/src)
    target_link_libraries(${name}_test PRIVATE nascom_terminal_text cmocka)
    add_test(NAME ${name}_test COMMAND ${name}_test)
endforeach()

add_python_test(cards cards_test.py)
