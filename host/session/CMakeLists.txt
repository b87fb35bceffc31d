# What the terminal and the window share beyond the player: files, the picker, the clock and signals.
file(GLOB sources CONFIGURE_DEPENDS *.c ../picker/*.c)
add_library(nascom_session STATIC ${sources})
target_link_libraries(nascom_session PUBLIC nascom_player nascom_debugger)
