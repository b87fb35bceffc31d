#include "firmware/vfc/bios.h"

#include "firmware/vfc/map80.h"
#include "hardware/keyboard.h"
#include "nascom/disks.h"

enum {
    OPCODE_JP = 0xC3,
    BDOS_ENTRY = 0x0005,
    /* 0000 jumps to the BIOS's second jump, and its fourth is to CONIN. */
    WARM_START_TO_CONIN = 7,

    SCANS_TO_SETTLE = 5, /* after this many, the BIOS has seen a key go down or up */
    STAND_IN = ' ',
    KEY_AT = 5,
};

nascom_bios_t *nascom_bios_of(const nascom_t *machine) {
    return nascom_part_state(machine, &nascom_map80_part);
}

/* ---- Which keys give which codes ---- */

static nascom_chord_t chord_for(const nascom_t *machine, uint8_t code) {
    (void)machine;
    static const nascom_key_legend_t alone = {
        "\b\r-~~\t~", "hb5fxt\x1E", "jn6dzy\x1C", "km7esu\x1F",
        "l,8wai\x1D", ";.93qo~",    ":/021p[",    "gv4c r]",
    };
    static const nascom_key_legend_t shifted = {
        "~\x1B=~~@~", "HB%FXT~", "JN&DZY~", "KM'ESU~", "L<(WAI~", "+>)#QO~", "*?^\"!P\\", "GV$C~R_",
    };
    if (code == 0) {
        return (nascom_chord_t){KEY_AT, HOLD_CTRL | HOLD_SHIFT};
    }
    if (nascom_key_with(alone, code) >= 0) {
        return (nascom_chord_t){nascom_key_with(alone, code), 0};
    }
    if (code < ' ' && nascom_key_with(shifted, code) < 0) {
        return (nascom_chord_t){nascom_key_with(alone, code - 1 + 'a'), HOLD_CTRL};
    }
    return (nascom_chord_t){nascom_key_with(shifted, code), HOLD_SHIFT};
}

/* ---- Typing ---- */

/* No key gives a brace, among others. A stand-in is pressed, and CONIN's answer changed. */
static void press(nascom_t *machine, nascom_bios_t *bios, uint8_t code) {
    bios->stood_for = chord_for(machine, code).key < 0 ? code : 0;
    nascom_chord_t chord = chord_for(machine, bios->stood_for != 0 ? STAND_IN : code);
    machine->keyboard.typed_keys = UINT64_C(1) << chord.key | chord.modifiers;
    bios->scans = 0;
}

static void release(nascom_t *machine, nascom_bios_t *bios) {
    machine->keyboard.typed_keys = 0;
    bios->stood_for = 0;
    bios->scans = 0;
}

static bool wants_key(const nascom_t *machine) {
    const nascom_bios_t *bios = nascom_bios_of(machine);
    return bios->trouble == BOOT_HAS_NO_SYSTEM ||
           (bios->trouble == BOOT_HAS_NO_DISK && !nascom_drive(machine, 0)->has_disk) ||
           (bios->is_in_conin && bios->scans == SCANS_TO_SETTLE);
}

static void on_scan(nascom_t *machine) {
    nascom_bios_t *bios = nascom_bios_of(machine);
    if (!bios->is_in_conin) {
        return;
    }
    if (machine->keyboard.typed_keys != 0) {
        if (++bios->scans >= SCANS_TO_SETTLE) {
            release(machine, bios);
        }
    } else if (nascom_keys_held(machine) & ~(HOLD_CTRL | HOLD_SHIFT)) {
        bios->scans = 0;
    } else if (bios->scans < SCANS_TO_SETTLE) {
        bios->scans++;
    }
    if (wants_key(machine) && machine->keys.count > 0) {
        press(machine, bios, queue_take(&machine->keys));
    }
    nascom_report_key_wait(machine);
}

static void abandon_wait(nascom_t *machine) {
    nascom_bios_t *bios = nascom_bios_of(machine);
    release(machine, bios);
    bios->is_in_conin = false;
    bios->trouble = BOOT_GOES_ON;
    nascom_renew_ram_probes(machine);
}

static nascom_input_t input(const nascom_t *machine) {
    (void)machine;
    return NASCOM_INPUT_CONSOLE;
}

const nascom_monitor_t nascom_bios_monitor = {.chord_for = chord_for,
                                              .input = input,
                                              .wants_key = wants_key,
                                              .on_scan = on_scan,
                                              .abandon_wait = abandon_wait,
                                              .names = &nascom_bios_names};

/* ---- Finding CONIN, and following its calls ---- */

static void on_bdos(nascom_t *machine) {
    nascom_bios_t *bios = nascom_bios_of(machine);
    if (nascom_rom_at(machine, BDOS_ENTRY) == NULL && read_byte(machine, 0) == OPCODE_JP) {
        *bios = (nascom_bios_t){
            .knows_conin = true,
            .conin = read_word(machine, read_word(machine, 1) + WARM_START_TO_CONIN)};
        nascom_renew_ram_probes(machine);
    }
}

static void on_conin(nascom_t *machine) {
    nascom_bios_t *bios = nascom_bios_of(machine);
    release(machine, bios);
    bios->is_in_conin = true;
    bios->return_address = read_word(machine, machine->cpu.sp);
    bios->sp_after_return = machine->cpu.sp + 2;
    nascom_renew_ram_probes(machine);
}

/* The stack tells the return from other code that passes here, perhaps in another bank. */
static void on_return(nascom_t *machine) {
    nascom_bios_t *bios = nascom_bios_of(machine);
    if (machine->cpu.sp != bios->sp_after_return) {
        return;
    }
    if (bios->stood_for != 0 && machine->cpu.a == STAND_IN) {
        machine->cpu.a = bios->stood_for;
    }
    release(machine, bios);
    bios->is_in_conin = false;
    nascom_renew_ram_probes(machine);
}

void nascom_bios_probe_ram(nascom_t *machine, void *state) {
    const nascom_bios_t *bios = state;
    if (bios->knows_conin) {
        nascom_add_ram_probe(machine, bios->conin, on_conin);
    } else {
        nascom_add_ram_probe(machine, BDOS_ENTRY, on_bdos);
    }
    if (bios->is_in_conin) {
        nascom_add_ram_probe(machine, bios->return_address, on_return);
    }
}

/* The system that comes next may be another. */
void nascom_bios_probe_boot(nascom_t *machine) {
    nascom_bios_t *bios = nascom_bios_of(machine);
    *bios = (nascom_bios_t){.boots = bios->boots + (bios->boots < UINT8_MAX)};
    release(machine, bios);
    nascom_renew_ram_probes(machine);
    if (nascom_has_rom(machine, NASCOM_ROM_DISK)) { /* which, unlike ours, will not say so */
        bios->trouble = BOOT_HAS_NO_DISK;
        nascom_report_key_wait(machine);
    }
}

void nascom_bios_reset(nascom_t *machine, void *state) {
    *(nascom_bios_t *)state = (nascom_bios_t){0};
    release(machine, state);
    nascom_renew_ram_probes(machine);
}

void nascom_bios_code_state(nascom_codec_t *codec, nascom_t *machine, void *state) {
    nascom_bios_t *bios = state;
    CODE(codec, bios->boots);
    CODE_UP_TO(codec, bios->trouble, BOOT_HAS_NO_SYSTEM);
    CODE_FLAG(codec, bios->knows_conin);
    CODE(codec, bios->conin);
    CODE_FLAG(codec, bios->is_in_conin);
    CODE(codec, bios->return_address);
    CODE(codec, bios->sp_after_return);
    CODE_UP_TO(codec, bios->scans, SCANS_TO_SETTLE);
    CODE(codec, bios->stood_for);
    CODE(codec, machine->keyboard.typed_keys);
}
