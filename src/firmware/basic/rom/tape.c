/* tape.c: CSAVE and CLOAD, of programs and of arrays.

   The monitor writes and reads a program's blocks. The markers before them, and arrays, go straight
   through the UART. The LED is only ever flipped, so a command that fails leaves it on. */
#include "firmware/basic/memory/string_space.h"
#include "firmware/basic/memory/variables.h"
#include "firmware/basic/rom/steps.h"

enum {
    PROGRAM_MARKER = 0xD3,
    PROGRAM_MARKERS = 3,
    ARRAY_MARKER = 0xD2,
    ARRAY_MARKERS = 4,
    UART_HAS_BYTE = 0x80,
    UART_CAN_SEND = 0x40,
    /* Kept in B: what CLOAD is to do. */
    ONLY_VERIFIES = 1,
    WANTS_NAME = 2,
};

#define SEND(byte) WITH_A(byte), ROM_SEND

/* ---- The UART ---- */

static bool uart_is_ready(nascom_t *machine, uint8_t bit) {
    spend(machine, COST_SERIAL_POLL);
    settle_time(machine);
    return (nascom_port_read(machine, PORT_UART_STATUS) & bit) != 0;
}

/* Until it is ready, PC stays here. */
void nascom_step_receive(nascom_t *machine) {
    if (uart_is_ready(machine, UART_HAS_BYTE)) {
        machine->cpu.a = nascom_port_read(machine, PORT_UART_DATA);
        return_to_caller(machine);
    }
}

void nascom_step_send(nascom_t *machine) {
    if (uart_is_ready(machine, UART_CAN_SEND)) {
        nascom_port_write(machine, PORT_UART_DATA, machine->cpu.a);
        return_to_caller(machine);
    }
}

void nascom_step_send_twice(nascom_t *machine) {
    IN_TURN(machine, ROM_SEND, ROM_SEND);
}

void nascom_step_flip_led(nascom_t *machine) {
    IN_TURN(machine, CALL_EITHER_MONITOR(machine, CALL_MFLP, NASBUG_FLIP_LED));
}

void nascom_step_start_tape(nascom_t *machine) {
    IN_TURN(machine, ROM_FLIP_LED, WITH_A(0), ROM_TAPE_PAUSE);
}

/* One 256th of the pause that lets the tape reach its speed. */
void nascom_step_short_pause(nascom_t *machine) {
    set_a_and_flags(&machine->cpu, 0);
    spend_and_return(machine, COST_TAPE_PAUSE / 256);
}

/* In short steps, so that the host keeps its pace. A counts them. */
void nascom_step_tape_pause(nascom_t *machine) {
    spend(machine, COST_TAPE_PAUSE / 256);
    if (--machine->cpu.a == 0) {
        return_to_caller(machine);
    }
}

/* Has just received A, and wants E bytes in a row that equal D; L of them have come. */
void nascom_step_await_markers(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    cpu->hl = cpu->a == high(cpu->de) ? cpu->hl + 1 : 0;
    if (cpu->hl >= low(cpu->de)) {
        return_to_caller(machine);
    } else {
        call_then(machine, ROM_RECEIVE, ROM_AWAIT_MARKERS);
    }
}

#define AWAIT(marker, count)                                                                       \
    WITH_DE((marker) << 8 | (count)), WITH_HL(0), ROM_RECEIVE, ROM_AWAIT_MARKERS

/* ---- Programs ---- */

/* The first character of the string that has just been worked out. */
static bool take_name(nascom_t *machine, uint8_t *name) {
    if (read_byte(machine, RESULT_IS_STRING) == 0) {
        return raise_error(machine, ERROR_TM);
    }
    string_t string = release_string(machine, read_word(machine, RESULT));
    write_byte(machine, RESULT_IS_STRING, 0);
    *name = read_byte(machine, string.text);
    return string.length != 0 || raise_error(machine, ERROR_FC);
}

static bool starts_array_command(nascom_t *machine, uint16_t then);

void nascom_step_csave(nascom_t *machine) {
    if (!starts_array_command(machine, ROM_SAVE_ARRAY_HEADER)) {
        IN_TURN(machine, ROM_EVALUATE, ROM_CSAVE_NAMED);
    }
}

void nascom_step_csave_named(nascom_t *machine) {
    uint8_t name;
    if (take_name(machine, &name)) {
        IN_TURN(machine, ROM_START_TAPE, SEND(PROGRAM_MARKER), ROM_SEND_TWICE, SEND(name),
                ROM_FLIP_LED, ROM_CSAVE_PROGRAM, WITH_HL(machine->cpu.hl));
    }
}

void nascom_step_csave_program(nascom_t *machine) {
    write_word(machine, MONITOR_ARGUMENT_1, VARIABLES_START);
    write_word(machine, MONITOR_ARGUMENT_2, read_word(machine, VARIABLES_START));
    IN_TURN(machine, CALL_EITHER_MONITOR(machine, CALL_WRITE, NASBUG_WRITE));
}

void nascom_step_cload(nascom_t *machine) {
    if (!starts_array_command(machine, ROM_LOAD_ARRAY_HEADER)) {
        jump_to(machine, ROM_CLOAD_PROGRAM_ONLY);
    }
}

void nascom_step_cload_program_only(nascom_t *machine) {
    IN_TURN(machine, ROM_FLIP_LED, ROM_CLOAD_START);
}

void nascom_step_cload_start(nascom_t *machine) {
    bool verifies = read_byte(machine, machine->cpu.hl) == TOKEN_PRINT;
    nascom_point_at(machine, machine->cpu.hl + verifies);
    bool has_name = !ends_statement(machine->cpu.a);
    uint8_t mode = (verifies ? ONLY_VERIFIES : 0) | (has_name ? WANTS_NAME : 0);
    IN_TURN(machine, has_name ? ROM_EVALUATE : ROM_JUST_RETURN, WITH_BC(mode << 8),
            ROM_CLOAD_NAMED);
}

/* From here on C holds the name. */
void nascom_step_cload_named(nascom_t *machine) {
    uint8_t mode = high(machine->cpu.bc);
    uint8_t name = 0;
    if ((mode & WANTS_NAME) && !take_name(machine, &name)) {
        return;
    }
    if (!(mode & ONLY_VERIFIES)) {
        nascom_erase_program(machine);
    }
    machine->cpu.bc |= name;
    jump_to(machine, ROM_CLOAD_SEARCH);
}

void nascom_step_cload_search(nascom_t *machine) {
    IN_TURN(machine, AWAIT(PROGRAM_MARKER, PROGRAM_MARKERS), ROM_RECEIVE, ROM_CLOAD_FOUND);
}

/* The name is in A. */
void nascom_step_say_file_found(nascom_t *machine) {
    const nascom_z80_t *cpu = &machine->cpu;
    IN_TURN(machine, SAY_TEXT(TEXT_FILE), SAY(cpu->a), SAY_TEXT(TEXT_FOUND), WITH_AF(af_of(cpu)),
            WITH_BC(cpu->bc), WITH_DE(cpu->de), WITH_HL(cpu->hl));
}

void nascom_step_cload_found(nascom_t *machine) {
    uint16_t wanted = machine->cpu.bc;
    bool is_it = !(high(wanted) & WANTS_NAME) || machine->cpu.a == low(wanted);
    call_then(machine, ROM_SAY_FILE_FOUND, is_it ? ROM_CLOAD_PROGRAM : ROM_CLOAD_SEARCH);
}

/* These three are entered with the LED on, and the monitor wants it off. */
void nascom_step_write_blocks(nascom_t *machine) {
    IN_TURN(machine, ROM_FLIP_LED, CALL_EITHER_MONITOR(machine, CALL_WRITE, NASBUG_WRITE));
}

/* NAS-SYS's R and V are one routine, which looks to see which of them was asked for. */
static void name_command(nascom_t *machine, uint8_t letter) {
    if (!is_under_nasbug(machine)) {
        write_byte(machine, MONITOR_LAST_COMMAND, letter);
    }
}

void nascom_step_read_blocks(nascom_t *machine) {
    name_command(machine, 'R');
    IN_TURN(machine, ROM_FLIP_LED, CALL_EITHER_MONITOR(machine, CALL_READ, NASBUG_READ));
}

/* NASBUG has no V. */
void nascom_step_verify_blocks(nascom_t *machine) {
    name_command(machine, 'V');
    IN_TURN(machine, ROM_FLIP_LED, CALL_EITHER_MONITOR(machine, CALL_VERIFY, ROM_ERROR_FC));
}

void nascom_step_cload_program(nascom_t *machine) {
    bool verifies = high(machine->cpu.bc) & ONLY_VERIFIES;
    IN_TURN(machine, verifies ? ROM_VERIFY_BLOCKS : ROM_READ_BLOCKS,
            verifies ? ROM_JUST_RETURN : ROM_CLOAD_DONE, SAY_TEXT(TEXT_OK), ROM_RELINK);
}

void nascom_step_cload_done(nascom_t *machine) {
    machine->cpu.hl = read_word(machine, VARIABLES_START);
    jump_to(machine, ROM_CHECK_ROOM);
}

/* ---- Arrays. HL runs up to DE, and BC is the sum. ---- */

/* For machine code, which keeps its sum in the workspace. */
void nascom_step_add_to_sum(nascom_t *machine) {
    enum {
        ARRAY_SUM = 0x104A
    };
    machine->cpu.bc = machine->cpu.a;
    write_word(machine, ARRAY_SUM, read_word(machine, ARRAY_SUM) + machine->cpu.a);
    spend_and_return(machine, 2 * COST_SMALL_ROUTINE);
}

static bool starts_array_command(nascom_t *machine, uint16_t then) {
    if (read_byte(machine, machine->cpu.hl) != TOKEN_TIMES) {
        return false;
    }
    write_byte(machine, FIND_WHOLE_ARRAY, 1);
    IN_TURN(machine, ROM_NEXT_CHARACTER, ROM_FIND_VARIABLE, then);
    return true;
}

/* With BC and DE as ROM_FIND_VARIABLE gives them. Leaves the text pointer for the way back. */
static void span_elements(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    write_byte(machine, FIND_WHOLE_ARRAY, 0);
    push_word(machine, cpu->hl);
    push_word(machine, ROM_POP_HL);
    cpu->hl = elements_of(machine, cpu->bc - ARRAY_DIMENSIONS_OFFSET);
    cpu->de += cpu->bc;
    cpu->bc = 0;
}

void nascom_step_save_array_header(nascom_t *machine) {
    span_elements(machine);
    IN_TURN(machine, ROM_START_TAPE, WITH_A(ARRAY_MARKER), ROM_SEND_TWICE, ROM_SEND_TWICE,
            ROM_REQUIRE_NUMBER, ROM_SAVE_ARRAY);
}

void nascom_step_save_array(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->hl == cpu->de) {
        IN_TURN(machine, SEND(low(cpu->bc)), SEND(high(cpu->bc)), ROM_FLIP_LED);
        return;
    }
    cpu->a = read_byte(machine, cpu->hl++);
    cpu->bc += cpu->a;
    spend(machine, COST_ARRAY_BYTE_ON_TAPE);
    call_then(machine, ROM_SEND, ROM_SAVE_ARRAY);
}

void nascom_step_load_array_header(nascom_t *machine) {
    span_elements(machine);
    const nascom_z80_t *cpu = &machine->cpu;
    IN_TURN(machine, ROM_FLIP_LED, AWAIT(ARRAY_MARKER, ARRAY_MARKERS), WITH_DE(cpu->de),
            WITH_HL(cpu->hl), ROM_REQUIRE_NUMBER, ROM_RECEIVE, ROM_LOAD_ARRAY);
}

/* Has just received A: a byte of the array, or the low byte of the sum. */
void nascom_step_load_array(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->hl == cpu->de) {
        cpu->de = cpu->a;
        call_then(machine, ROM_RECEIVE, ROM_CHECK_ARRAY_SUM);
        return;
    }
    write_byte(machine, cpu->hl++, cpu->a);
    cpu->bc += cpu->a;
    spend(machine, COST_ARRAY_BYTE_ON_TAPE);
    call_then(machine, ROM_RECEIVE, ROM_LOAD_ARRAY);
}

void nascom_step_check_array_sum(nascom_t *machine) {
    const nascom_z80_t *cpu = &machine->cpu;
    if ((cpu->a << 8 | cpu->de) == cpu->bc) {
        jump_to(machine, ROM_FLIP_LED);
    } else {
        machine->cpu.sp += 6; /* the text pointer, and both ways back */
        IN_TURN(machine, ROM_FLIP_LED, SAY_TEXT(TEXT_BAD), ROM_REPORT_LINE);
    }
}
