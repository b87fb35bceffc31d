#include "firmware/basic/engine/suspension.h"

#include "firmware/basic/compiler/compiler.h"
#include "firmware/basic/engine/engine.h"
#include "firmware/basic/memory/string_space.h"

enum {
    RETURNS_TO_Z80 = 0x80,
    TYPE_SHIFT = 6,
    FIXED_BYTES = 2 + 2 + 1 + 2, /* all of the layout but the frames and the unused bytes */
    FRAME_BYTES = 3,             /* apart from its value */
};

_Static_assert(FRAME_KIND_COUNT <= 1 << TYPE_SHIFT, "a frame's kind and type share a byte");

static const uint8_t value_bytes[] = {
    [VALUE_NUMBER] = PACKED_SIZE, [VALUE_STRING] = 2, [VALUE_WORD] = 2};

static void push_byte(nascom_t *machine, uint8_t byte) {
    write_byte(machine, --machine->cpu.sp, byte);
}

static uint8_t pop_byte(nascom_t *machine) {
    return read_byte(machine, machine->cpu.sp++);
}

void nascom_publish_parameter(nascom_t *machine, uint16_t name, double value) {
    write_word(machine, PARAMETER_NAME, name);
    if (name != 0) {
        write_number(machine, PARAMETER_VALUE, value);
    }
}

static uint16_t return_address_for(uint16_t routine) {
    switch (routine) {
    case USR_VECTOR:
        return ROM_USR_RETURN;
    case ROM_EVALUATE_INNER:
        return ROM_RESUME_AT_HL;
    default:
        return ROM_RESUME;
    }
}

bool nascom_suspend(nascom_t *machine, const instruction_t *instruction, uint16_t routine) {
    const place_t *place = instruction->resume;
    /* An inner evaluation adds its own first frame to the depth. */
    int unused =
        -FIXED_BYTES - (routine == ROM_EVALUATE_INNER ? nascom_frame_depths[FRAME_EVALUATED] : 0);
    for (unsigned i = 0; i < place->frame_count; i++) {
        unused += nascom_frame_depths[place->frames[i].kind] - FRAME_BYTES -
                  value_bytes[place->frames[i].type];
    }
    unused = unused > 0 ? unused : 0;
    machine->cpu.sp -= unused;
    push_word(machine, unused);

    for (unsigned i = 0; i < place->frame_count; i++) {
        const saved_frame_t *frame = &place->frames[i];
        if (frame->type == VALUE_NUMBER) {
            machine->cpu.sp -= PACKED_SIZE;
            write_number(machine, machine->cpu.sp, frame->cell->number);
        } else if (frame->type != VALUE_NONE) {
            push_word(machine, frame->cell->word);
        }
        push_word(machine, frame->detail);
        push_byte(machine, frame->kind | frame->type << TYPE_SHIFT);
    }
    const saved_frame_t *top = &place->frames[place->frame_count - 1];
    nascom_publish_parameter(machine, top->kind == FRAME_PARAMETER ? top->detail : 0,
                             top->cell->number);
    push_byte(machine, place->frame_count | (cache_of(machine)->is_called ? RETURNS_TO_Z80 : 0));
    push_word(machine, place->text);
    machine->cpu.hl = place->text;
    call_then(machine, routine, return_address_for(routine));
    return false;
}

/* The stack is the guest's, so nothing on it is trusted. */
static bool pop_frames(nascom_t *machine, saved_frame_t *frames, unsigned count) {
    for (unsigned i = count; i-- > 0;) {
        uint8_t tag = pop_byte(machine);
        saved_frame_t *frame = &frames[i];
        *frame =
            (saved_frame_t){tag % (1 << TYPE_SHIFT), tag >> TYPE_SHIFT, pop_word(machine), NULL};
        uint16_t word = read_word(machine, machine->cpu.sp);
        cache_of(machine)->resumed[i] = (cell_t){
            frame->type == VALUE_NUMBER ? read_number(machine, machine->cpu.sp) : (int16_t)word,
            word};
        machine->cpu.sp += value_bytes[frame->type];
        if (frame->kind >= FRAME_KIND_COUNT) {
            return false;
        }
    }
    uint16_t unused = pop_word(machine);
    machine->cpu.sp += unused;
    return count > 0;
}

void nascom_step_resume(nascom_t *machine) {
    saved_frame_t frames[MOST_FRAMES];
    uint16_t text = pop_word(machine);
    uint8_t header = pop_byte(machine);
    place_t place = {.text = text, .frame_count = header & ~RETURNS_TO_Z80, .frames = frames};
    if (!pop_frames(machine, frames, place.frame_count)) {
        raise_error(machine, ERROR_SN);
        return;
    }
    nascom_publish_parameter(machine, 0, 0); /* the frames have it, and the FN may now end */
    nascom_execute_with_result(machine, place, header & RETURNS_TO_Z80);
}

void nascom_step_resume_at_hl(nascom_t *machine) {
    write_word(machine, machine->cpu.sp, machine->cpu.hl);
    nascom_step_resume(machine);
}

void nascom_step_usr_return(nascom_t *machine) {
    if (read_byte(machine, RESULT_IS_STRING) != 0) {
        raise_error(machine, ERROR_TM);
    } else {
        nascom_step_resume(machine);
    }
}

void nascom_step_return_string(nascom_t *machine) {
    uint16_t descriptor;
    pop_word(machine);
    if (succeeds(machine, push_temporary(machine, string_at(machine, NEW_STRING), &descriptor))) {
        set_string_result(machine, descriptor);
        nascom_step_resume(machine);
    }
}
