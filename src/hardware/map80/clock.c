/* clock.c: an MSM5832 clock chip, which is read a decimal digit at a time. The host has the time.
 */
#include "hardware/map80/cards.h"
#include "machine/machine.h"

enum {
    PORT_CLOCK_CONTROL = 0xD0,
    PORT_CLOCK_DIGIT = 0xD1,

    CONTROL_NUMBER = 0x0F,
    CONTROL_READ = 0x10,
    CONTROL_HOLD = 0x40, /* stops the digits, so that they all belong to one moment */
};

/* Where each number's units are. Its tens come next. */
enum {
    SECOND = 0,
    MINUTE = 2,
    HOUR = 4,
    WEEKDAY = 6,
    DAY = 7,
    MONTH = 9,
    YEAR = 11,
    DIGITS = 16,

    IS_24_HOUR = 8, /* in the tens of hours */
};

typedef struct {
    uint8_t control;
    uint8_t digits[DIGITS];
} clock_chip_t;

static void set_number(uint8_t *digits, unsigned number) {
    digits[0] = number % 10;
    digits[1] = number / 10 % 10;
}

static void follow_host(const nascom_t *machine, clock_chip_t *chip) {
    nascom_time_t time = {.year = 1985,
                          .month = 1,
                          .day = 1,
                          .weekday = 2, //
                          .hour = 12,
                          .minute = 34,
                          .second = 56};
    if (machine->wall_clock.read != NULL) {
        machine->wall_clock.read(machine->wall_clock.context, &time);
    }
    set_number(chip->digits + SECOND, time.second);
    set_number(chip->digits + MINUTE, time.minute);
    set_number(chip->digits + HOUR, time.hour);
    chip->digits[HOUR + 1] |= IS_24_HOUR;
    chip->digits[WEEKDAY] = (unsigned)time.weekday % 7;
    set_number(chip->digits + DAY, time.day);
    set_number(chip->digits + MONTH, time.month);
    set_number(chip->digits + YEAR, time.year);
}

static uint8_t read_port(nascom_t *machine, void *state, uint8_t port) {
    clock_chip_t *chip = state;
    if (port != PORT_CLOCK_DIGIT || !(chip->control & CONTROL_READ)) {
        return NO_DEVICE;
    }
    if (!(chip->control & CONTROL_HOLD)) {
        follow_host(machine, chip);
    }
    return chip->digits[chip->control & CONTROL_NUMBER];
}

/* The chip cannot be set. */
static void write_port(nascom_t *machine, void *state, uint8_t port, uint8_t value) {
    clock_chip_t *chip = state;
    if (port != PORT_CLOCK_CONTROL) {
        return;
    }
    if (value & ~chip->control & CONTROL_HOLD) {
        follow_host(machine, chip);
    }
    chip->control = value;
}

static void reset(nascom_t *machine, void *state) {
    (void)machine;
    ((clock_chip_t *)state)->control = 0;
}

static void code_state(nascom_codec_t *codec, nascom_t *machine, void *state) {
    (void)machine;
    clock_chip_t *chip = state;
    CODE(codec, chip->control);
    nascom_code_packed(codec, chip->digits, DIGITS);
}

void nascom_attach_clock(nascom_t *machine, nascom_time_source_t *read, void *context) {
    machine->wall_clock.read = read;
    machine->wall_clock.context = context;
}

const nascom_part_t nascom_clock_part = {
    .name = "clock",
    .state_size = sizeof(clock_chip_t),
    .code_state = code_state,
    .reset = reset,
    .ports = {{PORT_CLOCK_CONTROL, 2}},
    .read_port = read_port,
    .write_port = write_port,
};
