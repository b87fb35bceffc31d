/* entries.h: every address that the built-in NASBUG serves, and the function that serves it.

   As in NAS-SYS, a routine that calls out is one function with a case for each of its steps, and
   what it must remember meanwhile is in the registers and on the Z80's stack. */
#ifndef NASCOM_NASBUG_ENTRIES_H
#define NASCOM_NASBUG_ENTRIES_H

#include "firmware/nasbug/nasbug.h"

/* The addresses that programs know. */
#define NASBUG_ENTRIES(ENTRY)                                                                      \
    ENTRY(START, NASBUG_START, nascom_bug_start)                                                   \
    ENTRY(RESTART, 0x0008, nascom_bug_return_to_monitor)                                           \
    ENTRY(RCAL, 0x0010, nascom_bug_call)                                                           \
    ENTRY(UCAL, 0x0018, nascom_bug_call)                                                           \
    ENTRY(BRKPT, 0x0020, nascom_bug_breakpoint)                                                    \
    ENTRY(PRS, 0x0028, nascom_bug_print_inline_text)                                               \
    ENTRY(ROUT, 0x0030, nascom_bug_follow_jump)                                                    \
    ENTRY(KDEL, 0x0035, nascom_bug_delay)                                                          \
    ENTRY(RDEL, 0x0038, nascom_bug_delay)                                                          \
    ENTRY(CHIN, 0x003E, nascom_bug_wait_for_input)                                                 \
    ENTRY(FLPFLP, 0x004A, nascom_bug_pulse_latch)                                                  \
    ENTRY(MOTFLP, NASBUG_FLIP_LED, nascom_bug_flip_latch)                                          \
    ENTRY(FLIP_BITS, 0x0053, nascom_bug_flip_latch)                                                \
    ENTRY(SRLOUT, 0x005D, nascom_bug_send)                                                         \
    ENTRY(SRLX, 0x005E, nascom_bug_send)                                                           \
    ENTRY(NMI, 0x0066, nascom_bug_follow_jump)                                                     \
    ENTRY(KBD, 0x0069, nascom_bug_scan)                                                            \
    ENTRY(CRT, 0x013B, nascom_bug_display)                                                         \
    ENTRY(COMMAND_M, 0x01AD, nascom_bug_modify)                                                    \
    ENTRY(INLINE, 0x01DB, nascom_bug_input_line)                                                   \
    ENTRY(READ_LINE, 0x01DE, nascom_bug_input_line)                                                \
    ENTRY(COMMAND_T, 0x01FC, nascom_bug_tabulate)                                                  \
    ENTRY(TBCD2, 0x022B, nascom_bug_print_summed_byte)                                             \
    ENTRY(TBCD3, 0x0232, nascom_bug_print_word)                                                    \
    ENTRY(SPACE, 0x023C, nascom_bug_print_space)                                                   \
    ENTRY(CRLF, 0x0240, nascom_bug_print_new_line)                                                 \
    ENTRY(B2HEX, 0x0244, nascom_bug_print_byte)                                                    \
    ENTRY(B1HEX, 0x024D, nascom_bug_print_digit)                                                   \
    ENTRY(NEXNUM, 0x025A, nascom_bug_next_number)                                                  \
    ENTRY(COMMAND_LOOP, 0x0286, nascom_bug_command_loop)                                           \
    ENTRY(OBEY_LINE, 0x0289, nascom_bug_command_loop)                                              \
    ENTRY(ERROR, 0x02B7, nascom_bug_error)                                                         \
    ENTRY(COMMAND_E, 0x02D0, nascom_bug_execute)                                                   \
    ENTRY(COMMAND_S, 0x02FF, nascom_bug_execute)                                                   \
    ENTRY(TRAP, 0x0305, nascom_bug_trap)                                                           \
    ENTRY(STOPPED, 0x0359, nascom_bug_return_to_monitor)                                           \
    ENTRY(COMMAND_L, 0x037C, nascom_bug_load)                                                      \
    ENTRY(COMMAND_D, 0x03D1, nascom_bug_dump)                                                      \
    ENTRY(COMMAND_C, 0x03EF, nascom_bug_copy)                                                      \
    ENTRY(COMMAND_W, NASBUG_WRITE, nascom_bug_write_tape)                                          \
    ENTRY(TX1, 0x045C, nascom_bug_print_two_words)                                                 \
    ENTRY(COMMAND_X, 0x047A, nascom_bug_select_hooks)                                              \
    ENTRY(COMMAND_HELP, 0x0498, nascom_bug_list_commands)                                          \
    ENTRY(XOUT, 0x04BA, nascom_bug_terminal_output)                                                \
    ENTRY(IN, 0x04F2, nascom_bug_input)                                                            \
    ENTRY(SRLIN, 0x04F6, nascom_bug_input)                                                         \
    ENTRY(ASCII_IN, 0x04FE, nascom_bug_ascii_input)                                                \
    ENTRY(COMMAND_Z, 0x050A, nascom_bug_store_argument)                                            \
    ENTRY(COMMAND_I, 0x0514, nascom_bug_copy)                                                      \
    ENTRY(COMMAND_A, 0x0527, nascom_bug_arithmetic)                                                \
    ENTRY(COMMAND_K, 0x0634, nascom_bug_store_argument)                                            \
    ENTRY(COMMAND_B, 0x063B, nascom_bug_store_argument)                                            \
    ENTRY(COMMAND_O, 0x0677, nascom_bug_use_port)                                                  \
    ENTRY(COMMAND_Q, 0x0682, nascom_bug_use_port)                                                  \
    ENTRY(COMMAND_G, 0x06A3, nascom_bug_generate_tape)                                             \
    ENTRY(COMMAND_R, NASBUG_READ, nascom_bug_read_tape)                                            \
    ENTRY(ASCII_OUT, 0x07A8, nascom_bug_ascii_output)                                              \
    ENTRY(USE_ASCII, 0x07B4, nascom_bug_select_hooks)                                              \
    ENTRY(COMMAND_N, 0x07C0, nascom_bug_select_hooks)                                              \
    ENTRY(USE_CRT, 0x07C6, nascom_bug_select_hooks)                                                \
    ENTRY(XKBD, 0x07CF, nascom_bug_terminal_input)

/* The other steps take the addresses of the keyboard table, to which no program has a reason to
   jump. Snapshots hold them, so a new one goes at the end. */
#define NASBUG_STEPS(STEP)                                                                         \
    STEP(WAIT_POLLED, nascom_bug_wait_for_input)                                                   \
    STEP(INPUT_SCANNED, nascom_bug_input)                                                          \
    STEP(LINE_KEY, nascom_bug_input_line)                                                          \
    STEP(SCAN_SETTLED, nascom_bug_scan)                                                            \
    STEP(CODE_SHOWN, nascom_bug_scan)                                                              \
    STEP(INLINE_TEXT_NEXT, nascom_bug_print_inline_text)                                           \
    STEP(TEXT_NEXT, nascom_bug_print_text)                                                         \
    STEP(LOW_DIGIT, nascom_bug_print_byte)                                                         \
    STEP(WORD_LOW, nascom_bug_print_word)                                                          \
    STEP(WORDS_SECOND, nascom_bug_print_two_words)                                                 \
    STEP(WORDS_END, nascom_bug_print_two_words)                                                    \
    STEP(SEND_WAIT, nascom_bug_send)                                                               \
    STEP(SHOW_AND_SEND, nascom_bug_send)                                                           \
    STEP(TERMINAL_SHOWN, nascom_bug_terminal_output)                                               \
    STEP(TERMINAL_OUTPUT_END, nascom_bug_terminal_output)                                          \
    STEP(TERMINAL_SCANNED, nascom_bug_terminal_input)                                              \
    STEP(TERMINAL_RECEIVED, nascom_bug_terminal_input)                                             \
    STEP(TERMINAL_ECHOED, nascom_bug_terminal_input)                                               \
    STEP(TERMINAL_SEND, nascom_bug_send_to_terminal)                                               \
    STEP(TERMINAL_SENT, nascom_bug_send_to_terminal)                                               \
    STEP(TERMINAL_SEND_END, nascom_bug_send_to_terminal)                                           \
    STEP(ASCII_POLLED, nascom_bug_ascii_input)                                                     \
    STEP(REGISTERS, nascom_bug_show_registers)                                                     \
    STEP(REGISTERS_NEXT, nascom_bug_show_registers)                                                \
    STEP(REGISTERS_SPACE, nascom_bug_show_registers)                                               \
    STEP(REGISTERS_IX, nascom_bug_show_registers)                                                  \
    STEP(REGISTERS_IY, nascom_bug_show_registers)                                                  \
    STEP(REGISTERS_FLAGS, nascom_bug_show_registers)                                               \
    STEP(REGISTERS_FLAG, nascom_bug_show_registers)                                                \
    STEP(A_DIFFERENCE, nascom_bug_arithmetic)                                                      \
    STEP(A_JUMP, nascom_bug_arithmetic)                                                            \
    STEP(COPY_UP, nascom_bug_copy)                                                                 \
    STEP(COPY_DOWN, nascom_bug_copy)                                                               \
    STEP(HELP_LETTER, nascom_bug_list_commands)                                                    \
    STEP(HELP_SPACE, nascom_bug_list_commands)                                                     \
    STEP(M_OFFER, nascom_bug_modify)                                                               \
    STEP(M_SHOW_VALUE, nascom_bug_modify)                                                          \
    STEP(M_READ_LINE, nascom_bug_modify)                                                           \
    STEP(M_OBEY_LINE, nascom_bug_modify)                                                           \
    STEP(PORT_SPACE, nascom_bug_use_port)                                                          \
    STEP(PORT_VALUE, nascom_bug_use_port)                                                          \
    STEP(T_LINE, nascom_bug_tabulate)                                                              \
    STEP(T_ADDRESS, nascom_bug_tabulate)                                                           \
    STEP(T_VALUE, nascom_bug_tabulate)                                                             \
    STEP(T_SPACE, nascom_bug_tabulate)                                                             \
    STEP(T_HIDE_SUM, nascom_bug_tabulate)                                                          \
    STEP(D_BEGIN, nascom_bug_dump)                                                                 \
    STEP(D_END, nascom_bug_dump)                                                                   \
    STEP(L_LINE, nascom_bug_load)                                                                  \
    STEP(L_WAIT, nascom_bug_load)                                                                  \
    STEP(L_CHARACTER, nascom_bug_load)                                                             \
    STEP(RUN_UP, nascom_bug_run_up)                                                                \
    STEP(RUN_UP_PAUSE, nascom_bug_run_up)                                                          \
    STEP(W_BLOCK, nascom_bug_write_tape)                                                           \
    STEP(W_HEADER, nascom_bug_write_tape)                                                          \
    STEP(W_HEADER_SUM, nascom_bug_write_tape)                                                      \
    STEP(W_DATA, nascom_bug_write_tape)                                                            \
    STEP(W_DATA_SUM, nascom_bug_write_tape)                                                        \
    STEP(W_GAP, nascom_bug_write_tape)                                                             \
    STEP(G_TYPE, nascom_bug_generate_tape)                                                         \
    STEP(G_PAUSE, nascom_bug_generate_tape)                                                        \
    STEP(G_WRITTEN, nascom_bug_generate_tape)                                                      \
    STEP(G_EXECUTE, nascom_bug_generate_tape)                                                      \
    STEP(G_ADDRESS, nascom_bug_generate_tape)                                                      \
    STEP(G_ENTER, nascom_bug_generate_tape)                                                        \
    STEP(R_SEARCH, nascom_bug_read_tape)                                                           \
    STEP(R_MARK, nascom_bug_read_tape)                                                             \
    STEP(R_HEADER, nascom_bug_read_tape)                                                           \
    STEP(R_HEADER_SHOWN, nascom_bug_read_tape)                                                     \
    STEP(R_HEADER_SUM, nascom_bug_read_tape)                                                       \
    STEP(R_DATA, nascom_bug_read_tape)                                                             \
    STEP(R_DATA_SUM, nascom_bug_read_tape)

#define AS_ADDRESS(name, address, function) AT_##name = (address),
#define AS_STEP(name, function) name,
enum {
    NASBUG_ENTRIES(AS_ADDRESS)
};
enum {
    BEFORE_STEPS = 0x05D3,
    NASBUG_STEPS(AS_STEP) AFTER_STEPS
};
_Static_assert(AFTER_STEPS <= 0x0634, "the steps must stay inside the keyboard table");

#define AS_ENTRY_PROTOTYPE(name, address, function) void function(nascom_t *machine);
#define AS_STEP_PROTOTYPE(name, function) void function(nascom_t *machine);
NASBUG_ENTRIES(AS_ENTRY_PROTOTYPE)
NASBUG_STEPS(AS_STEP_PROTOTYPE)

#endif
