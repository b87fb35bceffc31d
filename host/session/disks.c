#include "session/disks.h"

#include "files/new_files.h"
#include "files/open_file.h"
#include "session/loading.h"
#include "system/messages.h"

#include <stdlib.h>
#include <string.h>

void insert_disk(session_t *session, unsigned drive, const char *path) {
    if (nascom_drive(session->machine, drive) == NULL) {
        open_and_start(session, path);
        return;
    }
    bool is_blank = strcmp(path, "blank") == 0;
    file_bytes_t image = {0};
    nascom_error_t error;
    if ((is_blank ||
         read_path(strcmp(path, "-") == 0 ? "./-" : path, MEMBER_PROGRAM, &image, &error)) &&
        player_insert_disk(session->player, drive, path, image.data, image.size, &error)) {
        note_disk(&session->disk_out, session->machine, drive,
                  session->options->write_disks && !is_blank ? path : NULL);
    } else {
        error.file_name = base_name(path);
        player_report(session->player, &error);
    }
    free(image.data);
}

void change_disk(session_t *session, const prompt_t *answer) {
    const char *rest = prompt_file(answer);
    bool has_drive = rest != answer->text;
    unsigned drive = has_drive ? answer->text[0] - '0' : 0;
    char path[PATH_MAX];
    if (!path_of_text(rest, strlen(rest), path)) {
        player_say(session->player, "that name is too long");
    } else if (path[0] != '\0') {
        insert_disk(session, drive, path);
    } else if (has_drive) {
        player_eject_disk(session->player, drive);
    }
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
