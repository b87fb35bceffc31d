#include "hardware/floppy/floppy.h"

enum {
    MOTOR_TIME = 40000000, /* 10 s */
    TURN_TIME = 800000,
    INDEX_TIME = 16000,
    LUCAS_UNREAD_BITS = 0xA0,
};

floppy_t *nascom_floppy_of(const nascom_t *machine) {
    return nascom_part_state(machine, &nascom_floppy_part);
}

void nascom_set_floppy_card(nascom_t *machine, floppy_card_t card) {
    nascom_floppy_of(machine)->card = card;
}

static drive_t *selected_drive(floppy_t *floppy) {
    for (int i = 0; i < NASCOM_DRIVES; i++) {
        if (floppy->latch >> i & 1) {
            return &floppy->drives[i];
        }
    }
    return NULL;
}

/* Brings the controller up to date, and returns what it is given now. */
static controller_inputs_t catch_up(const nascom_t *machine, floppy_t *floppy) {
    const floppy_card_t *card = &floppy->card;
    drive_t *drive = selected_drive(floppy);
    bool has_disk = drive != NULL && drive->status.has_disk;
    controller_inputs_t inputs = {
        .now = machine->cpu.clock,
        .drive = drive,
        .is_ready =
            machine->cpu.clock < floppy->motors_stop && (has_disk || !card->needs_disk_to_be_ready),
        .is_at_index = card->shows_index && has_disk && machine->cpu.clock % TURN_TIME < INDEX_TIME,
        .is_single_density =
            floppy->latch & (card->is_lucas ? LUCAS_SINGLE_DENSITY : GEMINI_SINGLE_DENSITY),
        .selects_side = !card->is_lucas,
        .side = (floppy->latch & LUCAS_SIDE_1) != 0,
    };
    nascom_controller_catch_up(&floppy->controller, &inputs);
    return inputs;
}

static uint8_t read_port(nascom_t *machine, void *state, uint8_t port) {
    floppy_t *floppy = state;
    controller_t *controller = &floppy->controller;
    const controller_inputs_t inputs = catch_up(machine, floppy);
    if (port < PORT_DRIVE_LATCH) {
        return nascom_controller_read(controller, &inputs, port - PORT_CONTROLLER);
    }
    if (port == (floppy->card.is_lucas ? PORT_LUCAS_REQUESTS : PORT_DRIVE_LATCH)) {
        return (controller->interrupts ? REQUEST_INTERRUPT : 0) |
               (inputs.is_ready ? 0 : REQUEST_NOT_READY) |
               (controller->phase == PHASE_TRANSFERRING ? REQUEST_DATA : 0);
    }
    return floppy->card.is_lucas ? floppy->latch | LUCAS_UNREAD_BITS : NO_DEVICE;
}

static void write_port(nascom_t *machine, void *state, uint8_t port, uint8_t value) {
    floppy_t *floppy = state;
    const controller_inputs_t inputs = catch_up(machine, floppy);
    if (port < PORT_DRIVE_LATCH) {
        nascom_controller_write(&floppy->controller, &inputs, port - PORT_CONTROLLER, value);
    } else if (port == PORT_DRIVE_LATCH) {
        bool runs_motors = !floppy->card.is_lucas || (value & LUCAS_MOTOR);
        floppy->latch = value;
        floppy->motors_stop = runs_motors ? machine->cpu.clock + MOTOR_TIME : 0;
    }
    catch_up(machine, floppy); /* a search begins now, and not when the program next looks */
}

static void reset(nascom_t *machine, void *state) {
    (void)machine;
    floppy_t *floppy = state;
    floppy->latch = 0;
    floppy->motors_stop = 0;
    floppy->controller = (controller_t){0};
}

static void switch_on(nascom_t *machine, void *state) {
    (void)machine;
    for (int i = 0; i < NASCOM_DRIVES; i++) {
        ((floppy_t *)state)->drives[i].cylinder = 0;
    }
}

static void code_state(nascom_codec_t *codec, nascom_t *machine, void *state) {
    (void)machine;
    floppy_t *floppy = state;
    CODE(codec, floppy->latch);
    CODE(codec, floppy->motors_stop);
    nascom_code_controller(codec, &floppy->controller);
    for (int i = 0; i < NASCOM_DRIVES; i++) {
        nascom_code_drive(codec, &floppy->drives[i]);
    }
}

static void release(void *state) {
    for (int i = 0; i < NASCOM_DRIVES; i++) {
        nascom_empty_drive(&((floppy_t *)state)->drives[i]);
    }
}

const nascom_part_t nascom_floppy_part = {
    .name = "floppy",
    .state_size = sizeof(floppy_t),
    .code_state = code_state,
    .release = release,
    .switch_on = switch_on,
    .reset = reset,
    .ports = {{PORT_CONTROLLER, PORT_LUCAS_REQUESTS + 1 - PORT_CONTROLLER}},
    .read_port = read_port,
    .write_port = write_port,
};
