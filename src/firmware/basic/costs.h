/* costs.h: the T-states that the original takes, fitted to measurements of it.

   Games take their speed from the interpreter, so native BASIC charges these. They are averages
   that add up to the right total; one alone means little. */
#ifndef NASCOM_COSTS_H
#define NASCOM_COSTS_H

/* Text and control. */
enum {
    COST_STATEMENT = 290,
    COST_EMPTY_STATEMENT = 90, /* more */
    COST_PAUSE = 370,          /* before a statement, apart from the wait for its key */
    COST_LINE = 100,
    COST_SPACE = 42,
    COST_SKIPPED_BYTE = 58,
    COST_LINE_NUMBER_DIGIT = 300,
    COST_LINE_EXAMINED = 170,
    COST_BLOCK_EXAMINED = 155,
};

/* Statements, apart from the names, expressions and conversions in them. */
enum {
    COST_LET = 1200,
    COST_STRING_COPY = 780,
    COST_FOR = 2850,
    COST_STEP = 860,
    COST_NEXT = 1600,
    COST_NEXT_AGAIN = 930,
    COST_IF = 1000,
    COST_THEN_LINE = 710,
    COST_GOTO = 520,
    COST_GOSUB = 740,
    COST_RETURN = 520,
    COST_ON = 1000,
    COST_ON_ENTRY_PASSED = 65,
    COST_REMARK = 300,
    COST_RESTORE = 300,
    COST_READ = 200,
    COST_READ_ITEM = 800,
    COST_READ_STRING = 950,
    COST_DATA_SOUGHT = 260,
    COST_DIM = 3450,
    COST_ARRAY_BYTE = 64,
    COST_DEF = 810,
    COST_POKE = 1100,
    COST_OUT = 1806,
    COST_AFTER_OUT = 94, /* until the break test writes port 0: a pulse that can be heard */
    COST_WAIT_POLL = 60,
    COST_SET = 3450,
    COST_DOT_ROW = 41,
    COST_SCREEN = 3350,
    COST_CLS = 590,
    COST_CLEAR = 1150,
    COST_SETTING = 750,
    COST_PRINT = 220,
    COST_PRINT_ITEM = 1150,
    COST_PRINT_NUMBER = 940,
    COST_PRINT_SEMICOLON = 90,
    COST_PRINT_COMMA = 250,
    COST_PRINT_TAB = 1100,
    COST_CHARACTER_SENT = 600,
    COST_CHARACTER_SILENCED = 90,
};

/* Operands. */
enum {
    COST_NAME = 680,
    COST_NAME_CHARACTER = 110,
    COST_NAME_DOLLAR = 80,
    COST_VALUE = 170,
    COST_ENTRY_PASSED = 135,
    COST_NEW_VARIABLE = 610,
    COST_ARRAY_BYTE_MOVED = 80,
    COST_FIRST_SUBSCRIPT = 1350,
    COST_LATER_SUBSCRIPT = 2100,
    COST_STRING_LITERAL = 890,
    COST_CHARACTER_SCANNED = 60,
    COST_NUMBER_LITERAL = 210,
    COST_LEADING_ZERO = 1050,
    COST_FIRST_DIGIT = 1300,
    COST_LATER_ZERO = 2000,
    COST_LATER_DIGIT = 3150,
    COST_SCALE_DOWN = 8350,
    COST_SCALE_UP = 1300,
    COST_SCALE_ZERO_DOWN = 500,
    COST_SCALE_ZERO_UP = 230,
};

/* Operators and functions. The costs of most functions are in their table. */
enum {
    COST_CONVERSION = 560,  /* of a number other than zero to an integer, */
    COST_BYTE_SHIFTED = 46, /* and these for the bits that it drops */
    COST_BIT_SHIFTED = 71,
    COST_BRACKETS = 1150,
    COST_NEGATE = 790,
    COST_NOT = 1150,
    COST_ADD = 1190,
    COST_ADD_NONZERO = 740, /* unless one is zero, or too small to change the other */
    COST_MULTIPLY = 1160,
    COST_MULTIPLY_NONZERO = 650,
    COST_MULTIPLIER_BYTE = 980,
    COST_DIVIDE = 1050,
    COST_DIVIDE_NONZERO = 8100,
    COST_POWER = 1150,
    COST_COMPARE = 1900,
    COST_CHARACTER_COMPARED = 95,
    COST_LOGIC = 1500,
    COST_JOIN = 1750,
    COST_CHARACTER_COPIED = 49,
    COST_FN = 2300,
    COST_POINT = 4000,
    COST_SLICE = 3400,
    COST_SLICE_LENGTH = 1100,
    COST_INT_SMALL = 400,
    COST_RND_NEXT = 4900,
    COST_RND_SEED = 550,
    COST_FORMAT_ZERO = 160,
    COST_FORMAT = 6200,
    COST_FORMAT_UP = 1550,
    COST_FORMAT_DOWN = 8700,
};

/* The mathematical functions, apart from the steps that maths.c counts one by one. */
enum {
    COST_SERIES_STEP = 550,        /* of a polynomial, without its product and sum; */
    COST_USUAL_SERIES_STEP = 5080, /* and with them, when they take no short cut */
    COST_LOG = 5300,
    COST_EXP = 2800,
    COST_SIN = 2900,
    COST_SIN_FOLDED = 1700, /* an angle outside the first quarter turn */
    COST_ATN = 900,
    COST_NEGATIVE_BASE = 2200,
};

/* Garbage collection. */
enum {
    COST_BYTE_KEPT = 85,
    COST_PASS = 570,
    COST_PASS_VARIABLE = 190,
    COST_PASS_ARRAY = 250,
    COST_PASS_DESCRIPTOR = 170,
    COST_PASS_NONEMPTY = 150,
};

/* Outside the model. */
enum {
    COST_SMALL_ROUTINE = 50,
    COST_STACK_RESET = 250,
    COST_TO_INTEGER = 850,
    COST_FROM_INTEGER = 610,
    COST_ARRAY_BYTE_ON_TAPE = 250,
    COST_KEY_EDITED = 250,
    COST_ROW_COPIED = 3600,
    COST_BYTE_RELINKED = 23,
    COST_FIND_DOT = 800,
    COST_CHANGE_DOT = 90,
    COST_CHARACTER_TOKENISED = 170,
    COST_KEYWORD_TRIED = 126,  /* by the tokeniser */
    COST_KEYWORD_PASSED = 116, /* by LIST */
    COST_PROGRAM_BYTE_MOVED = 75,
    COST_MEMORY_TEST_BYTE = 72,
    COST_TAPE_PAUSE = 3700000,
    COST_SERIAL_POLL = 40,
};

#endif
