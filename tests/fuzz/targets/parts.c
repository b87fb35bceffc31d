/* parts.c: a program that misuses a monitor, a disk system or a card. The first byte chooses the
   part. Each four bytes after it become a few instructions, such as a write to a port or a call
   into a ROM, because random code would seldom reach either. */
#include "fuzz.h"

#include <stdlib.h>

enum {
    RECORD_SIZE = 4,
    MOST_RECORDS = 200,
    PROGRAM = 0x4000,
    T_STATES_ALLOWED = 1400000,
    LARGEST_IMAGE = 2 << 20,
};

typedef struct {
    nascom_t *machine;
    uint16_t address;
} assembler_t;

static void emit(assembler_t *out, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        nascom_poke(out->machine, out->address++, bytes[i]);
    }
}

#define EMIT(out, ...) emit(out, (uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__}))

static void assemble(assembler_t *out, const uint8_t record[RECORD_SIZE]) {
    uint8_t a = record[1], b = record[2], c = record[3];
    switch (record[0] % 8) {
    case 0: /* LD A,b / OUT (a),A */
        EMIT(out, 0x3E, b, 0xD3, a);
        break;
    case 1: /* LD BC,ba / LD HL,c00 / OTIR */
        EMIT(out, 0x01, a, b, 0x21, 0x00, c, 0xED, 0xB3);
        break;
    case 2: /* LD BC,ba / LD HL,6000 / INIR */
        EMIT(out, 0x01, a, b, 0x21, 0x00, 0x60, 0xED, 0xB2);
        break;
    case 3: /* LD BC, DE or HL,ba */
        EMIT(out, 0x01 | c % 3 << 4, a, b);
        break;
    case 4: /* LD A,c / LD (ba),A */
        EMIT(out, 0x3E, c, 0x32, a, b);
        break;
    case 5: /* LD A,c / CALL ba */
        EMIT(out, 0x3E, c, 0xCD, a, b);
        break;
    case 6: /* LD A,b / SCAL a */
        EMIT(out, 0x3E, b, 0xDF, a);
        break;
    default: /* LD B,a / DJNZ $ */
        EMIT(out, 0x06, a, 0x10, 0xFE);
    }
}

static const char *choose_part(unsigned choice) {
    size_t count = 1;
    while (nascom_part_name(count, NULL) != NULL) {
        count++;
    }
    return nascom_part_name(choice % count, NULL);
}

static void look_at_everything(const nascom_t *machine) {
    static uint8_t dots[NASCOM_MOST_DOTS];
    static nascom_text_t text;
    nascom_draw_display(machine, NASCOM_DISPLAY_SHOWN, dots);
    nascom_read_text(machine, &text);
    nascom_bytes_t image = {0};
    if (nascom_drive(machine, 0) != NULL) {
        nascom_disk_image(machine, 0, &image, NULL, NULL);
    }
    require(image.size <= LARGEST_IMAGE, "a disk cannot grow without limit");
    nascom_free_bytes(&image);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0) {
        return 0;
    }
    const char *part = choose_part(data[0]);
    nascom_t *machine = fresh_machine(0);
    require(nascom_fit(machine, part, NULL), "a part can be fitted");
    nascom_bytes_t disk = {0};
    if (nascom_make_disk(part, &disk, NULL)) {
        nascom_insert_disk(machine, 0, "empty", disk.data, disk.size, NULL);
    }
    nascom_free_bytes(&disk);
    nascom_run(machine, T_STATES_ALLOWED / 10, NASCOM_STOP_KEY_WAIT);

    assembler_t out = {machine, PROGRAM};
    for (size_t at = 1; at + RECORD_SIZE <= size && at / RECORD_SIZE < MOST_RECORDS;
         at += RECORD_SIZE) {
        assemble(&out, data + at);
    }
    EMIT(&out, 0xDF, 0x5B); /* SCAL MRET */
    nascom_set_registers(machine, &(nascom_registers_t){.pc = PROGRAM, .sp = PROGRAM});
    nascom_queue_keys(machine, data + size / 2, size - size / 2);
    run_and_inspect(machine, T_STATES_ALLOWED);
    look_at_everything(machine);
    return 0;
}
