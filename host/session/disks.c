#include "session/disks.h"

#include "files/open_file.h"
#include "system/messages.h"

#include <stdlib.h>
#include <string.h>

bool change_disk(session_t *session, unsigned drive, const char *path, nascom_error_t *error) {
    if (strcmp(path, PICKED_NO_DISK) == 0) {
        player_eject_disk(session->player, drive);
        return true;
    }
    bool is_blank = strcmp(path, PICKED_BLANK_DISK) == 0;
    file_bytes_t image = {0};
    if (!is_blank && !read_path(path, MEMBER_DISK, &image, error)) {
        return false;
    }
    bool inserted = player_insert_disk(session->player, drive, path, image.data, image.size, error);
    if (inserted) {
        note_disk(&session->disk_out, session->machine, drive,
                  session->options->write_disks && !is_blank ? path : NULL);
    }
    error->file_name = path;
    free(image.data);
    return inserted;
}

void save_changed_disk(void *context, unsigned drive) {
    session_t *session = context;
    nascom_error_t *outcome = &session->disk_reports[drive];
    session->has_unsaved_disk[drive] =
        !save_disk(&session->disk_out, session->machine, drive, outcome);
    player_report(session->player, outcome);
    outcome->file_name = NULL; /* it was the drive's own, which may not last */
}

bool conclude_disks(session_t *session) {
    bool are_safe = true;
    player_save_disks(session->player);
    for (unsigned drive = 0; drive < NASCOM_DRIVES; drive++) {
        if (session->has_unsaved_disk[drive]) {
            save_changed_disk(session, drive);
        }
        if (session->disk_reports[drive].message[0] != '\0') {
            report_error(&session->disk_reports[drive]);
        }
        are_safe &= !session->has_unsaved_disk[drive];
    }
    return are_safe;
}
