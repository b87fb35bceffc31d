/* released_numbers_test.c: the numbers of our own choosing that snapshots hold, in PC and on the
   Z80's stack. A number here never changes. A new step or frame kind takes a new number, and is
   added here when it is released. */
#include "test.h"

#include "firmware/basic/compiler/compiler.h"
#include "firmware/nassys/entries.h"

typedef struct {
    const char *name;
    unsigned present, released;
} pin_t;

#define PIN(name, released)                                                                        \
    { #name, name, released }

static void assert_pinned(const pin_t *pins, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (pins[i].present != pins[i].released) {
            fail_msg("%s is %#x, but users' snapshots hold it as %#x", pins[i].name,
                     pins[i].present, pins[i].released);
        }
    }
}

static void monitor_steps_keep_their_addresses(void **state) {
    (void)state;
    static const pin_t pins[] = {
        PIN(WAIT_POLLED, 0x000A),
        PIN(POLL_POLLED, 0x006F),
        PIN(BLINK_DARK, 0x0080),
        PIN(BLINK_AGAIN, 0x0084),
        PIN(REPEAT_SCANNED, 0x0090),
        PIN(LINE_ECHO, 0x02F3),
        PIN(LOOP_PARSE, 0x041E),
        PIN(TABLE_RETURN, 0x076B),
        PIN(INITIALISE_END, 0x0782),
        PIN(SIGN_ON_END, 0x0783),
        PIN(LOOP_LOAD, 0x0784),
        PIN(LOOP_OBEY, 0x0785),
        PIN(ARGUMENT_READ, 0x0786),
        PIN(LINE_ECHOED, 0x0787),
        PIN(SCAN_SETTLED, 0x0788),
        PIN(DISPLAY_LINE_FOUND, 0x0789),
        PIN(INLINE_TEXT_NEXT, 0x078A),
        PIN(TEXT_NEXT, 0x078B),
        PIN(LOW_DIGIT, 0x078C),
        PIN(WORD_LOW, 0x078D),
        PIN(WORDS_SECOND, 0x078E),
        PIN(WORDS_END, 0x078F),
        PIN(DELAY_SECOND_HALF, 0x0790),
        PIN(DELAY_COUNT, 0x0791),
        PIN(SEND_WAIT, 0x0792),
        PIN(BYTES_SENT, 0x0793),
        PIN(TERMINAL_RECEIVED, 0x0794),
        PIN(TERMINAL_ECHOED, 0x0795),
        PIN(TERMINAL_INPUT_END, 0x0796),
        PIN(TERMINAL_SENT, 0x0797),
        PIN(TERMINAL_OUTPUT_END, 0x0798),
        PIN(HOOKS_OUTPUT, 0x0799),
        PIN(TERMINAL_OUTPUT_TABLE, 0x079A),
        PIN(A_DIFFERENCE, 0x079B),
        PIN(A_JUMP, 0x079C),
        PIN(COPY_DOWN, 0x079D),
        PIN(M_OFFER, 0x079E),
        PIN(M_SHOW_ADDRESS, 0x079F),
        PIN(M_SHOW_VALUE, 0x07A0),
        PIN(M_BACK_UP, 0x07A1),
        PIN(M_READ_LINE, 0x07A2),
        PIN(M_READ_ADDRESS, 0x07A3),
        PIN(M_ADDRESS_READ, 0x07A4),
        PIN(M_VALUE_READ, 0x07A5),
        PIN(M_ACT, 0x07A6),
        PIN(M_NEW_ADDRESS_READ, 0x07A7),
        PIN(T_LINE, 0x07A8),
        PIN(T_ADDRESS, 0x07A9),
        PIN(T_VALUES, 0x07AA),
        PIN(T_VALUE, 0x07AB),
        PIN(T_SPACE, 0x07AC),
        PIN(T_NEXT_VALUE, 0x07AD),
        PIN(T_CHARACTER, 0x07AE),
        PIN(T_NEXT_CHARACTER, 0x07AF),
        PIN(T_LINE_END, 0x07B0),
        PIN(T_PAUSED, 0x07B1),
        PIN(P_PAIR, 0x07B2),
        PIN(P_GAP, 0x07B3),
        PIN(P_SPACE, 0x07B4),
        PIN(P_IX, 0x07B5),
        PIN(P_IY, 0x07B6),
        PIN(P_FLAGS, 0x07B7),
        PIN(P_FLAG, 0x07B8),
        PIN(W_RUN_UP, 0x07B9),
        PIN(W_SELECT, 0x07BA),
        PIN(W_SELECTED, 0x07BB),
        PIN(W_LEADER, 0x07BC),
        PIN(W_BLOCK, 0x07BD),
        PIN(W_HEADER, 0x07BE),
        PIN(W_HEADER_SUM, 0x07BF),
        PIN(W_DATA, 0x07C0),
        PIN(W_DATA_SUM, 0x07C1),
        PIN(W_GAP, 0x07C2),
        PIN(G_SELECTED, 0x07C3),
        PIN(G_TYPE, 0x07C4),
        PIN(G_TYPED, 0x07C5),
        PIN(G_PAUSE, 0x07C6),
        PIN(G_WRITTEN, 0x07C7),
        PIN(G_EXECUTE, 0x07C8),
        PIN(G_ADDRESS, 0x07C9),
        PIN(G_ENTER, 0x07CA),
        PIN(G_END, 0x07CB),
        PIN(R_SELECT_OUTPUT, 0x07CC),
        PIN(R_SELECT_INPUT, 0x07CD),
        PIN(R_SELECTED, 0x07CE),
        PIN(R_SEARCH, 0x07CF),
        PIN(R_MARK, 0x07D0),
        PIN(R_HEADER, 0x07D1),
        PIN(R_HEADER_SHOWN, 0x07D2),
        PIN(R_HEADER_SUM, 0x07D3),
        PIN(R_DATA, 0x07D4),
        PIN(R_DATA_SUM, 0x07D5),
        PIN(R_END, 0x07D6),
        PIN(R_RESTORE_INPUT, 0x07D7),
        PIN(R_RESTORE_OUTPUT, 0x07D8),
    };
    assert_pinned(pins, COUNT_OF(pins));
}

static void basic_steps_keep_their_addresses(void **state) {
    (void)state;
    static const pin_t pins[] = {
        PIN(ROM_JUST_RETURN, 0xFA91),
        PIN(ROM_RESUME, 0xFA92),
        PIN(ROM_EVALUATE_INNER, 0xFA93),
        PIN(ROM_FORMER_RUN_AFTER_PAUSE, 0xFA94),
        PIN(ROM_RUN_STATEMENT, 0xFA95),
        PIN(ROM_FORMER_PAUSE_KEY, 0xFA96),
        PIN(ROM_FORMER_PAUSE_LAST_KEY, 0xFA97),
        PIN(ROM_REPORT_BREAK, 0xFA98),
        PIN(ROM_FORMER_REPORT_LINE, 0xFA99),
        PIN(ROM_FORMER_COMMAND_TYPED, 0xFA9A),
        PIN(ROM_SET_UP, 0xFA9B),
        PIN(ROM_FORMER_ASK_MEMORY_SIZE, 0xFA9C),
        PIN(ROM_MEMORY_SIZE_TYPED, 0xFA9D),
        PIN(ROM_LIST_LINE, 0xFA9E),
        PIN(ROM_FORMER_LIST_NUMBER, 0xFA9F),
        PIN(ROM_LIST_TEXT, 0xFAA0),
        PIN(ROM_PAGE_KEY, 0xFAA1),
        PIN(ROM_WAIT_POLL, 0xFAA2),
        PIN(ROM_WAIT_POLLED, 0xFAA3),
        PIN(ROM_LIST_TEST, 0xFAA4),
        PIN(ROM_POP_AF, 0xFB3A),
        PIN(ROM_POP_BC, 0xFB3B),
        PIN(ROM_POP_DE, 0xFB3C),
        PIN(ROM_POP_HL, 0xFB3D),
        PIN(ROM_SEND_CHARACTER, 0xFB3E),
        PIN(ROM_FORMER_SEND_NULLS, 0xFB3F),
        PIN(ROM_SEND_MORE_NULLS, 0xFB40),
        PIN(ROM_PRINT_REST, 0xFB41),
        PIN(ROM_PRINT_SPACES, 0xFB42),
        PIN(ROM_PRINT_NUMBER, 0xFB43),
        PIN(ROM_SAY_CODE, 0xFB44),
        PIN(ROM_SAY_TEXT, 0xFB45),
        PIN(ROM_KEY_PRESSED, 0xFB46),
        PIN(ROM_FORMER_KEY_READ, 0xFB47),
        PIN(ROM_EDIT_NEXT_KEY, 0xFB48),
        PIN(ROM_EDIT_KEY, 0xFB49),
        PIN(ROM_EDIT_DONE, 0xFB4A),
        PIN(ROM_EDIT_CANCELLED, 0xFB4B),
        PIN(ROM_FORMER_ROW_ENTERED, 0xFB4C),
        PIN(ROM_RESUME_AT_HL, 0xFB4D),
        PIN(ROM_END_RUN, 0xFB4E),
        PIN(ROM_CSAVE_NAMED, 0xFC4E),
        PIN(ROM_CSAVE_PROGRAM, 0xFC50),
        PIN(ROM_CLOAD_START, 0xFC51),
        PIN(ROM_CLOAD_NAMED, 0xFC52),
        PIN(ROM_CLOAD_SEARCH, 0xFC53),
        PIN(ROM_CLOAD_FOUND, 0xFC54),
        PIN(ROM_CLOAD_PROGRAM, 0xFC55),
        PIN(ROM_CLOAD_DONE, 0xFC56),
        PIN(ROM_AWAIT_MARKERS, 0xFC57),
        PIN(ROM_TAPE_PAUSE, 0xFC58),
        PIN(ROM_SAVE_ARRAY_HEADER, 0xFC59),
        PIN(ROM_SAVE_ARRAY, 0xFC5A),
        PIN(ROM_LOAD_ARRAY_HEADER, 0xFC5B),
        PIN(ROM_LOAD_ARRAY, 0xFC5C),
        PIN(ROM_CHECK_ARRAY_SUM, 0xFC5E),
        PIN(ROM_AFTER_MRET, 0xFCA5),
        PIN(ROM_AFTER_MFLP, 0xFCA7),
        PIN(ROM_AFTER_IN, 0xFCA9),
        PIN(ROM_FORMER_AFTER_INLIN, 0xFCAB),
        PIN(ROM_FORMER_AFTER_BLINK, 0xFCAD),
        PIN(ROM_AFTER_READ, 0xFCAF),
        PIN(ROM_AFTER_VERIFY, 0xFCB1),
        PIN(ROM_AFTER_WRITE, 0xFCB3),
    };
    assert_pinned(pins, COUNT_OF(pins));
}

static void frame_kinds_keep_their_numbers(void **state) {
    (void)state;
    static const pin_t pins[] = {
        PIN(FRAME_KEPT, 0),
        PIN(FRAME_OPERAND, 1),
        PIN(FRAME_OPERATOR, 2),
        PIN(FRAME_BINARY, 3),
        PIN(FRAME_JOIN, 4),
        PIN(FRAME_BRACKETS, 5),
        PIN(FRAME_NEGATE, 6),
        PIN(FRAME_NOT, 7),
        PIN(FRAME_EVALUATED, 8),
        PIN(FRAME_TARGET, 9),
        PIN(FRAME_VARIABLE_MADE, 10),
        PIN(FRAME_ELEMENT, 11),
        PIN(FRAME_ELEMENT_TARGET, 12),
        PIN(FRAME_ELEMENT_DIM, 13),
        PIN(FRAME_FN_MADE, 14),
        PIN(FRAME_FN_ARGUMENT, 15),
        PIN(FRAME_FN_BODY, 16),
        PIN(FRAME_PARAMETER, 17),
        PIN(FRAME_SUBSCRIPT, 18),
        PIN(FRAME_SUBSCRIPTS_DONE, 19),
        PIN(FRAME_LOCATED, 20),
        PIN(FRAME_ARGUMENT, 21),
        PIN(FRAME_APPLY, 22),
        PIN(FRAME_SLICE_STRING, 23),
        PIN(FRAME_SLICE_NUMBER, 24),
        PIN(FRAME_SLICE_LENGTH, 25),
        PIN(FRAME_STATEMENT, 26),
        PIN(FRAME_ROUTINE, 27),
        PIN(FRAME_END, 28),
        PIN(FRAME_LET_TARGET, 29),
        PIN(FRAME_LET_VALUE, 30),
        PIN(FRAME_DIM, 31),
        PIN(FRAME_DEF_NAME, 32),
        PIN(FRAME_DEF_PARAMETER, 33),
        PIN(FRAME_CLEAR_SIZE, 34),
        PIN(FRAME_CLEAR_TOP, 35),
        PIN(FRAME_IF, 36),
        PIN(FRAME_ON, 37),
        PIN(FRAME_ON_ENTRY, 38),
        PIN(FRAME_FOR_TARGET, 39),
        PIN(FRAME_FOR_START, 40),
        PIN(FRAME_FOR_LIMIT, 41),
        PIN(FRAME_FOR_STEP, 42),
        PIN(FRAME_NEXT, 43),
        PIN(FRAME_INTEGER_12, 44),
        PIN(FRAME_INTEGER_14, 45),
        PIN(FRAME_INTEGER_16, 46),
        PIN(FRAME_INTEGER_18, 47),
        PIN(FRAME_PRINT, 48),
        PIN(FRAME_PRINT_VALUE, 49),
        PIN(FRAME_PRINT_TAB, 50),
        PIN(FRAME_READ_TARGET, 51),
        PIN(FRAME_INPUT_PROMPTED, 52),
        PIN(FRAME_INPUT_ANSWERED, 53),
        PIN(FRAME_INPUT_TARGET, 54),
        PIN(FRAME_INPUT_MORE, 55),
    };
    assert_pinned(pins, COUNT_OF(pins));
}

static void what_frames_hold_keeps_its_numbers(void **state) {
    (void)state;
    static const pin_t pins[] = {
        PIN(VALUE_NONE, 0), PIN(VALUE_NUMBER, 1),  PIN(VALUE_STRING, 2), PIN(VALUE_WORD, 3),
        PIN(TARGET_ANY, 0), PIN(TARGET_SIMPLE, 1), PIN(TARGET_DIM, 2),   PIN(TARGET_FUNCTION, 3),
    };
    assert_pinned(pins, COUNT_OF(pins));
}

static void calls_and_data_keep_their_places(void **state) {
    (void)state;
    static const pin_t pins[] = {
        PIN(ROM_EMPTY_STRING, 0xFC4A),  PIN(CALL_MRET, 0xFCA3),
        PIN(CALL_MFLP, 0xFCA5),         PIN(CALL_IN, 0xFCA7),
        PIN(CALL_FORMER_INLIN, 0xFCA9), PIN(CALL_FORMER_BLINK, 0xFCAB),
        PIN(CALL_READ, 0xFCAD),         PIN(CALL_VERIFY, 0xFCAF),
        PIN(CALL_WRITE, 0xFCB1),
    };
    assert_pinned(pins, COUNT_OF(pins));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(monitor_steps_keep_their_addresses),
        cmocka_unit_test(basic_steps_keep_their_addresses),
        cmocka_unit_test(frame_kinds_keep_their_numbers),
        cmocka_unit_test(what_frames_hold_keeps_its_numbers),
        cmocka_unit_test(calls_and_data_keep_their_places),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
