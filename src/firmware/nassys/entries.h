/* entries.h: every address that the native monitor serves, and the function that serves it.

   A routine that calls out is one function with a case for each of its steps, in the order in which
   they run. What it must remember meanwhile is in the registers and on the Z80's stack, so a hook
   that never returns leaves nothing behind. */
#ifndef NASCOM_MONITOR_ENTRIES_H
#define NASCOM_MONITOR_ENTRIES_H

#include "machine/machine.h"

/* The addresses that programs know. */
#define MONITOR_ENTRIES(ENTRY)                                                                     \
    ENTRY(START, 0x0000, nascom_sys_start)                                                         \
    ENTRY(WARM_START, 0x0005, nascom_sys_start)                                                    \
    ENTRY(RIN, 0x0008, nascom_sys_wait_for_input)                                                  \
    ENTRY(STMON, 0x000D, nascom_sys_initialise)                                                    \
    ENTRY(RCAL, 0x0010, nascom_sys_call)                                                           \
    ENTRY(SCAL, 0x0018, nascom_sys_call)                                                           \
    ENTRY(TX1, 0x001A, nascom_sys_print_two_words)                                                 \
    ENTRY(BRKPT, 0x0020, nascom_sys_breakpoint)                                                    \
    ENTRY(PRS, 0x0028, nascom_sys_print_inline_text)                                               \
    ENTRY(RETURN, 0x002F, nascom_sys_return)                                                       \
    ENTRY(ROUT, 0x0030, nascom_sys_output)                                                         \
    ENTRY(RDEL, 0x0038, nascom_sys_short_delay)                                                    \
    ENTRY(TDEL, 0x003E, nascom_sys_long_delay)                                                     \
    ENTRY(FFLP, 0x0045, nascom_sys_pulse_latch)                                                    \
    ENTRY(MFLP, 0x0051, nascom_sys_flip_latch)                                                     \
    ENTRY(FLIP_BITS, 0x0053, nascom_sys_flip_latch)                                                \
    ENTRY(SRLX, 0x005B, nascom_sys_send)                                                           \
    ENTRY(NMI, 0x0066, nascom_sys_nmi)                                                             \
    ENTRY(POLL, 0x0069, nascom_sys_poll)                                                           \
    ENTRY(BLINK, 0x0078, nascom_sys_blink)                                                         \
    ENTRY(SRLIN, 0x0087, nascom_sys_receive)                                                       \
    ENTRY(RKBD, 0x008E, nascom_sys_scan_with_repeat)                                               \
    ENTRY(KBD, 0x00CE, nascom_sys_scan)                                                            \
    ENTRY(DECODE_KEY, 0x0113, nascom_sys_decode_key)                                               \
    ENTRY(CRT, 0x0190, nascom_sys_display)                                                         \
    ENTRY(CRT_SAVED, 0x0193, nascom_sys_display)                                                   \
    ENTRY(CRT_PAST_MARGIN, 0x024F, nascom_sys_display)                                             \
    ENTRY(CPOS, 0x0279, nascom_sys_line_start)                                                     \
    ENTRY(COMMAND_M, 0x0280, nascom_sys_modify)                                                    \
    ENTRY(PROMPT, 0x02E8, nascom_sys_prompt)                                                       \
    ENTRY(INLIN, 0x02F0, nascom_sys_input_line)                                                    \
    ENTRY(COMMAND_T, 0x031E, nascom_sys_tabulate)                                                  \
    ENTRY(TBCD3, 0x0358, nascom_sys_print_word)                                                    \
    ENTRY(SPACE, 0x035E, nascom_sys_print_space)                                                   \
    ENTRY(SP2, 0x0362, nascom_sys_print_two_spaces)                                                \
    ENTRY(ERRM, 0x0366, nascom_sys_print_error)                                                    \
    ENTRY(CRLF, 0x036D, nascom_sys_print_new_line)                                                 \
    ENTRY(TBCD2, 0x0371, nascom_sys_print_summed_byte)                                             \
    ENTRY(B2HEX, 0x0375, nascom_sys_print_byte)                                                    \
    ENTRY(B1HEX, 0x037D, nascom_sys_print_digit)                                                   \
    ENTRY(NUM, 0x0387, nascom_sys_read_number)                                                     \
    ENTRY(RLIN, 0x03C0, nascom_sys_read_arguments)                                                 \
    ENTRY(INITIALISE, 0x03DE, nascom_sys_initialise)                                               \
    ENTRY(MRET, 0x03FE, nascom_sys_sign_on)                                                        \
    ENTRY(COMMAND_LOOP, 0x041B, nascom_sys_command_loop)                                           \
    ENTRY(COMMAND_E, 0x0451, nascom_sys_execute)                                                   \
    ENTRY(COMMAND_S, 0x0456, nascom_sys_step)                                                      \
    ENTRY(TRAP, 0x0475, nascom_sys_trap)                                                           \
    ENTRY(COMMAND_P, 0x04A9, nascom_sys_show_registers)                                            \
    ENTRY(ARGS, 0x04EF, nascom_sys_load_arguments)                                                 \
    ENTRY(ARGS_2_3, 0x04F2, nascom_sys_load_arguments)                                             \
    ENTRY(ARGS_3, 0x04F6, nascom_sys_load_arguments)                                               \
    ENTRY(COMMAND_W, 0x04FB, nascom_sys_write_tape)                                                \
    ENTRY(COMMAND_I, 0x0546, nascom_sys_safe_copy)                                                 \
    ENTRY(COMMAND_C, 0x0555, nascom_sys_copy)                                                      \
    ENTRY(COMMAND_A, 0x0558, nascom_sys_arithmetic)                                                \
    ENTRY(COMMAND_O, 0x0579, nascom_sys_write_port)                                                \
    ENTRY(COMMAND_Q, 0x057E, nascom_sys_query_port)                                                \
    ENTRY(SCALJ, 0x05AD, nascom_sys_call_by_workspace)                                             \
    ENTRY(SCALI, 0x05B5, nascom_sys_call_by_register)                                              \
    ENTRY(COMMAND_K, 0x061A, nascom_sys_set_keyboard_option)                                       \
    ENTRY(COMMAND_B, 0x061F, nascom_sys_set_breakpoint)                                            \
    ENTRY(COMMAND_G, 0x0623, nascom_sys_generate_tape)                                             \
    ENTRY(SOUT, 0x0653, nascom_sys_send_bytes)                                                     \
    ENTRY(COMMAND_R, 0x065E, nascom_sys_read_tape)                                                 \
    ENTRY(COMMAND_U, 0x06CC, nascom_sys_use_hooks)                                                 \
    ENTRY(COMMAND_X, 0x06D7, nascom_sys_use_terminal)                                              \
    ENTRY(XKBD, 0x06E6, nascom_sys_terminal_input)                                                 \
    ENTRY(XOUT, 0x0706, nascom_sys_terminal_output)                                                \
    ENTRY(COMMAND_H, 0x072F, nascom_sys_half_duplex)                                               \
    ENTRY(COMMAND_N, 0x0733, nascom_sys_use_normal_tables)                                         \
    ENTRY(NNOM, 0x0735, nascom_sys_select_output)                                                  \
    ENTRY(NOM, 0x0738, nascom_sys_select_output)                                                   \
    ENTRY(NNIM, 0x0742, nascom_sys_select_input)                                                   \
    ENTRY(NIM, 0x0745, nascom_sys_select_input)                                                    \
    ENTRY(IN, 0x074F, nascom_sys_input)                                                            \
    ENTRY(ATE, 0x0758, nascom_sys_run_table)

/* The steps that are on the stack while the monitor waits for a key have the original's addresses.
   Hooks look for them, and a dump of the whole memory holds them. */
#define MONITOR_RETURNS(ENTRY)                                                                     \
    ENTRY(WAIT_POLLED, 0x000A, nascom_sys_wait_for_input)                                          \
    ENTRY(POLL_POLLED, 0x006F, nascom_sys_poll)                                                    \
    ENTRY(BLINK_DARK, 0x0080, nascom_sys_blink)                                                    \
    ENTRY(BLINK_AGAIN, 0x0084, nascom_sys_blink)                                                   \
    ENTRY(REPEAT_SCANNED, 0x0090, nascom_sys_scan_with_repeat)                                     \
    ENTRY(LINE_ECHO, 0x02F3, nascom_sys_input_line)                                                \
    ENTRY(LOOP_PARSE, 0x041E, nascom_sys_command_loop)                                             \
    ENTRY(TABLE_RETURN, 0x076B, nascom_sys_run_table)

/* The other steps, which only the monitor itself goes to, take the addresses of the routine table,
   to which no program has a reason to jump. Snapshots hold them, so a new one goes at the end. */
#define MONITOR_STEPS(STEP)                                                                        \
    STEP(INITIALISE_END, nascom_sys_initialise)                                                    \
    STEP(SIGN_ON_END, nascom_sys_sign_on)                                                          \
    STEP(LOOP_LOAD, nascom_sys_command_loop)                                                       \
    STEP(LOOP_OBEY, nascom_sys_command_loop)                                                       \
    STEP(ARGUMENT_READ, nascom_sys_read_arguments)                                                 \
    STEP(LINE_ECHOED, nascom_sys_input_line)                                                       \
    STEP(SCAN_SETTLED, nascom_sys_scan)                                                            \
    STEP(DISPLAY_LINE_FOUND, nascom_sys_display)                                                   \
    STEP(INLINE_TEXT_NEXT, nascom_sys_print_inline_text)                                           \
    STEP(TEXT_NEXT, nascom_sys_print_text)                                                         \
    STEP(LOW_DIGIT, nascom_sys_print_byte)                                                         \
    STEP(WORD_LOW, nascom_sys_print_word)                                                          \
    STEP(WORDS_SECOND, nascom_sys_print_two_words)                                                 \
    STEP(WORDS_END, nascom_sys_print_two_words)                                                    \
    STEP(DELAY_SECOND_HALF, nascom_sys_long_delay)                                                 \
    STEP(DELAY_COUNT, nascom_sys_long_delay)                                                       \
    STEP(SEND_WAIT, nascom_sys_send)                                                               \
    STEP(BYTES_SENT, nascom_sys_send_bytes)                                                        \
    STEP(TERMINAL_RECEIVED, nascom_sys_terminal_input)                                             \
    STEP(TERMINAL_ECHOED, nascom_sys_terminal_input)                                               \
    STEP(TERMINAL_INPUT_END, nascom_sys_terminal_input)                                            \
    STEP(TERMINAL_SENT, nascom_sys_terminal_output)                                                \
    STEP(TERMINAL_OUTPUT_END, nascom_sys_terminal_output)                                          \
    STEP(HOOKS_OUTPUT, nascom_sys_use_hooks)                                                       \
    STEP(TERMINAL_OUTPUT_TABLE, nascom_sys_use_terminal)                                           \
    STEP(A_DIFFERENCE, nascom_sys_arithmetic)                                                      \
    STEP(A_JUMP, nascom_sys_arithmetic)                                                            \
    STEP(COPY_DOWN, nascom_sys_copy)                                                               \
    STEP(M_OFFER, nascom_sys_modify)                                                               \
    STEP(M_SHOW_ADDRESS, nascom_sys_modify)                                                        \
    STEP(M_SHOW_VALUE, nascom_sys_modify)                                                          \
    STEP(M_BACK_UP, nascom_sys_modify)                                                             \
    STEP(M_READ_LINE, nascom_sys_modify)                                                           \
    STEP(M_READ_ADDRESS, nascom_sys_modify)                                                        \
    STEP(M_ADDRESS_READ, nascom_sys_modify)                                                        \
    STEP(M_VALUE_READ, nascom_sys_modify)                                                          \
    STEP(M_ACT, nascom_sys_modify)                                                                 \
    STEP(M_NEW_ADDRESS_READ, nascom_sys_modify)                                                    \
    STEP(T_LINE, nascom_sys_tabulate)                                                              \
    STEP(T_ADDRESS, nascom_sys_tabulate)                                                           \
    STEP(T_VALUES, nascom_sys_tabulate)                                                            \
    STEP(T_VALUE, nascom_sys_tabulate)                                                             \
    STEP(T_SPACE, nascom_sys_tabulate)                                                             \
    STEP(T_NEXT_VALUE, nascom_sys_tabulate)                                                        \
    STEP(T_CHARACTER, nascom_sys_tabulate)                                                         \
    STEP(T_NEXT_CHARACTER, nascom_sys_tabulate)                                                    \
    STEP(T_LINE_END, nascom_sys_tabulate)                                                          \
    STEP(T_PAUSED, nascom_sys_tabulate)                                                            \
    STEP(P_PAIR, nascom_sys_show_registers)                                                        \
    STEP(P_GAP, nascom_sys_show_registers)                                                         \
    STEP(P_SPACE, nascom_sys_show_registers)                                                       \
    STEP(P_IX, nascom_sys_show_registers)                                                          \
    STEP(P_IY, nascom_sys_show_registers)                                                          \
    STEP(P_FLAGS, nascom_sys_show_registers)                                                       \
    STEP(P_FLAG, nascom_sys_show_registers)                                                        \
    STEP(W_RUN_UP, nascom_sys_write_tape)                                                          \
    STEP(W_SELECT, nascom_sys_write_tape)                                                          \
    STEP(W_SELECTED, nascom_sys_write_tape)                                                        \
    STEP(W_LEADER, nascom_sys_write_tape)                                                          \
    STEP(W_BLOCK, nascom_sys_write_tape)                                                           \
    STEP(W_HEADER, nascom_sys_write_tape)                                                          \
    STEP(W_HEADER_SUM, nascom_sys_write_tape)                                                      \
    STEP(W_DATA, nascom_sys_write_tape)                                                            \
    STEP(W_DATA_SUM, nascom_sys_write_tape)                                                        \
    STEP(W_GAP, nascom_sys_write_tape)                                                             \
    STEP(G_SELECTED, nascom_sys_generate_tape)                                                     \
    STEP(G_TYPE, nascom_sys_generate_tape)                                                         \
    STEP(G_TYPED, nascom_sys_generate_tape)                                                        \
    STEP(G_PAUSE, nascom_sys_generate_tape)                                                        \
    STEP(G_WRITTEN, nascom_sys_generate_tape)                                                      \
    STEP(G_EXECUTE, nascom_sys_generate_tape)                                                      \
    STEP(G_ADDRESS, nascom_sys_generate_tape)                                                      \
    STEP(G_ENTER, nascom_sys_generate_tape)                                                        \
    STEP(G_END, nascom_sys_generate_tape)                                                          \
    STEP(R_SELECT_OUTPUT, nascom_sys_read_tape)                                                    \
    STEP(R_SELECT_INPUT, nascom_sys_read_tape)                                                     \
    STEP(R_SELECTED, nascom_sys_read_tape)                                                         \
    STEP(R_SEARCH, nascom_sys_read_tape)                                                           \
    STEP(R_MARK, nascom_sys_read_tape)                                                             \
    STEP(R_HEADER, nascom_sys_read_tape)                                                           \
    STEP(R_HEADER_SHOWN, nascom_sys_read_tape)                                                     \
    STEP(R_HEADER_SUM, nascom_sys_read_tape)                                                       \
    STEP(R_DATA, nascom_sys_read_tape)                                                             \
    STEP(R_DATA_SUM, nascom_sys_read_tape)                                                         \
    STEP(R_END, nascom_sys_read_tape)                                                              \
    STEP(R_RESTORE_INPUT, nascom_sys_read_tape)                                                    \
    STEP(R_RESTORE_OUTPUT, nascom_sys_read_tape)

#define AS_ADDRESS(name, address, function) AT_##name = (address),
#define AS_RETURN(name, address, function) name = (address),
#define AS_STEP(name, function) name,
enum {
    MONITOR_ENTRIES(AS_ADDRESS)
};
enum {
    MONITOR_RETURNS(AS_RETURN)
};
enum {
    BEFORE_STEPS = 0x0781,
    MONITOR_STEPS(AS_STEP) AFTER_STEPS
};
_Static_assert(AFTER_STEPS <= 0x0800, "the steps must stay inside the routine table");

#define AS_ENTRY_PROTOTYPE(name, address, function) void function(nascom_t *machine);
#define AS_STEP_PROTOTYPE(name, function) void function(nascom_t *machine);
MONITOR_ENTRIES(AS_ENTRY_PROTOTYPE)
MONITOR_RETURNS(AS_ENTRY_PROTOTYPE)
MONITOR_STEPS(AS_STEP_PROTOTYPE)

#endif
