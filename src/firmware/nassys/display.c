/* display.c: CRT, the screen editor.

   It knows nothing of columns: any zero byte is margin. It works in HL and DE, because programs see
   what the original left there. */
#include "firmware/common/screen.h"
#include "firmware/nassys/monitor.h"
#include "firmware/nassys/steps.h"

enum {
    CHARACTER_T_STATES = 387,
    VERSION_1_CHARACTER_T_STATES = 661,
    LINE_START_T_STATES = 32,
};

/* The start of a line comes from CPOS, which a program may replace. So CRT stops whenever it needs
   the start of the line that HL is in, and says what is then to be done with it. */
typedef enum {
    NOTHING,
    THEN_MOVE_THERE,
    THEN_NEXT_LINE,
    THEN_NEXT_LINE_UNLESS_THERE,
    THEN_ERASE_LINE,
} remainder_t;

static uint16_t line_start(uint16_t address) {
    return (address & ~(ROW - 1)) + LEFT_MARGIN;
}

void nascom_sys_line_start(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    cpu->hl = line_start(cpu->hl);
    cpu->a = low(cpu->hl);
    cpu->f = sign_and_zero(cpu->a);
    return_after(machine, LINE_START_T_STATES);
}

static remainder_t scroll(nascom_t *machine) {
    nascom_scroll_screen(machine);
    machine->cpu.hl = BOTTOM_LINE;
    machine->cpu.de = SCROLLING_END - ROW;
    machine->cpu.bc = 0;
    write_word(machine, CURSOR, BOTTOM_LINE);
    nascom_charge(machine, 19907);
    return NOTHING;
}

static remainder_t clear_screen(nascom_t *machine) {
    nascom_erase_screen(machine);
    machine->cpu.hl = FIRST_LINE;
    machine->cpu.de = SCREEN_END;
    machine->cpu.bc = 0;
    nascom_charge(machine, 21829);
    return THEN_MOVE_THERE;
}

/* Moves the cursor to HL if that is in the scrolling area, and returns whether it is. */
static bool try_move(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    cpu->de = FIRST_LINE;
    if (cpu->hl < FIRST_LINE) {
        return false;
    }
    nascom_charge(machine, 63);
    cpu->de = SCROLLING_END;
    if (cpu->hl >= SCROLLING_END) {
        return false;
    }
    write_word(machine, CURSOR, cpu->hl);
    return true;
}

static remainder_t move_right(nascom_t *machine, unsigned t_states) {
    nascom_z80_t *cpu = &machine->cpu;
    nascom_charge(machine, t_states);
    cpu->hl = skip_margin(machine, cpu->hl, +1);
    cpu->de = TITLE_LINE;
    if (cpu->hl == TITLE_LINE) {
        nascom_charge(machine, 322);
        return THEN_NEXT_LINE;
    }
    write_word(machine, CURSOR, cpu->hl);
    return NOTHING;
}

static void delete_character(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    for (; read_byte(machine, cpu->hl + 1) != 0; cpu->hl++) {
        write_byte(machine, cpu->hl, read_byte(machine, cpu->hl + 1));
        nascom_charge(machine, 60);
    }
    write_byte(machine, cpu->hl, ' ');
}

static void insert_space(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint8_t carried = ' ';
    for (; read_byte(machine, cpu->hl) != 0; cpu->hl++) {
        uint8_t displaced = read_byte(machine, cpu->hl);
        write_byte(machine, cpu->hl, carried);
        carried = displaced;
        nascom_charge(machine, 47);
    }
    set_high(&cpu->bc, carried);
}

static remainder_t charged(nascom_t *machine, unsigned t_states, remainder_t remainder) {
    nascom_charge(machine, t_states);
    return remainder;
}

static remainder_t begin(nascom_t *machine, uint8_t code) {
    nascom_z80_t *cpu = &machine->cpu;
    if (code == 0 || code == LINE_FEED) {
        return charged(machine, code == 0 ? 15 : 59, NOTHING);
    }
    cpu->hl = read_word(machine, CURSOR);
    switch (code) {
    case BACKSPACE:
        cpu->hl = skip_margin(machine, cpu->hl, -1);
        write_byte(machine, cpu->hl, ' ');
        try_move(machine);
        return charged(machine, 504, NOTHING);
    case CURSOR_LEFT:
        cpu->hl = skip_margin(machine, cpu->hl, -1);
        try_move(machine);
        return charged(machine, 523, NOTHING);
    case CURSOR_RIGHT:
        return move_right(machine, CHARACTER_T_STATES - 2);
    case CURSOR_UP:
        cpu->hl -= ROW;
        try_move(machine);
        return charged(machine, 555, NOTHING);
    case CURSOR_DOWN:
        cpu->hl += ROW;
        return charged(machine, try_move(machine) ? 586 : 568, NOTHING);
    case DELETE_CHARACTER:
        delete_character(machine);
        return charged(machine, 292, NOTHING);
    case INSERT_SPACE:
        insert_space(machine);
        return charged(machine, 289, NOTHING);
    case CLEAR_SCREEN:
        return clear_screen(machine);
    case ENTER:
        return charged(machine, 527, THEN_NEXT_LINE);
    case CURSOR_HOME:
        return charged(machine, 157, THEN_MOVE_THERE);
    case FRESH_LINE:
        return charged(machine, 262, THEN_NEXT_LINE_UNLESS_THERE);
    case ESCAPE:
        return charged(machine, 1572, THEN_ERASE_LINE);
    default:
        write_byte(machine, cpu->hl, code);
        return move_right(machine, is_version_1(machine) ? VERSION_1_CHARACTER_T_STATES
                                                         : CHARACTER_T_STATES);
    }
}

/* HL is now the start of the line. */
static remainder_t go_on(nascom_t *machine, remainder_t remainder) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (remainder) {
    case THEN_NEXT_LINE:
        cpu->hl += ROW;
        return try_move(machine) ? NOTHING : scroll(machine);
    case THEN_NEXT_LINE_UNLESS_THERE:
        cpu->de = read_word(machine, CURSOR);
        return cpu->hl == cpu->de ? NOTHING : charged(machine, 344, THEN_NEXT_LINE);
    case THEN_ERASE_LINE:
        nascom_erase_line(machine, cpu->hl);
        set_high(&cpu->bc, 0);
        return THEN_MOVE_THERE;
    default:
        write_word(machine, CURSOR, cpu->hl);
        return NOTHING;
    }
}

static void finish_directly(nascom_t *machine, remainder_t remainder) {
    while (remainder != NOTHING) {
        nascom_charge(machine, TABLE_CALL_T_STATES + LINE_START_T_STATES);
        machine->cpu.hl = line_start(machine->cpu.hl);
        remainder = go_on(machine, remainder);
    }
}

void nascom_sys_display(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    remainder_t remainder;
    if (cpu->pc == AT_CRT) {
        set_a_and_flags(cpu, cpu->a);
        remainder = begin(machine, cpu->a);
    } else if (cpu->pc != DISPLAY_LINE_FOUND) { /* PolyDos's ROM comes in here, having pushed AF */
        uint8_t code = cpu->a;
        pop_af(machine);
        remainder = cpu->pc == AT_CRT_SAVED ? begin(machine, code) : move_right(machine, 100);
    } else {
        uint16_t saved = pop_word(machine);
        set_a_and_flags(cpu, high(saved));
        remainder = go_on(machine, low(saved));
    }
    if (remainder == NOTHING || routine_address(machine, CPOS) == AT_CPOS) {
        finish_directly(machine, remainder);
        return_to_caller(machine);
    } else {
        push_word(machine, (uint16_t)(cpu->a << 8 | remainder));
        use_then(machine, CPOS, DISPLAY_LINE_FOUND);
    }
}

/* ---- Straight to the screen ---- */

static NEVER_INLINE void display_keeping_registers(nascom_t *machine, uint8_t code) {
    nascom_z80_t *cpu = &machine->cpu;
    uint16_t bc = cpu->bc, de = cpu->de, hl = cpu->hl;
    finish_directly(machine, begin(machine, code));
    cpu->bc = bc;
    cpu->de = de;
    cpu->hl = hl;
}

/* A breakpoint on either routine has to be met on the way. Only NAS-SYS 3 has a probe on one of
   them: under NASBUG, the two pointers are in the user's memory and may hold anything. */
static ALWAYS_INLINE bool leads_to_screen(const nascom_t *machine) {
    uint8_t marks = machine->bus.marks[AT_ROUT] | machine->bus.marks[AT_CRT];
    return read_word(machine, OUTPUT_TABLE) == NORMAL_OUTPUT &&
           read_word(machine, STAB) == ROUTINE_TABLE &&
           (marks & (MARK_NATIVE | MARK_PROBE | MARK_BREAKPOINT)) == (MARK_NATIVE | MARK_PROBE);
}

static ALWAYS_INLINE bool output_directly(nascom_t *machine, uint8_t code, unsigned t_states) {
    if (UNLIKELY(!leads_to_screen(machine))) {
        return false;
    }
    report_display(machine, code);
    t_states += ROUT_T_STATES + TABLE_T_STATES + TABLE_ENTRY_T_STATES;
    uint16_t cursor = read_word(machine, CURSOR);
    bool is_mid_line =
        cursor >= FIRST_LINE && cursor < SCROLLING_END && read_byte(machine, cursor + 1) != 0;
    if (LIKELY(code >= ' ' && is_mid_line)) {
        write_byte(machine, cursor, code);
        write_word(machine, CURSOR, cursor + 1);
        nascom_charge(machine, t_states + CHARACTER_T_STATES);
    } else {
        nascom_charge(machine, t_states);
        display_keeping_registers(machine, code);
    }
    return true;
}

bool nascom_sys_output_directly(nascom_t *machine, uint8_t code) {
    return output_directly(machine, code, 0);
}

bool nascom_monitor_print_directly(nascom_t *machine, uint8_t code) {
    return output_directly(machine, code, RESTART_T_STATES);
}

bool nascom_monitor_prints_directly(const nascom_t *machine) {
    return leads_to_screen(machine);
}
