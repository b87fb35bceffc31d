/* services.c: the restarts, the delays and the latch. */
#include "firmware/nasbug/steps.h"

/* RST 10 and RST 18, which are followed by a byte. */
void nascom_bug_call(nascom_t *machine) {
    bool is_relative = machine->cpu.pc == AT_RCAL;
    uint16_t after = pop_word(machine) + 1;
    uint8_t operand = read_byte(machine, after - 1);
    nascom_charge(machine, is_relative ? 199 : 204);
    call_then(machine, is_relative ? after + (int8_t)operand : user_jump(operand), after);
}

/* RST 30 and the NMI lead to jumps in the workspace. */
void nascom_bug_follow_jump(nascom_t *machine) {
    jump_after(machine, 10, machine->cpu.pc == AT_ROUT ? DISPLAY_HOOK : NMI_JUMP);
}

void nascom_bug_delay(nascom_t *machine) {
    if (machine->cpu.pc == AT_KDEL) {
        set_a_and_flags(&machine->cpu, 0);
        jump_after(machine, 25, AT_RDEL);
    } else {
        nascom_delay(machine, 58, 42);
    }
}

void nascom_bug_flip_latch(nascom_t *machine) {
    bool is_led = machine->cpu.pc == AT_MOTFLP;
    nascom_charge(machine, is_led ? 46 : 39);
    nascom_flip_latch(machine, is_led ? LATCH_TAPE_LED : machine->cpu.a);
    return_after(machine, 27);
}

void nascom_bug_pulse_latch(nascom_t *machine) {
    uint8_t mask = machine->cpu.a;
    nascom_charge(machine, 67);
    nascom_flip_latch(machine, mask);
    machine->cpu.a = mask;
    jump_after(machine, 49, AT_FLIP_BITS);
}
