#include "session/display.h"

#include "system/messages.h"

#include <stdio.h>
#include <string.h>

void session_panel(const session_t *session, player_host_t host, int columns, int rows,
                   panel_t *panel) {
    memset(panel, 0, sizeof *panel);
    panel->highlighted = NO_ROW;
    if (picker_is_open(&session->picker)) {
        panel->columns = columns < MOST_PANEL_COLUMNS ? columns : MOST_PANEL_COLUMNS;
        panel->rows = rows < MOST_PANEL_ROWS ? rows : MOST_PANEL_ROWS;
        picker_draw(&session->picker, panel);
    } else if (player_status(session->player).help) {
        panel->columns = PLAYER_HELP_COLUMNS;
        panel->rows = PLAYER_HELP_ROWS;
        for (int row = 0; row < panel->rows; row++) {
            player_help_row(host, row, panel->text[row]);
        }
    }
}

/* What stays true is shown whenever the player has nothing newer to say. */
static void find_message(const session_t *session, char text[PLAYER_MESSAGE_SIZE]) {
    const char *message = picker_is_open(&session->picker) ? picker_message(&session->picker)
                                                           : player_status(session->player).message;
    const char *pty = connected_pty(&session->connections);
    message = message[0] != '\0' ? message : session->failed_save;
    if (message[0] == '\0' && pty != NULL) {
        snprintf(text, PLAYER_MESSAGE_SIZE, "the serial line is %s", pty);
    } else {
        snprintf(text, PLAYER_MESSAGE_SIZE, "%s", message);
    }
}

void session_footer(const session_t *session, int status_columns, int columns, int rows,
                    footer_t *footer) {
    char status[PLAYER_LINE_SIZE], message[PLAYER_MESSAGE_SIZE];
    player_status_line(session->player, status_columns, status);
    find_message(session, message);
    make_harmless(status);
    make_harmless(message);
    double age = picker_is_open(&session->picker) ? 0 : player_status(session->player).message_age;
    lay_out_footer(status, message, age, columns, rows, footer);
}

void session_title(const session_t *session, char title[PLAYER_LINE_SIZE]) {
    const char *program = player_status(session->player).program;
    snprintf(title, PLAYER_LINE_SIZE, "%s%sNascom", program, program[0] != '\0' ? " - " : "");
    make_harmless(title);
}
