/* rom.h: every address in BASIC's ROM that native code serves, and the data that it keeps there. */
#ifndef NASCOM_ROM_H
#define NASCOM_ROM_H

#include "firmware/basic/engine/cache.h"

/* The original's entry points: the address, our name for it, and the step that serves it. */
// clang-format off
#define PUBLIC_ENTRIES(X) \
    /* startup.c */ \
    X(0xE000, POWER_ON, power_on) \
    X(0xFFFA, COLD_START, cold_start) \
    X(0xFDDE, COLD_START_2, cold_start) \
    X(0xFEBB, START_AGAIN, start_again) \
    X(0xE019, FILL_WORKSPACE, fill_workspace) \
    X(0xE036, ASK_MEMORY_SIZE, ask_memory_size) \
    X(0xE046, MEASURE_MEMORY, measure_memory) \
    X(0xE05B, READ_MEMORY_SIZE, read_memory_size) \
    X(0xE06D, START_BELOW, start_below) \
    X(0xE0A5, REPORT_FREE_BYTES, report_free_bytes) \
    X(0xFFFD, WARM_START, warm_start) \
    X(0xE0AE, WARM_START_2, warm_start) \
    X(0xE0B1, WARM_START_3, warm_start) \
    X(0xE00F, CLAIM_NMI, claim_nmi) \
    X(0xE73C, CLAIM_NMI_2, claim_nmi) \
    X(0xFEDE, NMI_HANDLER, nmi_handler) \
    X(0xF495, RUN_AT_8000, run_at_8000) \
    X(0xE4DF, RESET_STACK, reset_stack) \
    X(0xE4D7, SET_VARIABLES_END, set_variables_end) \
    X(0xE4C9, CLEAR_VARIABLES, clear_variables) \
    X(0xE9E4, FINISH_CLEAR, finish_clear) \
    X(0xE9ED, RESIZE_MEMORY, resize_memory) \
    X(0xE4C5, PREPARE_RUN, prepare_run) \
    X(0xE4C2, SET_PROGRAM_END, set_program_end) \
    X(0xE4BA, ERASE_PROGRAM, erase_program) \
    X(0xE4B9, NEW, new) \
    X(0xFEA2, MONITOR, monitor) \
    X(0xFE6D, TEST_MONITOR, test_monitor) \
    /* commands.c */ \
    X(0xE3F8, READY, ready) \
    X(0xE3F6, READY_2, ready) \
    X(0xE3F7, DROP_AND_READY, drop_and_ready) \
    X(0xE405, TAKE_COMMAND, take_command) \
    X(0xE411, OBEY_LINE, obey_line) \
    X(0xE427, STORE_LINE, store_line) \
    X(0xE509, TOKENISE, tokenise) \
    X(0xE5B8, CLOSE_TOKENS, close_tokens) \
    X(0xE379, MAKE_ROOM, make_room) \
    X(0xE47C, RELINK, relink) \
    /* error_reports.c */ \
    X(0xE3C1, ERROR, error) \
    X(0xE3A2, ERROR_OM, fixed_error) \
    X(0xE3A7, ERROR_IN_DATA, error_in_data) \
    X(0xE3AD, ERROR_SN, fixed_error) \
    X(0xE3B0, ERROR_DZ, fixed_error) \
    X(0xE3B3, ERROR_NF, fixed_error) \
    X(0xE3B6, ERROR_DD, fixed_error) \
    X(0xE3B9, ERROR_UF, fixed_error) \
    X(0xE3BC, ERROR_OV, fixed_error) \
    X(0xE3BF, ERROR_TM, fixed_error) \
    X(0xE9A0, ERROR_FC, fixed_error) \
    X(0xEA46, ERROR_UL, fixed_error) \
    X(0xECDD, ERROR_OD, fixed_error) \
    X(0xEDD8, ERROR_MO, fixed_error) \
    X(0xF045, ERROR_BS, fixed_error) \
    X(0xF184, ERROR_ID, fixed_error) \
    X(0xF20A, ERROR_ST, fixed_error) \
    X(0xF248, ERROR_OS, fixed_error) \
    X(0xF31A, ERROR_LS, fixed_error) \
    X(0xE3DE, REPORT_ERROR, report_error) \
    X(0xE3E1, REPORT_TEXT, report_text) \
    X(0xE3E4, REPORT_LINE, report_line) \
    /* breaks.c */ \
    X(0xE7F2, RUN_ON, run_on) \
    X(0xE861, BREAK_TEST, break_test) \
    X(0xFD40, POLL_BREAK, poll_break) \
    X(0xFD47, POLL_BREAK_FLAG, poll_break_flag) \
    X(0xFD70, SCAN_ESCAPE, scan_escape) \
    X(0xE866, PAUSE, pause) \
    X(0xE870, STOP, stop) \
    X(0xE872, END, end) \
    X(0xE87A, END_AT_PLACE, end_at_place) \
    X(0xE877, DROP_AND_BREAK, drop_and_break) \
    X(0xE89E, CONT, cont) \
    /* list.c */ \
    X(0xE6DD, LIST, list) \
    X(0xE733, START_PAGE, start_page) \
    X(0xE746, COUNT_LINE, count_line) \
    /* output.c */ \
    X(0xE69B, PRINT_CHARACTER, print_character) \
    X(0xFCD9, OUTPUT, output) \
    X(0xFE45, MONITOR_OUTPUT, monitor_output) \
    X(0xEB81, NEW_LINE, new_line) \
    X(0xEB86, SEND_NULLS, send_nulls) \
    X(0xEB8A, SEND_NULLS_ONLY, send_nulls_only) \
    X(0xEB74, FRESH_LINE, fresh_line) \
    X(0xFFF4, PRINT_AND_NEW_LINE, print_and_new_line) \
    X(0xF210, PRINT_TEXT, print_text) \
    X(0xF20F, PRINT_NEXT_TEXT, print_next_text) \
    X(0xF213, PRINT_STRING, print_string) \
    X(0xF9A5, PRINT_IN_LINE, print_in_line) \
    X(0xF9AD, PRINT_INTEGER, print_integer) \
    X(0xF9B4, PRINT_UNSIGNED, print_unsigned) \
    X(0xF9B8, FORMAT_NUMBER, format_number) \
    X(0xF9B7, FORMAT_NUMBER_THEN_HL, format_number_then_hl) \
    X(0xFD8B, CLS, cls) \
    /* line_input.c */ \
    X(0xFD05, WAIT_FOR_KEY, wait_for_key) \
    X(0xE6CC, READ_KEY, read_key) \
    X(0xE607, KEY_EDITOR, key_editor) \
    X(0xE5F2, READ_LINE, read_line) \
    X(0xFEE8, READ_ROW, read_row) \
    X(0xFFE1, READ_NEW_LINE, read_new_line) \
    X(0xFFE7, READ_NEW_LINE_2, read_new_line) \
    X(0xE4FC, PROMPT, prompt) \
    /* tape.c */ \
    X(0xF4C3, CSAVE, csave) \
    X(0xF4F9, CLOAD, cload) \
    X(0xF4FF, CLOAD_PROGRAM_ONLY, cload_program_only) \
    X(0xF4B4, RECEIVE, receive) \
    X(0xFD56, RECEIVE_2, receive) \
    X(0xF4BA, SEND, send) \
    X(0xFD5F, SEND_2, send) \
    X(0xFD68, SEND_3, send) \
    X(0xF4B7, SEND_TWICE, send_twice) \
    X(0xFCD5, FLIP_LED, flip_led) \
    X(0xFE39, FLIP_LED_2, flip_led) \
    X(0xFFD1, FLIP_LED_3, flip_led) \
    X(0xFCC8, START_TAPE, start_tape) \
    X(0xFD9B, SHORT_PAUSE, short_pause) \
    X(0xFE73, WRITE_BLOCKS, write_blocks) \
    X(0xFE88, READ_BLOCKS, read_blocks) \
    X(0xFEAA, VERIFY_BLOCKS, verify_blocks) \
    X(0xF574, SAY_FILE_FOUND, say_file_found) \
    X(0xE940, ADD_TO_SUM, add_to_sum) \
    /* graphics.c */ \
    X(0xFF15, READ_DOT, read_dot) \
    X(0xFF31, FIND_DOT, find_dot) \
    X(0xFF2E, FIND_DOT_IN_TEXT, find_dot_in_text) \
    X(0xFF96, FIND_DOT_ROW, find_dot_row) \
    X(0xFE2F, MOVE_ON_SCREEN, move_on_screen) \
    X(0xFE11, FIND_CELL, find_cell) \
    X(0xFF40, SET, set) \
    X(0xFF43, SET_DOT, set_dot) \
    X(0xFF55, RESET, reset) \
    X(0xFF58, RESET_DOT, reset_dot) \
    X(0xFFED, TEST_DOT, test_dot) \
    /* suspension.c */ \
    X(0xEE1D, USR_RETURN, usr_return) \
    X(0xF3AE, RETURN_STRING, return_string) \
    /* engine_entries.c */ \
    X(0xE816, RUN_AFTER, run_after) \
    X(0xEA87, LET, let) \
    X(0xEA16, RUN_FROM_LINE, run_from_line) \
    X(0xEA2C, GOTO_THEN_BC, goto_then_bc) \
    X(0xEB20, PRINT_NEXT, print_next) \
    X(0xEB1F, PRINT_HERE, print_here) \
    X(0xEBAF, PRINT_TAB, print_here) \
    X(0xEB3D, PRINT_EXPRESSION, print_expression) \
    X(0xEC1F, TAKE_ANSWER, take_answer) \
    X(0xED5A, EVALUATE, evaluate) \
    X(0xED5B, EVALUATE_NEXT, evaluate_next) \
    X(0xED41, EVALUATE_NUMBER, evaluate_number) \
    X(0xEE09, EVALUATE_BRACKETS, evaluate_brackets) \
    X(0xE982, EVALUATE_INDEX, evaluate_index) \
    X(0xE97F, EVALUATE_NEXT_INDEX, evaluate_next_index) \
    X(0xF484, EVALUATE_BYTE, evaluate_byte) \
    X(0xF481, EVALUATE_NEXT_BYTE, evaluate_next_byte) \
    X(0xEF2D, FIND_VARIABLE, find_variable) \
    X(0xF189, FIND_FUNCTION, find_function) \
    X(0xFF79, POINT, point) \
    X(0xE779, FOR, statement)     X(0xECF6, NEXT, statement)    X(0xEBFD, INPUT, statement) \
    X(0xEF28, DIM, statement)     X(0xEC2C, READ, statement) \
    X(0xEA2D, GOTO, statement)    X(0xEA10, RUN, statement)     X(0xEAFF, IF, statement) \
    X(0xE846, RESTORE, statement) X(0xEA1C, GOSUB, statement)   X(0xEA4B, RETURN, statement) \
    X(0xF44D, OUT, statement)     X(0xEAE1, ON, statement)      X(0xE8B1, NULL, statement) \
    X(0xF453, WAIT, statement)    X(0xF106, DEF, statement)     X(0xF5AA, POKE, statement) \
    X(0xFDC7, DOKE, statement)    X(0xFDE6, SCREEN, statement)  X(0xFDAD, LINES, statement) \
    X(0xFDA5, WIDTH, statement)   X(0xEB23, PRINT, statement)   X(0xE9CA, CLEAR, statement) \
    X(0xF822, SGN, function)      X(0xF8E6, INT, function)      X(0xF838, ABS, function) \
    X(0xF0D0, FRE, function)      X(0xF441, INP, function)      X(0xF0FE, POS, function) \
    X(0xFAAC, SQR, function)      X(0xFB8B, RND, function)      X(0xF6C7, LOG, function) \
    X(0xFAFA, EXP, function)      X(0xFC00, COS, function)      X(0xFC06, SIN, function) \
    X(0xFC67, TAN, function)      X(0xFC7C, ATN, function)      X(0xF5A3, PEEK, function) \
    X(0xFDBC, DEEK, function)     X(0xF382, LEN, function)      X(0xF19A, STR, function) \
    X(0xF41C, VAL, function)      X(0xF391, ASC, function)      X(0xF3A2, CHR, function) \
    X(0xF994, PLUS, operator) \
    X(0xF5C8, MINUS, operator) \
    X(0xF706, TIMES, operator) \
    X(0xF767, OVER, operator) \
    X(0xFAB5, POWER, operator) \
    X(0xEE81, AND, operator) \
    X(0xEE80, OR, operator) \
    /* text_entries.c */ \
    X(0xE836, NEXT_CHARACTER, next_character) \
    X(0xE837, THIS_CHARACTER, this_character) \
    X(0xE838, CLASSIFY_CHARACTER, classify_character) \
    X(0xE690, EXPECT_CHARACTER, expect_character) \
    X(0xE977, TEST_LETTER, test_letter) \
    X(0xE978, CLASSIFY_LETTER, classify_letter) \
    X(0xEE70, READ_SIGN, read_sign) \
    X(0xE68A, COMPARE_HL_DE, compare_hl_de) \
    X(0xE9A5, READ_LINE_NUMBER, read_line_number) \
    X(0xE9A6, READ_NEXT_LINE_NUMBER, read_next_line_number) \
    X(0xEA70, SKIP_STATEMENT, skip_statement) \
    X(0xEA6D, SKIP_STATEMENT_THEN_HL, skip_statement_then_hl) \
    X(0xEA72, SKIP_LINE, skip_line) \
    X(0xE499, FIND_LINE, find_line) \
    X(0xE49C, FIND_LINE_FROM, find_line_from) \
    X(0xEA3F, GO_TO_LINE, go_to_line) \
    X(0xE356, FIND_FOR_BLOCK, find_for_block) \
    X(0xE35A, FIND_FOR_BLOCK_FROM, find_for_block_from) \
    X(0xE38A, CHECK_STACK, check_stack) \
    X(0xE393, CHECK_ROOM, check_room) \
    X(0xF17B, REFUSE_DIRECT, refuse_direct) \
    /* number_entries.c */ \
    X(0xED44, REQUIRE_NUMBER, require_number) \
    X(0xED45, REQUIRE_STRING, require_string) \
    X(0xE98B, TO_WORD, to_word) \
    X(0xE985, TO_INDEX, to_index) \
    X(0xF487, TO_BYTE, to_byte) \
    X(0xF0F2, FROM_AB, from_ab) \
    X(0xF0F1, FROM_AC, from_ac) \
    X(0xF101, FROM_A, from_a) \
    X(0xF82A, FROM_ADE, from_ade) \
    X(0xF851, LOAD_RESULT, load_result) \
    X(0xF86B, STORE_RESULT, store_result) \
    X(0xF86E, COPY_NUMBER, copy_number) \
    X(0xF85F, RESULT_TO_BCDE, result_to_bcde) \
    X(0xF862, LOAD_BCDE, load_bcde) \
    X(0xF854, BCDE_TO_RESULT, bcde_to_result) \
    X(0xF844, PUSH_RESULT, push_result) \
    X(0xF5CD, ADD, arithmetic)        X(0xF5CA, SUBTRACT, arithmetic) \
    X(0xF708, MULTIPLY, arithmetic)   X(0xF769, DIVIDE, arithmetic) \
    X(0xF5BE, ADD_AT_HL, arithmetic)  X(0xF5C4, SUBTRACT_AT_HL, arithmetic) \
    X(0xF5BB, ADD_HALF, arithmetic)   X(0xF7FC, TIMES_TEN, arithmetic) \
    X(0xF75B, DIVIDE_BY_TEN, arithmetic) \
    X(0xF83C, NEGATE, negate) \
    X(0xFAA7, NEGATE_LATER, negate_later) \
    X(0xF813, TEST_SIGN, test_sign) \
    X(0xF88E, COMPARE_BCDE, compare_bcde) \
    X(0xF91A, PARSE_NUMBER, parse_number) \
    /* mantissa_entries.c */ \
    X(0xF8BB, TO_CDE, to_cde) \
    X(0xF879, UNCOVER_MANTISSAS, uncover_mantissas) \
    X(0xF61B, NORMALISE_SIGNED, normalise_signed) \
    X(0xF61E, NORMALISE, normalise) \
    X(0xF621, NORMALISE_CDHL, normalise_cdhl) \
    X(0xF67E, NEGATE_MANTISSA, negate_mantissa) \
    X(0xF665, ROUND_UP, round_up) \
    X(0xF672, ADD_MANTISSA, add_mantissa) \
    X(0xF692, SHIFT_RIGHT, shift_right) \
    X(0xF8DF, DECREMENT_BCDE, decrement_bcde) \
    X(0xF8FF, MULTIPLY_WORDS, multiply_words) \
    X(0xF81C, OPPOSITE_SIGN, opposite_sign) \
    /* string_entries.c */ \
    X(0xF350, TAKE_STRING, take_string) \
    X(0xF353, RELEASE_STRING, release_string) \
    X(0xF386, STRING_LENGTH, string_length) \
    X(0xEAA2, ASSIGN_STRING, assign_string) \
    X(0xF229, TAKE_STRING_SPACE, take_string_space) \
    X(0xF1AA, COPY_STRING, copy_string) \
    X(0xF1BF, ALLOCATE_STRING, allocate_string) \
    X(0xF1CF, READ_QUOTED, read_quoted) \
    X(0xF1CE, READ_TEXT, read_text) \
    X(0xF1D2, READ_DELIMITED, read_delimited) \
    X(0xF253, COLLECT_GARBAGE, collect_garbage)

/* Return addresses that hooks look for on the stack, to find out what BASIC is doing. */
#define RETURN_ADDRESSES(X) \
    X(0xE3CA, REPORT_QUESTION_MARK, report_question_mark) \
    X(0xE3D3, REPORT_CODE, report_code) \
    X(0xE40E, COMMAND_TYPED, command_typed) \
    X(0xE604, ROW_READ, row_read) \
    X(0xE6C9, CHARACTER_SENT, character_sent) \
    X(0xE6CF, KEY_READ, key_read) \
    X(0xE6F9, LIST_NUMBER, list_number) \
    X(0xE7F9, RUN_AFTER_PAUSE, run_after_pause) \
    X(0xE869, PAUSE_KEY, pause_key) \
    X(0xE86E, PAUSE_LAST_KEY, pause_last_key) \
    X(0xFD00, OUTPUT_DONE, output_done) \
    X(0xFD10, KEY_WAITED_FOR, key_waited_for) \
    X(0xFD13, POLL_NASBUG, poll_nasbug) \
    X(0xFD16, NASBUG_POLLED, nasbug_polled) \
    X(0xFE4E, AFTER_ROUT, just_return) \
    X(0xFEEA, COPY_ROW, copy_row)

/* Addresses that nothing goes to any more, but that the snapshots of earlier versions hold. */
#define FORMER_ADDRESSES(X) \
    X(0xFA94, FORMER_RUN_AFTER_PAUSE, run_after_pause) \
    X(0xFA96, FORMER_PAUSE_KEY, pause_key) \
    X(0xFA97, FORMER_PAUSE_LAST_KEY, pause_last_key) \
    X(0xFA99, FORMER_REPORT_LINE, report_line) \
    X(0xFA9A, FORMER_COMMAND_TYPED, command_typed) \
    X(0xFA9C, FORMER_ASK_MEMORY_SIZE, ask_memory_size) \
    X(0xFA9F, FORMER_LIST_NUMBER, list_number) \
    X(0xFB3F, FORMER_SEND_NULLS, send_nulls) \
    X(0xFB47, FORMER_KEY_READ, key_read) \
    X(0xFB4C, FORMER_ROW_ENTERED, row_entered) \
    X(0xFCAB, FORMER_AFTER_INLIN, just_return) \
    X(0xFCAD, FORMER_AFTER_BLINK, just_return)

/* Our own steps. They lie where the original has tables, so that no program jumps to one. */
#define OWN_STEPS(X) \
    X(0xFA91, JUST_RETURN, just_return) \
    X(0xFA92, RESUME, resume) \
    X(0xFA93, EVALUATE_INNER, evaluate_inner) \
    X(0xFA95, RUN_STATEMENT, run_statement) \
    X(0xFA98, REPORT_BREAK, report_break) \
    X(0xFA9B, SET_UP, set_up) \
    X(0xFA9D, MEMORY_SIZE_TYPED, memory_size_typed) \
    X(0xFA9E, LIST_LINE, list_line) \
    X(0xFAA0, LIST_TEXT, list_text) \
    X(0xFAA1, PAGE_KEY, page_key) \
    X(0xFAA2, WAIT_POLL, wait_poll) \
    X(0xFAA3, WAIT_POLLED, wait_polled) \
    X(0xFAA4, LIST_TEST, list_test) \
    X(0xFB3A, POP_AF, pop_af) \
    X(0xFB3B, POP_BC, pop_bc) \
    X(0xFB3C, POP_DE, pop_de) \
    X(0xFB3D, POP_HL, pop_hl) \
    X(0xFB3E, SEND_CHARACTER, send_character) \
    X(0xFB40, SEND_MORE_NULLS, send_more_nulls) \
    X(0xFB41, PRINT_REST, print_rest) \
    X(0xFB42, PRINT_SPACES, print_spaces) \
    X(0xFB43, PRINT_NUMBER, print_number) \
    X(0xFB44, SAY_CODE, say_code) \
    X(0xFB45, SAY_TEXT, say_text) \
    X(0xFB46, KEY_PRESSED, key_pressed) \
    X(0xFB48, EDIT_NEXT_KEY, edit_next_key) \
    X(0xFB49, EDIT_KEY, edit_key) \
    X(0xFB4A, EDIT_DONE, edit_done) \
    X(0xFB4B, EDIT_CANCELLED, edit_cancelled) \
    X(0xFB4D, RESUME_AT_HL, resume_at_hl) \
    X(0xFB4E, END_RUN, end_run) \
    X(0xFC4E, CSAVE_NAMED, csave_named) \
    X(0xFC50, CSAVE_PROGRAM, csave_program) \
    X(0xFC51, CLOAD_START, cload_start) \
    X(0xFC52, CLOAD_NAMED, cload_named) \
    X(0xFC53, CLOAD_SEARCH, cload_search) \
    X(0xFC54, CLOAD_FOUND, cload_found) \
    X(0xFC55, CLOAD_PROGRAM, cload_program) \
    X(0xFC56, CLOAD_DONE, cload_done) \
    X(0xFC57, AWAIT_MARKERS, await_markers) \
    X(0xFC58, TAPE_PAUSE, tape_pause) \
    X(0xFC59, SAVE_ARRAY_HEADER, save_array_header) \
    X(0xFC5A, SAVE_ARRAY, save_array) \
    X(0xFC5B, LOAD_ARRAY_HEADER, load_array_header) \
    X(0xFC5C, LOAD_ARRAY, load_array) \
    X(0xFC5E, CHECK_ARRAY_SUM, check_array_sum) \
    /* Where MONITOR_CALLS come back to. */ \
    X(0xFCA5, AFTER_MRET, just_return) \
    X(0xFCA7, AFTER_MFLP, just_return) \
    X(0xFCA9, AFTER_IN, just_return) \
    X(0xFCAF, AFTER_READ, just_return) \
    X(0xFCB1, AFTER_VERIFY, just_return) \
    X(0xFCB3, AFTER_WRITE, just_return)

#define PRIVATE_ENTRIES(X) RETURN_ADDRESSES(X) FORMER_ADDRESSES(X) OWN_STEPS(X)

/* The monitor is called as any program calls it, so its tables and hooks all take effect. Each of
   these is two bytes of the ROM, RST 18 and the routine's number, and a step comes after them. */
#define MONITOR_CALLS(X) \
    X(0xFCA3, MRET, 0x5B)  X(0xFCA5, MFLP, 0x5F)         X(0xFCA7, IN, 0x62) \
    X(0xFCAD, READ, 'R')   X(0xFCAF, VERIFY, 'V')        X(0xFCB1, WRITE, 'W') \
    X(0xFEE8, INLIN, 0x63) X(0xFCA9, FORMER_INLIN, 0x63) \
    X(0xFD0E, BLINK, 0x7B) X(0xFCAB, FORMER_BLINK, 0x7B)
// clang-format on

#define ENTRY_ADDRESS(address, name, step) ROM_##name = (address),
#define ENTRY_PROTOTYPE(address, name, step) void nascom_step_##step(nascom_t *machine);
enum {
    PUBLIC_ENTRIES(ENTRY_ADDRESS) PRIVATE_ENTRIES(ENTRY_ADDRESS)
};
PUBLIC_ENTRIES(ENTRY_PROTOTYPE)
PRIVATE_ENTRIES(ENTRY_PROTOTYPE)

#define MONITOR_CALL_ADDRESS(address, name, number) CALL_##name = (address),
enum {
    MONITOR_CALLS(MONITOR_CALL_ADDRESS)
};

/* Data. The tables are where the original has them. */
enum {
    ROM_USR_HELPERS = 0xE00B,
    ROM_FUNCTION_ROUTINES = 0xE10F,
    ROM_KEYWORDS = 0xE143,
    ROM_STATEMENT_ROUTINES = 0xE25A,
    ROM_OPERATORS = 0xE2A4,
    ROM_ERROR_CODES = 0xE2B9,
    ROM_COLD_WORKSPACE = 0xE2DF,
    COLD_WORKSPACE_SIZE = 0x60,
    ROM_DECIMAL_CONSTANTS = 0xFA91, /* our own steps lie here too, but a step is not a byte */
    ROM_EMPTY_STRING = 0xFC4A,      /* a descriptor: the value of an unset string variable */
};

#define MESSAGES(X)                                                                                \
    X(0xE0B7, BYTES_FREE, " Bytes free\r")                                                         \
    X(0xE0D7, SIGN_ON, "Nascom BASIC 4.7\rwritten anew in C\r")                                    \
    X(0xE103, MEMORY_SIZE, "Memory size")                                                          \
    X(0xE33F, ERROR, " Error")                                                                     \
    X(0xE346, IN, " in ")                                                                          \
    X(0xE34B, OK, "Ok\r")                                                                          \
    X(0xE350, BREAK, "Break")                                                                      \
    X(0xEBD9, REDO, "?Redo from start\r\n")                                                        \
    X(0xECC1, EXTRA, "?Extra ignored\r\n")                                                         \
    X(0xF58E, FILE, "File ")                                                                       \
    X(0xF594, FOUND, " Found\r\n")                                                                 \
    X(0xF59D, BAD, "Bad")

#define MESSAGE_ADDRESS(address, name, text) TEXT_##name = (address),
enum {
    MESSAGES(MESSAGE_ADDRESS)
};

#endif
