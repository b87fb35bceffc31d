/* parts.c: the machine's parts, its ROM images and its disk drives. */
#include "binding.h"

enum {
    BOOT_T_STATES = 4000000
};

void boot_to_basic(void) {
    nascom_run(machine, BOOT_T_STATES, NASCOM_STOP_KEY_WAIT);
    if (!nascom_basic_start(machine)) {
        nascom_reset(machine);
    }
    player_machine_changed(player);
}

/* ---- Parts and ROMs ---- */

EXPORT(void, list_parts, (void)) {
    const char *name, *summary;
    for (size_t i = 0; (name = nascom_part_name(i, &summary)) != NULL; i++) {
        page_object();
        page_text("name", name);
        page_text("summary", summary);
        page_flag("isFitted", nascom_has_part(machine, name));
    }
}

EXPORT(void, fit, (const char *name, bool fits)) {
    nascom_error_t error;
    player_save_disks(player);
    bool is_done = (fits ? nascom_fit : nascom_unfit)(machine, name, &error);
    if (is_done) {
        boot_to_basic();
    }
    pass_on_failure(is_done, &error);
}

EXPORT(bool, has_rom, (nascom_rom_t rom)) {
    return nascom_has_rom(machine, rom);
}

/* Nothing in a disk ROM's image says what it is, so the visitor must. */
EXPORT(void, install_disk_rom, (const uint8_t *data, size_t size)) {
    nascom_error_t error;
    pass_on_failure(nascom_install_rom_file(machine, NASCOM_ROM_DISK, "", data, size, NULL, &error),
                    &error);
}

EXPORT(void, install_eprom, (const nascom_file_t *file)) {
    nascom_error_t error;
    pass_on_failure(nascom_install_eprom(machine, file, &error), &error);
}

/* ---- Drives ---- */

EXPORT(void, list_drives, (void)) {
    const nascom_drive_t *drive;
    for (unsigned number = 0; (drive = nascom_drive(machine, number)) != NULL; number++) {
        page_object();
        page_text("name", drive->name);
        page_flag("hasDisk", drive->has_disk);
        page_flag("isProtected", drive->is_protected);
        page_flag("isChanged", drive->changes > 0);
        page_flag("isActive", player_drive_is_active(player, number));
    }
}

/* With no bytes, the disk is unformatted. */
EXPORT(void, insert_disk, (unsigned drive, const char *name, const uint8_t *image, size_t size)) {
    nascom_error_t error;
    pass_on_failure(player_insert_disk(player, drive, name, size > 0 ? image : NULL, size, &error),
                    &error);
}

EXPORT(void, eject_disk, (unsigned drive)) {
    player_eject_disk(player, drive);
}

EXPORT(void, protect_disk, (unsigned drive, bool is_protected)) {
    nascom_error_t error;
    pass_on_failure(nascom_protect_disk(machine, drive, is_protected, &error), &error);
}

EXPORT(void, disk_image, (unsigned drive)) {
    nascom_bytes_t image = {0};
    nascom_error_t error;
    pass_on_bytes(nascom_disk_image(machine, drive, &image, NULL, &error), &image, &error);
}

EXPORT(void, save_disks, (void)) {
    player_save_disks(player);
}
