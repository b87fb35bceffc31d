/* string_entries.c: the entry points that work on strings. */
#include "firmware/basic/memory/string_space.h"
#include "firmware/basic/memory/text.h"
#include "firmware/basic/rom/steps.h"

/* ---- Using the string that is the result ---- */

void nascom_step_release_string(nascom_t *machine) {
    machine->cpu.hl = read_word(machine, RESULT);
    release_string(machine, machine->cpu.hl);
    spend_and_return(machine, 4 * COST_SMALL_ROUTINE);
}

void nascom_step_take_string(nascom_t *machine) {
    if (has_type(machine, true)) {
        nascom_step_release_string(machine);
    }
}

void nascom_step_string_length(nascom_t *machine) {
    if (has_type(machine, true)) {
        nascom_step_release_string(machine);
        write_byte(machine, RESULT_IS_STRING, 0);
        set_a_and_flags(&machine->cpu, string_at(machine, machine->cpu.hl).length);
    }
}

/* The end of LET. The variable is at HL, and a word for HL to return with is on the stack. */
void nascom_step_assign_string(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (succeeds(machine, nascom_assign_string(machine, cpu->hl, read_word(machine, RESULT)))) {
        cpu->hl = pop_word(machine);
        spend_and_return(machine, COST_LET / 2);
    }
}

/* ---- String space ---- */

/* Puts the address of that many new bytes in DE. */
static bool take_space(nascom_t *machine, uint8_t length) {
    string_t string = {length, 0};
    bool is_taken = succeeds(machine, allocate_string(machine, &string));
    if (is_taken) {
        machine->cpu.de = string.text;
    }
    return is_taken;
}

void nascom_step_take_string_space(nascom_t *machine) {
    if (take_space(machine, machine->cpu.a)) {
        spend_and_return(machine, 4 * COST_SMALL_ROUTINE);
    }
}

void nascom_step_allocate_string(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (take_space(machine, cpu->a)) {
        write_descriptor(machine, NEW_STRING, (string_t){cpu->a, cpu->de});
        cpu->hl = NEW_STRING;
        spend_and_return(machine, 6 * COST_SMALL_ROUTINE);
    }
}

/* The descriptor is at HL. It is read again once there is room, since the text may have moved. */
void nascom_step_copy_string(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint8_t length = string_at(machine, cpu->hl).length;
    if (take_space(machine, length)) {
        copy_text(machine, cpu->de, string_at(machine, cpu->hl).text, length);
        write_descriptor(machine, NEW_STRING, (string_t){length, cpu->de});
        cpu->de = NEW_STRING;
        spend_and_return(machine, COST_STRING_COPY + COST_CHARACTER_COPIED * length);
    }
}

void nascom_step_collect_garbage(nascom_t *machine) {
    nascom_collect_garbage(machine);
    return_to_caller(machine);
}

/* ---- Making text the result, without copying it ---- */

/* The text is after HL, and ends at a zero or at the character in B or in D. */
void nascom_step_read_delimited(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint16_t text = cpu->hl + 1;
    uint16_t before_b = skip_to(machine, text, high(cpu->bc)) - text;
    uint16_t before_d = skip_to(machine, text, high(cpu->de)) - text;
    uint16_t length = before_b < before_d ? before_b : before_d;
    uint16_t descriptor;
    if (!succeeds(machine, push_temporary(machine, (string_t){length, text}, &descriptor))) {
        return;
    }
    set_string_result(machine, descriptor);
    cpu->hl = text + length;
    cpu->a = read_byte(machine, cpu->hl);
    if (cpu->a == '"' || cpu->a == 0) {
        nascom_point_at(machine, cpu->hl + (cpu->a == '"'));
    }
    spend_and_return(machine, COST_STRING_LITERAL + COST_CHARACTER_SCANNED * low(length));
}

/* HL is at the opening quote. */
void nascom_step_read_quoted(nascom_t *machine) {
    set_high(&machine->cpu.bc, '"');
    set_high(&machine->cpu.de, '"');
    nascom_step_read_delimited(machine);
}

void nascom_step_read_text(nascom_t *machine) {
    machine->cpu.hl--;
    nascom_step_read_quoted(machine);
}
