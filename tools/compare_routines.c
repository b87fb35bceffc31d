/* compare_routines.c: calls each monitor routine in random states, natively and on an image of the
   original NAS-SYS 3, and reports whatever a program could tell apart.

       compare-routines IMAGE [TRIALS [ROUTINE]]

   IMAGE is the 2048 raw bytes. It is not part of the project, so `make test` does not run this. */
#include "firmware/nassys/monitor.h"
#include "firmware/nassys/steps.h"
#include "unit/test.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    HALT_AT = 0x2001,
    TEXT_AT = 0x3000,
    DATA_AT = 0x4000,
    STACK_TOP = 0x5000,
    STACK_SIZE = 0x80,
    UNUSED_STACK = 0xA5,
    TABLE_COPY = 0x5100,
    STUBS = 0x6000,
    LOG_POINTER = 0x7000,
    LONGEST_CALL = 40000000,
};

/* What a routine's contract leaves open. */
enum {
    ANY_FLAGS = 1 << 0, /* but carry */
    ANY_CARRY = 1 << 1,
    ANY_B = 1 << 2,
    ANY_C = 1 << 3,
    ANY_DE = 1 << 4,
    ANY_HL = 1 << 5,
};

typedef struct {
    bool is_native;
    nascom_t *machine;
    uint32_t output; /* a hash of all that was displayed or sent */
    uint64_t t_states;
    nascom_stop_t stop;
} side_t;

static void on_display(void *context, uint8_t code) {
    side_t *side = context;
    side->output = side->output * 31 + code;
}

static void on_serial(void *context, uint8_t byte) {
    side_t *side = context;
    side->output = side->output * 37 + byte;
}

static uint32_t below(uint64_t *seed, uint32_t limit) {
    return next_random(seed) % limit;
}

static uint8_t pick(uint64_t *seed, const char *codes) {
    return (uint8_t)codes[below(seed, strlen(codes))];
}

/* Puts in a routine table whose entries note their number before they do their work. */
static void log_table_calls(nascom_t *machine) {
    for (int number = 'A'; number <= SCALI; number++) {
        uint16_t stub = STUBS + 16 * number, real = routine_address(machine, number);
        const uint8_t code[16] = {
            0xF5,   0xE5, 0x2A,      low(LOG_POINTER), high(LOG_POINTER), 0x36,
            number, 0x2C, 0x22,      low(LOG_POINTER), high(LOG_POINTER), 0xE1,
            0xF1,   0xC3, low(real), high(real)};
        memcpy(&machine->bus.memory[stub], code, sizeof code);
        write_word(machine, TABLE_COPY + 2 * number, stub);
    }
    write_word(machine, LOG_POINTER, LOG_POINTER + 0x100);
    write_word(machine, STAB, TABLE_COPY);
}

static void make_tape(nascom_t *machine, uint64_t *seed) {
    uint8_t tape[1024] = {0};
    size_t size = 0;
    for (int block = (int)below(seed, 3); block >= 0; block--) {
        uint8_t length = below(seed, 256), offset = below(seed, 256), sum = 0;
        const uint8_t header[] = {
            0,      0xFF,          0xFF,   0xFF,  0xFF,
            offset, high(DATA_AT), length, block, offset + high(DATA_AT) + length + block};
        memcpy(tape + size, header, sizeof header);
        size += sizeof header;
        for (int i = 0; i <= (uint8_t)(length - 1); i++) {
            sum += tape[size++] = below(seed, 256);
        }
        tape[size++] = sum;
    }
    for (uint32_t damage = below(seed, 3); damage > 0; damage--) {
        tape[below(seed, below(seed, 2) ? 12 : size)] = pick(seed, "\xFF\x1B\x01");
    }
    memset(tape + size, ESCAPE, 8);
    nascom_insert_tape(machine, tape, size + 8, NULL);
}

static void queue_lines(nascom_t *machine, uint64_t *seed, bool editing) {
    for (uint32_t count = below(seed, 24); count > 0; count--) {
        uint8_t code = pick(seed, editing ? "AB 12\x08\x11\x12\x13\x14\x15\x16\x17\x1B\x0C"
                                          : "4444F0  ,,:G\r\r");
        nascom_queue_keys(machine, &code, 1);
    }
    static const uint8_t end[] = "\r\x1B 4000.\r\x1B";
    nascom_queue_keys(machine, end, sizeof end - 1);
}

static void scatter_memory(nascom_t *machine, uint64_t *seed) {
    for (int address = VIDEO_RAM; address < WORKSPACE_RAM; address++) {
        if (read_byte(machine, address) != 0 && below(seed, 4) == 0) {
            write_byte(machine, address, '!' + below(seed, 90));
        }
    }
    const char *alphabet = below(seed, 2) ? "01 2F " : "0123456789ABCDEF     /:@Ga";
    for (uint32_t i = below(seed, 60); i > 0; i--) {
        write_byte(machine, TEXT_AT + i - 1, pick(seed, alphabet));
    }
    for (int i = 0; i < 0x400; i++) {
        write_byte(machine, DATA_AT + i, below(seed, 256));
    }
    for (int address = RBC; address < KTABL; address += 2) {
        write_word(machine, address, DATA_AT + below(seed, 0x400));
    }
    memset(&machine->bus.memory[STACK_TOP - STACK_SIZE], UNUSED_STACK, STACK_SIZE);
}

static void scatter_workspace(nascom_t *machine, uint64_t *seed) {
    static const uint16_t outputs[] = {NORMAL_OUTPUT, NORMAL_OUTPUT, HOOKED_OUTPUT,
                                       TERMINAL_OUTPUT};
    int row = below(seed, 4) == 0 ? 14 : below(seed, 15);
    int column = below(seed, 3) == 0 ? 47 * below(seed, 2) : below(seed, 48);
    write_word(machine, CURSOR, 0x080A + 0x40 * row + column);
    write_word(machine, OUTPUT_TABLE, outputs[below(seed, COUNT_OF(outputs))]);
    write_byte(machine, PORT0, below(seed, 256) & 0x24);
    write_byte(machine, KOPT, below(seed, 8));
    write_byte(machine, XOPT, below(seed, 256));
    write_byte(machine, ARGC, B2HEX);
    write_byte(machine, ARGN, below(seed, 2));
    write_byte(machine, ARGX, pick(seed, "RV"));
    write_word(machine, ARG1, DATA_AT + below(seed, 0x100));
    write_word(machine, ARG2, DATA_AT + (below(seed, 4) ? below(seed, 0x400) : 0));
    write_word(machine, ARG3, below(seed, 4));
    write_byte(machine, ARG4, below(seed, 16) - 7);
    write_word(machine, ARG5, below(seed, 0x200) & 0x101);
    write_word(machine, KCNT, 1 + below(seed, 3));
    write_word(machine, KBLINK, 1 + below(seed, 3));
    write_word(machine, BRKADR, below(seed, 2) ? DATA_AT : 0);
}

static void press_keys(nascom_t *machine, uint64_t *seed) {
    static const char *const modifiers[] = {"SHIFT", "SHIFT", "CTRL", "@", "GRAPH"};
    for (uint32_t count = below(seed, 5); count > 0; count--) {
        int key = below(seed, 2) ? nascom_find_key(modifiers[below(seed, COUNT_OF(modifiers))])
                                 : (int)(8 * below(seed, 8) + below(seed, 7));
        uint16_t map = KMAP + (key < 8 ? 8 : key / 8);
        nascom_set_key(machine, key, below(seed, 4) != 0);
        write_byte(machine, map, read_byte(machine, map) | below(seed, 2) << key % 8);
    }
}

/* Gives the routine arguments that keep it off the ROM's filler and the stack. */
static void suit_routine(nascom_t *machine, uint16_t address, uint64_t *seed) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (address) {
    case AT_COMMAND_A:
        cpu->de = below(seed, 2) ? cpu->de : cpu->hl + below(seed, 300) - 150;
        break;
    case AT_COMMAND_C:
    case AT_COMMAND_I:
    case AT_COMMAND_T:
    case AT_SOUT:
        cpu->hl = DATA_AT + below(seed, 0x100);
        cpu->de = DATA_AT + below(seed, 0x100);
        cpu->bc = address == AT_SOUT ? cpu->bc : 1 + below(seed, 0x100);
        queue_lines(machine, seed, false);
        break;
    case AT_COMMAND_O:
    case AT_COMMAND_Q:
        set_low(&cpu->hl, 1 + below(seed, 3));
        break;
    case AT_COMMAND_R:
        write_word(machine, ARG1, below(seed, 0x100));
        make_tape(machine, seed);
        break;
    case AT_NUM:
    case AT_RLIN:
        cpu->de = TEXT_AT;
        break;
    case AT_BRKPT:
    case AT_NMI:
    case AT_TRAP:
    case AT_FLIP_BITS:
    case AT_FFLP:
        cpu->a = high(DATA_AT) | (cpu->a & 0x27);
        cpu->bc = DATA_AT + low(cpu->bc);
        cpu->de = DATA_AT + low(cpu->de);
        cpu->hl = DATA_AT + low(cpu->hl);
        break;
    case AT_SCALI:
        set_low(&cpu->de, TX1);
        break;
    case AT_DECODE_KEY:
        cpu->bc = (1 + below(seed, 8)) << 8 | below(seed, 7);
        write_byte(machine, KMAP, below(seed, 0x80));
        break;
    case AT_CRT:
    case AT_ROUT:
        cpu->a = below(seed, 4) ? below(seed, 0x20) : cpu->a;
        if (below(seed, 8) == 0) {
            write_word(machine, CURSOR, 0x0BCA + below(seed, 3) * 20);
        }
        break;
    case AT_COMMAND_M:
    case AT_PROMPT:
    case AT_INLIN:
    case AT_BLINK:
    case AT_RIN:
        queue_lines(machine, seed, address != AT_COMMAND_M);
        break;
    case AT_KBD:
    case AT_RKBD:
    case AT_IN:
    case AT_POLL:
    case AT_SRLIN:
    case AT_XKBD: {
        uint8_t byte = pick(seed, "a\r\x1B\x80\x8D\xE3");
        nascom_queue_serial(machine, &byte, below(seed, 2));
        press_keys(machine, seed);
        break;
    }
    default:
        break;
    }
}

static void call(side_t *side, const uint8_t *image, uint16_t address, uint64_t seed) {
    nascom_t *machine = side->machine = nascom_create(NULL);
    nascom_z80_t *cpu = &machine->cpu;
    if (!side->is_native) {
        nascom_install_rom(machine, NASCOM_ROM_MONITOR, image, MONITOR_ROM_SIZE, NULL);
    } else {
        /* With the original's bytes as its filler, a stray look at the ROM shows the same. */
        memcpy(machine->bus.memory, image, MONITOR_ROM_SIZE);
        nascom_monitor_firmware.fill_rom(machine->bus.memory);
    }
    nascom_run(machine, LONGEST_CALL, NASCOM_STOP_KEY_WAIT);
    nascom_set_callbacks(machine, &(nascom_callbacks_t){side, on_display, on_serial, NULL});
    scatter_memory(machine, &seed);
    scatter_workspace(machine, &seed);
    if (below(&seed, 2)) {
        log_table_calls(machine);
    }
    cpu->a = below(&seed, 256);
    cpu->f = below(&seed, 256);
    cpu->bc = below(&seed, 0x10000);
    cpu->de = below(&seed, 0x10000);
    cpu->hl = below(&seed, 0x10000);
    suit_routine(machine, address, &seed);
    write_byte(machine, HALT_AT, 0x76);
    cpu->sp = STACK_TOP;
    call_then(machine, address, HALT_AT);
    uint64_t start = cpu->clock;
    side->stop = nascom_run(machine, LONGEST_CALL, NASCOM_STOP_HALT | NASCOM_STOP_KEY_WAIT);
    side->t_states = cpu->clock - start;
}

static int stack_used(const nascom_t *machine) {
    int used = STACK_SIZE;
    while (read_byte(machine, STACK_TOP - used) == UNUSED_STACK) {
        used--;
    }
    return used;
}

static unsigned left_open(uint16_t address, const nascom_z80_t *original) {

    switch (address) {
    case AT_KBD:
    case AT_RKBD:
    case AT_DECODE_KEY:
        return has_carry(original) ? 0 : ANY_C | (original->a == '@' ? ANY_HL : 0);
    case AT_COMMAND_G:
        return ANY_B | ANY_C | ANY_DE;
    case AT_COMMAND_I:
        return ANY_FLAGS | ANY_CARRY;
    case AT_NUM:
    case AT_RLIN:
    case AT_XKBD:
        return has_carry(original) ? ANY_FLAGS : 0;
    default:
        return 0;
    }
}

static bool differs(const char *what, unsigned original, unsigned native) {
    if (original != native) {
        printf(" %s %X, not %X;", what, native, original);
    }
    return original != native;
}

static bool registers_differ(const nascom_z80_t *original, const nascom_z80_t *native,
                             unsigned open) {
    uint8_t flags = (open & ANY_FLAGS ? 0 : FLAG_S | FLAG_Z | FLAG_H | FLAG_P | FLAG_N) |
                    (open & ANY_CARRY ? 0 : FLAG_C);
    bool any = differs("F", original->f & flags, native->f & flags);
    any |= differs("A", original->a, native->a);
    any |= !(open & ANY_B) && differs("B", high(original->bc), high(native->bc));
    any |= !(open & ANY_C) && differs("C", low(original->bc), low(native->bc));
    any |= !(open & ANY_DE) && differs("DE", original->de, native->de);
    any |= !(open & ANY_HL) && differs("HL", original->hl, native->hl);
    return differs("SP", original->sp, native->sp) || any;
}

static bool memory_differs(const nascom_t *original, const nascom_t *native) {
    for (int address = VIDEO_RAM; address < RAM_END; address++) {
        bool is_stack = (address >= KBLINK + 2 && address < MONITOR_STACK) ||
                        (address >= USER_STACK - STACK_SIZE && address < USER_STACK) ||
                        (address >= STACK_TOP - STACK_SIZE && address < STACK_TOP);
        bool is_y_command = address / 16 == STUBS / 16 + 'Y'; /* patched in the common dump */
        if (!is_stack && !is_y_command &&
            differs("byte", read_byte(original, address), read_byte(native, address))) {
            printf(" at %04X;", address);
            return true;
        }
    }
    return false;
}

static bool trial_differs(const uint8_t *image, const nascom_entry_t *entry, uint64_t seed) {
    side_t original = {0}, native = {.is_native = true};
    call(&original, image, entry->address, seed);
    call(&native, image, entry->address, seed);
    const nascom_z80_t *cpu = &original.machine->cpu;
    bool any = differs("stop", original.stop, native.stop);
    any |= differs("output hash", original.output, native.output);
    any |= differs("latch", original.machine->latch, native.machine->latch);
    any |= memory_differs(original.machine, native.machine);
    if (original.stop == NASCOM_STOP_HALT) {
        any |= registers_differ(cpu, &native.machine->cpu, left_open(entry->address, cpu));
    }
    if (stack_used(native.machine) > stack_used(original.machine)) {
        any |= differs("stack", stack_used(original.machine), stack_used(native.machine));
    }
    long long late = (long long)(native.t_states - original.t_states);
    if (llabs(late) > 50 + (long long)original.t_states / 100) {
        printf(" %+lld T on %llu;", late, (unsigned long long)original.t_states);
        any = true;
    }
    if (any) {
        printf(" %s, trial %llu\n", entry->name, (unsigned long long)seed);
    }
    nascom_destroy(original.machine);
    nascom_destroy(native.machine);
    return any;
}

/* These take more than a return address from the stack. The recorded cases cover them. */
static bool is_callable(const nascom_entry_t *entry) {
    static const uint16_t others[] = {AT_RCAL, AT_SCAL, AT_PRS, AT_ATE, AT_COMMAND_E, AT_COMMAND_S};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        if (entry->address == others[i]) {
            return false;
        }
    }
    return entry->name != NULL;
}

int main(int argc, char **argv) {
    uint8_t image[MONITOR_ROM_SIZE + 1];
    FILE *file = argc > 1 ? fopen(argv[1], "rb") : NULL;
    if (file == NULL || fread(image, 1, sizeof image, file) != MONITOR_ROM_SIZE) {
        fputs("usage: compare-routines IMAGE [TRIALS [ROUTINE]], with 2048 bytes in IMAGE\n",
              stderr);
        return 2;
    }
    fclose(file);
    uint64_t trials = argc > 2 ? strtoull(argv[2], NULL, 10) : 200;
    unsigned calls = 0, differences = 0;
    for (size_t i = 0; i < nascom_monitor_firmware.entry_count; i++) {
        const nascom_entry_t *entry = &nascom_monitor_firmware.entries[i];
        if (!is_callable(entry) || (argc > 3 && strcmp(argv[3], entry->name) != 0)) {
            continue;
        }
        for (uint64_t seed = 0; seed < trials; seed++, calls++) {
            differences += trial_differs(image, entry, seed);
        }
    }
    printf("%u calls, %u differed\n", calls, differences);
    return differences != 0 || calls == 0;
}
