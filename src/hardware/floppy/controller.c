#include "hardware/floppy/controller.h"

/* In T-states at 4 MHz. */
enum {
    MOVE_TIME = 200,       /* some boot sectors wait to see Busy come */
    PATIENCE = 40000,      /* for the program to take or give a byte */
    SEARCH_TIME = 4000000, /* five turns; PolyDos takes a quicker failure for a disk that reads */
};

/* The command without its flags. */
static uint8_t kind_of(uint8_t command) {
    bool has_long_code = command < COMMAND_STEP || command >= COMMAND_READ_ADDRESS;
    return command & (has_long_code ? 0xF0 : 0xE0);
}

/* After a stop, the status is that of a move. */
static bool is_move(uint8_t command) {
    return command < COMMAND_READ_SECTOR || kind_of(command) == COMMAND_STOP;
}

static bool has_disk(const controller_inputs_t *inputs) {
    return inputs->drive != NULL && inputs->drive->status.has_disk;
}

static bool is_protected(const controller_inputs_t *inputs) {
    return has_disk(inputs) && inputs->drive->status.is_protected;
}

static void end(controller_t *controller, uint8_t result) {
    controller->result |= result;
    controller->phase = PHASE_IDLE;
    controller->interrupts = true;
}

static void end_at(controller_t *controller, uint64_t deadline, uint8_t result) {
    controller->result |= result;
    controller->phase = PHASE_ENDING;
    controller->deadline = deadline;
}

/* ---- Finding sectors. All of these need a disk. ---- */

static uint8_t side_in_use(const controller_t *controller, const controller_inputs_t *inputs) {
    bool asks_for_side_1 =
        !is_move(controller->command) && controller->command & TRANSFER_SIDE_FLAG;
    return inputs->selects_side ? asks_for_side_1 : inputs->side;
}

static track_t **track_under_head(const controller_t *controller,
                                  const controller_inputs_t *inputs) {
    return &inputs->drive->tracks[inputs->drive->cylinder][side_in_use(controller, inputs)];
}

static const uint8_t *next_sector(const controller_t *controller, const controller_inputs_t *inputs,
                                  const uint8_t *sector) {
    return nascom_next_sector(*track_under_head(controller, inputs), inputs->is_single_density,
                              sector);
}

static bool is_wanted(const controller_t *controller, const controller_inputs_t *inputs,
                      const uint8_t *id) {
    uint8_t command = controller->command;
    if (id[ID_CYLINDER] != controller->track || is_move(command)) {
        return id[ID_CYLINDER] == controller->track;
    }
    bool compares_side = inputs->selects_side || (command & TRANSFER_SIDE_FLAG);
    bool side = command & (inputs->selects_side ? TRANSFER_SIDE_FLAG : TRANSFER_EXPECTS_SIDE_1);
    return id[ID_NUMBER] == controller->sector && (!compares_side || (id[ID_SIDE] & 1) == side);
}

static const uint8_t *find_wanted(const controller_t *controller,
                                  const controller_inputs_t *inputs) {
    const uint8_t *sector = NULL;
    do {
        sector = next_sector(controller, inputs, sector);
    } while (sector != NULL && !is_wanted(controller, inputs, sector));
    return sector;
}

static const uint8_t *find_next_id(controller_t *controller, const controller_inputs_t *inputs) {
    const uint8_t *first = next_sector(controller, inputs, NULL), *sector = first;
    for (int i = 0; i < controller->ids_passed && sector != NULL; i++) {
        sector = next_sector(controller, inputs, sector);
    }
    controller->ids_passed = sector != NULL ? controller->ids_passed + 1 : 1;
    return sector != NULL ? sector : first;
}

/* ---- Transfers ---- */

static void begin_transfer(controller_t *controller, const controller_inputs_t *inputs,
                           size_t length) {
    controller->phase = PHASE_TRANSFERRING;
    controller->deadline = inputs->now + PATIENCE;
    controller->position = 0;
    controller->length = (uint16_t)length;
    if (command_writes(controller->command)) {
        memset(controller->buffer, 0, length);
    }
}

static void search(controller_t *controller, const controller_inputs_t *inputs) {
    uint8_t kind = kind_of(controller->command);
    if (kind >= COMMAND_READ_TRACK) {
        nascom_read_raw_track(*track_under_head(controller, inputs), inputs->is_single_density,
                              controller->buffer);
        begin_transfer(controller, inputs, raw_track_size(inputs->is_single_density));
        return;
    }
    const uint8_t *sector = kind == COMMAND_READ_ADDRESS ? find_next_id(controller, inputs)
                                                         : find_wanted(controller, inputs);
    if (sector == NULL) {
        end_at(controller, inputs->now + SEARCH_TIME, STATUS_NOT_FOUND);
    } else if (is_move(kind)) {
        end_at(controller, inputs->now + MOVE_TIME, 0);
    } else if (kind == COMMAND_READ_ADDRESS) {
        nascom_read_id(sector, inputs->is_single_density, controller->buffer);
        controller->sector = sector[ID_CYLINDER];
        begin_transfer(controller, inputs, ID_AND_CRC_SIZE);
    } else {
        size_t size = sector_size_of(sector[ID_SIZE_CODE]);
        bool is_deleted = kind == COMMAND_READ_SECTOR && sector[SECTOR_MARK] == DELETED_DATA_MARK;
        controller->result |= is_deleted ? STATUS_DELETED : 0;
        memcpy(controller->buffer, sector + SECTOR_DATA, size);
        begin_transfer(controller, inputs, size);
    }
}

static bool store_track(const controller_t *controller, const controller_inputs_t *inputs) {
    track_t *track =
        nascom_format_track(controller->buffer, controller->position, inputs->is_single_density);
    if (track != NULL) {
        replace_shared_bytes(track_under_head(controller, inputs), track);
    }
    return track != NULL;
}

static bool store_sector(const controller_t *controller, const controller_inputs_t *inputs) {
    const uint8_t *sector = find_wanted(controller, inputs);
    uint8_t mark = controller->command & TRANSFER_DELETES ? DELETED_DATA_MARK : DATA_MARK;
    return sector != NULL && sector_size_of(sector[ID_SIZE_CODE]) == controller->length &&
           nascom_write_sector(track_under_head(controller, inputs), sector, mark,
                               controller->buffer);
}

/* Puts what a write has been given on the disk, which may have been changed since it began. */
static void store(controller_t *controller, const controller_inputs_t *inputs) {
    if (!command_writes(controller->command) || controller->position == 0) {
        return;
    }
    bool is_track = controller->command >= COMMAND_WRITE_TRACK;
    if (has_disk(inputs) && !is_protected(inputs) &&
        (is_track ? store_track(controller, inputs) : store_sector(controller, inputs))) {
        inputs->drive->status.changes++;
    } else {
        controller->result |= STATUS_PROTECTED;
    }
}

static void count_byte(controller_t *controller, const controller_inputs_t *inputs) {
    controller->deadline = inputs->now + PATIENCE;
    if (++controller->position < controller->length) {
        return;
    }
    store(controller, inputs);
    if (controller->command < COMMAND_READ_ADDRESS && (controller->command & TRANSFER_GOES_ON)) {
        controller->sector++;
        controller->phase = PHASE_SEARCHING;
    } else {
        end(controller, 0);
    }
}

/* ---- Commands ---- */

static void move(controller_t *controller, const controller_inputs_t *inputs) {
    uint8_t command = controller->command, kind = kind_of(command);
    int distance = -DRIVE_CYLINDERS;
    if (kind == COMMAND_RESTORE) {
        controller->track = 0;
    } else if (kind == COMMAND_SEEK) {
        distance = controller->data - controller->track;
        controller->track = controller->data;
    } else {
        bool outwards =
            kind == COMMAND_STEP ? controller->steps_outwards : kind == COMMAND_STEP_OUT;
        distance = outwards ? -1 : 1;
        controller->track += command & MOVE_UPDATES_TRACK ? distance : 0;
    }
    controller->steps_outwards = distance != 0 ? distance < 0 : controller->steps_outwards;
    controller->is_head_loaded = command & (MOVE_LOADS_HEAD | MOVE_VERIFIES);
    if (inputs->drive != NULL) {
        int to = inputs->drive->cylinder + distance;
        inputs->drive->cylinder = to < 0 ? 0 : to < DRIVE_CYLINDERS ? to : DRIVE_CYLINDERS - 1;
    }
    if (command & MOVE_VERIFIES) {
        controller->phase = PHASE_SEARCHING;
    } else {
        end_at(controller, inputs->now + MOVE_TIME, 0);
    }
}

static void stop(controller_t *controller, const controller_inputs_t *inputs, uint8_t command) {
    if (controller->phase == PHASE_IDLE) {
        controller->command = command;
        controller->result = 0;
    } else if (controller->phase == PHASE_TRANSFERRING) {
        store(controller, inputs);
    } else {
        controller->result = 0; /* the search had not yet failed */
    }
    controller->phase = PHASE_IDLE;
    controller->interrupts = command & STOP_INTERRUPTS;
}

static void note_use(const controller_inputs_t *inputs) {
    if (inputs->drive != NULL) {
        inputs->drive->status.last_used = inputs->now;
    }
}

static void obey(controller_t *controller, const controller_inputs_t *inputs, uint8_t command) {
    if (kind_of(command) == COMMAND_STOP) {
        stop(controller, inputs, command);
        return;
    }
    if (controller->phase != PHASE_IDLE) {
        return;
    }
    controller->command = command;
    controller->result = 0;
    controller->interrupts = false;
    note_use(inputs);
    if (is_move(command)) {
        move(controller, inputs);
    } else if (!inputs->is_ready) {
        end(controller, 0);
    } else if (command_writes(command) && is_protected(inputs)) {
        end(controller, STATUS_PROTECTED);
    } else {
        controller->is_head_loaded = true;
        controller->phase = PHASE_SEARCHING;
    }
}

void nascom_controller_catch_up(controller_t *controller, const controller_inputs_t *inputs) {
    if (controller->phase == PHASE_SEARCHING && has_disk(inputs)) {
        search(controller, inputs);
    } else if (controller->phase == PHASE_TRANSFERRING && inputs->now >= controller->deadline) {
        store(controller, inputs);
        end(controller, STATUS_DATA_LOST);
    } else if (controller->phase == PHASE_ENDING && inputs->now >= controller->deadline) {
        end(controller, 0);
    }
}

/* ---- The registers ---- */

static uint8_t status_of(const controller_t *controller, const controller_inputs_t *inputs) {
    uint8_t status = (inputs->is_ready ? 0 : STATUS_NOT_READY) |
                     (controller->phase == PHASE_IDLE ? controller->result : STATUS_BUSY);
    if (!is_move(controller->command)) {
        return status | (controller->phase == PHASE_TRANSFERRING ? STATUS_DATA_REQUEST : 0);
    }
    return status | (is_protected(inputs) ? STATUS_PROTECTED : 0) |
           (inputs->is_at_index ? STATUS_INDEX : 0) |
           (controller->is_head_loaded ? STATUS_HEAD_LOADED : 0) |
           (inputs->drive != NULL && inputs->drive->cylinder == 0 ? STATUS_TRACK_0 : 0);
}

uint8_t nascom_controller_read(controller_t *controller, const controller_inputs_t *inputs,
                               uint8_t number) {
    switch (number) {
    case CONTROLLER_COMMAND:
        controller->interrupts = false;
        return status_of(controller, inputs);
    case CONTROLLER_TRACK:
        return controller->track;
    case CONTROLLER_SECTOR:
        return controller->sector;
    default:
        if (controller->phase == PHASE_TRANSFERRING && !command_writes(controller->command)) {
            controller->data = controller->buffer[controller->position];
            count_byte(controller, inputs);
        }
        return controller->data;
    }
}

static void take_byte(controller_t *controller, const controller_inputs_t *inputs) {
    controller->buffer[controller->position] = controller->data;
    if (controller->command >= COMMAND_WRITE_TRACK && controller->data == WRITE_CRC) {
        controller->length--;
    }
    count_byte(controller, inputs);
}

void nascom_controller_write(controller_t *controller, const controller_inputs_t *inputs,
                             uint8_t number, uint8_t value) {
    switch (number) {
    case CONTROLLER_COMMAND:
        obey(controller, inputs, value);
        break;
    case CONTROLLER_TRACK:
        controller->track = value;
        break;
    case CONTROLLER_SECTOR:
        controller->sector = value;
        break;
    default:
        controller->data = value;
        if (controller->phase == PHASE_TRANSFERRING && command_writes(controller->command)) {
            take_byte(controller, inputs);
        }
    }
}

void nascom_code_controller(nascom_codec_t *codec, controller_t *controller) {
    CODE(codec, controller->command);
    CODE(codec, controller->track);
    CODE(codec, controller->sector);
    CODE(codec, controller->data);
    CODE(codec, controller->result);
    CODE_UP_TO(codec, controller->phase, PHASE_ENDING);
    CODE_FLAG(codec, controller->interrupts);
    CODE_FLAG(codec, controller->is_head_loaded);
    CODE_FLAG(codec, controller->steps_outwards);
    CODE(codec, controller->ids_passed);
    CODE(codec, controller->deadline);
    if (controller->phase == PHASE_TRANSFERRING) {
        CODE_UP_TO(codec, controller->length, RAW_TRACK_SIZE);
        CODE(codec, controller->position);
        codec->failed |= controller->position >= controller->length;
        nascom_code_packed(codec, controller->buffer, controller->length);
    }
}
