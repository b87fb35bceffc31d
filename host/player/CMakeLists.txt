# What every front end shares. Like the core, it does no host I/O and also builds for the browser.
file(GLOB player_sources CONFIGURE_DEPENDS *.c keyboard/*.c)
add_library(nascom_player STATIC ${player_sources})
target_include_directories(nascom_player PUBLIC ..)
target_link_libraries(nascom_player PUBLIC nascom_core)
