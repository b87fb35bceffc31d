#include "fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- Files ---- */

void check_message(void *context, const nascom_error_t *error) {
    (void)context;
    require(error->message[0] != '\0', "a message says something");
    for (const char *at = error->message; *at != '\0'; at++) {
        require(*at >= ' ' && *at <= '~', "a message is printable");
    }
}

static bool have_same_ranges(const nascom_item_t *a, const nascom_item_t *b) {
    bool same = a->range_count == b->range_count;
    for (size_t i = 0; same && i < a->range_count; i++) {
        const nascom_range_t *ours = &a->ranges[i];
        const nascom_range_t *theirs = &b->ranges[i];
        same = ours->address == theirs->address && ours->size == theirs->size &&
               memcmp(ours->bytes, theirs->bytes, ours->size) == 0;
    }
    return same;
}

static void check_read_back(const nascom_item_t *item, nascom_format_t format,
                            const nascom_bytes_t *written) {
    nascom_file_t *file = nascom_read_file("written", written->data, written->size,
                                           &(nascom_read_options_t){.format = format}, NULL);
    require(file != NULL && file->item_count == 1, "what was written can be read");
    const nascom_item_t *again = file->items[0];
    if (format == NASCOM_FORMAT_LISTING) {
        require(again->program_size == item->program_size &&
                    memcmp(again->program, item->program, item->program_size) == 0,
                "a listing gives the same lines");
    } else {
        require(have_same_ranges(item, again), "what was written has the same bytes");
    }
    nascom_free_file(file);
}

/* Some conversions lose something by their nature, and say so. */
static void note_loss(void *context, const nascom_error_t *warning) {
    check_message(NULL, warning);
    *(bool *)context = true;
}

static void check_writing(const nascom_file_t *file, nascom_format_t format) {
    bool is_lossy = file->item_count != 1 || format == NASCOM_FORMAT_RAW ||
                    (format == NASCOM_FORMAT_TAPE &&
                     (file->bytes != NULL || file->items[0]->kind == NASCOM_ITEM_DATA));
    nascom_write_options_t options = {.warn = note_loss, .context = &is_lossy};
    nascom_bytes_t written = {0};
    nascom_error_t error = {0};
    if (!nascom_write_file(file, format, &options, &written, &error)) {
        check_message(NULL, &error);
    } else if (!is_lossy && written.size > 0) {
        check_read_back(file->items[0], format, &written);
    }
    nascom_free_bytes(&written);
}

void check_file(nascom_file_t *file, const nascom_error_t *error, size_t choice) {
    if (file == NULL) {
        check_message(NULL, error);
        return;
    }
    nascom_bytes_t scratch = {0};
    nascom_describe_file(file, choice % 2 == 0, &scratch, NULL);
    nascom_write_file(file, NASCOM_FORMAT_TAPE, &(nascom_write_options_t){.name = 'Z'}, &scratch,
                      NULL);
    nascom_free_bytes(&scratch);
    /* One format a run, for speed: the fuzzer keeps an input for each. */
    check_writing(file, (nascom_format_t)(NASCOM_FORMAT_DUMP + choice % 5));
    if (file->format == NASCOM_FORMAT_LISTING) {
        check_writing(file, file->format);
    }
    nascom_free_file(file);
}

void fuzz_format(nascom_format_t format, const uint8_t *data, size_t size) {
    nascom_detect_format(data, size);
    nascom_error_t error = {0};
    nascom_read_options_t options = {.format = format, .warn = check_message};
    check_file(nascom_read_file("input", data, size, &options, &error), &error, size);
}

/* ---- Machines ---- */

static nascom_bytes_t snapshot_of(const nascom_t *machine) {
    nascom_bytes_t snapshot = {.size = nascom_save_snapshot(machine, NULL, 0)};
    snapshot.data = malloc(snapshot.size);
    require(snapshot.data != NULL, "there is memory for a snapshot");
    nascom_save_snapshot(machine, snapshot.data, snapshot.size);
    return snapshot;
}

static void restore(nascom_t *machine, nascom_bytes_t snapshot) {
    require(nascom_restore_snapshot(machine, snapshot.data, snapshot.size, NULL),
            "a snapshot can be restored");
}

static nascom_t *start_machine(unsigned kind) {
    nascom_t *machine = nascom_create(&(nascom_options_t){
        .model = kind & MODEL_1 ? NASCOM_MODEL_1 : NASCOM_MODEL_2,
        .wait_state = kind & WAIT_STATE,
        .ram_size = kind & LITTLE_RAM ? 0x2400 : 0,
    });
    require(machine != NULL, "a machine can be made");
    nascom_run(machine, 1000000, NASCOM_STOP_KEY_WAIT);
    require(!(kind & IN_BASIC) || nascom_basic_start(machine), "BASIC starts");
    return machine;
}

/* Under ASan, making a machine takes longer than most runs, so one is used over and over. */
nascom_t *fresh_machine(unsigned kind) {
    static nascom_t *machine;
    static nascom_bytes_t beginnings[MACHINE_KINDS];
    kind %= MACHINE_KINDS;
    if (beginnings[kind].data == NULL) {
        nascom_destroy(machine);
        machine = start_machine(kind);
        beginnings[kind] = snapshot_of(machine);
    }
    restore(machine, beginnings[kind]);
    return machine;
}

static void inspect(const nascom_t *machine) {
    static uint8_t program[0x10000];
    nascom_screen_t screen;
    nascom_basic_value_t value;
    nascom_read_screen(machine, &screen);
    nascom_basic_program(machine, program, sizeof program);
    nascom_basic_report(machine);
    nascom_basic_get(machine, "A", &value);
    nascom_basic_get(machine, "A$", &value);
    nascom_basic_get(machine, "A(1,2)", &value);
}

void run_and_inspect(nascom_t *machine, uint64_t t_states) {
    enum {
        SLICES = 7 /* so that runs end in the middle of things */
    };
    nascom_stop_t stop = NASCOM_STOP_TIME;
    for (int slice = 0; slice < SLICES && stop == NASCOM_STOP_TIME; slice++) {
        stop = nascom_run(machine, t_states / SLICES, NASCOM_STOP_KEY_WAIT);
    }
    inspect(machine);

    nascom_bytes_t snapshot = snapshot_of(machine);
    restore(machine, snapshot);
    free(snapshot.data);
    nascom_run(machine, t_states / SLICES, NASCOM_STOP_KEY_WAIT);
}
