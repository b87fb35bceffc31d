foreach(name player keys nasbug_keys picker terminal_text)
    add_executable(${name}_test ${name}_test.c)
    target_include_directories(${name}_test PRIVATE ..)
    target_link_libraries(${name}_test PRIVATE nascom_terminal_text cmocka)
    add_test(NAME ${name}_test COMMAND ${name}_test)
endforeach()

# These drive the real programs: one in tmux, and one under Xvfb.
foreach(name terminal window)
    if(TARGET nascom-${name})
        add_python_test(${name} ${name}_test.py)
    endif()
endforeach()
