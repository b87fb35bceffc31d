set(CURSES_NEED_NCURSES ON)
set(CURSES_NEED_WIDE ON)
find_package(Curses REQUIRED)

# The part that needs no terminal, and so has unit tests.
add_library(nascom_terminal_text STATIC blocks.c characters.c escapes.c)
target_include_directories(nascom_terminal_text PUBLIC ..)
target_link_libraries(nascom_terminal_text PUBLIC nascom_session)

add_executable(nascom-terminal main.c picture.c tty.c view.c)
target_include_directories(nascom-terminal PRIVATE ${CURSES_INCLUDE_DIRS})
target_link_libraries(nascom-terminal PRIVATE nascom_terminal_text ${CURSES_LIBRARIES})
set_target_properties(nascom-terminal PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
