# The interactive debugger, for `nascom script` and both front ends.
add_library(nascom_debugger STATIC debugger.c line_editor.c)
target_link_libraries(nascom_debugger PUBLIC nascom_script)
