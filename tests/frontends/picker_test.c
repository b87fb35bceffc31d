/* picker_test.c: the list of files, the rows below the screen, and noticing saves. */
#include "files/open_file.h"
#include "picker/picker.h"
#include "session/footer.h"
#include "unit/test.h"
#include "watch/watch.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define UP "\23"
#define DOWN "\24"
#define LEFT "\21"
#define RIGHT "\22"
#define HOME "\27"
#define END "\4"
#define PAGE_UP "\5"
#define PAGE_DOWN "\6"

static const char LISTING[] = "10 PRINT 1\n";
static const char *const folders[] = {"games", "games/old"};
static const char *const listings[] = {"trek.bas", "startrek.bas",   "Trek",      ".trek",
                                       "\033[2J",  "games/life.bas", "games/a:b", "måne.bas"};
static const char *const others[] = {"README", "pipe", "three.cas", "twice.cas", "new"};

static char home[PATH_MAX];
static picker_t picker;

static void write_text(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

/* Each character of `names` names a program, whose one line has the digit of `lines` as its number.
 */
static void write_tape(const char *path, const char *names, const char *lines) {
    nascom_bytes_t tape = {0};
    for (; *names != '\0'; names++, lines++) {
        const uint8_t text[] = {*lines, ' ', 'E', 'N', 'D', '\n'};
        nascom_file_t *program = nascom_read_file("", text, sizeof text, NULL, NULL);
        assert_true(nascom_write_file(program, NASCOM_FORMAT_TAPE,
                                      &(nascom_write_options_t){.name = *names}, &tape, NULL));
        nascom_free_file(program);
    }
    FILE *file = fopen(path, "wb");
    assert_int_equal(fwrite(tape.data, 1, tape.size, file), tape.size);
    fclose(file);
    nascom_free_bytes(&tape);
}

static int make_files(void **state) {
    (void)state;
    char name[] = "picker-XXXXXX";
    assert_non_null(realpath(mkdtemp(name), home));
    assert_int_equal(chdir(home), 0);
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        mkdir(folders[i], 0700);
    }
    for (size_t i = 0; i < COUNT_OF(listings); i++) {
        write_text(listings[i], LISTING);
    }
    write_text("README", "Some notes\n");
    write_tape("three.cas", "221", "789");
    write_tape("twice.cas", "AA", "55");
    return mkfifo("pipe", 0600);
}

static int remove_files(void **state) {
    (void)state;
    picker_close(&picker);
    for (size_t i = 0; i < COUNT_OF(listings); i++) {
        remove(listings[i]);
    }
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        remove(others[i]);
    }
    for (size_t i = COUNT_OF(folders); i-- > 0;) {
        remove(folders[i]);
    }
    return remove(home);
}

/* Returns what the last key chose, without the test's folder; or "". */
static const char *press(const char *keys) {
    bool has_chosen = false;
    for (; *keys != '\0'; keys++) {
        has_chosen = picker_key(&picker, &(player_key_t){.character = (uint8_t)*keys});
    }
    bool is_at_home = strncmp(picker.choice, home, strlen(home)) == 0;
    return has_chosen ? picker.choice + (is_at_home ? strlen(home) + 1 : 0) : "";
}

static const char *pick(const char *start, const char *keys) {
    picker_open(&picker, PLAYER_OPEN_FILE, start);
    return press(keys);
}

static void assert_rows(const char *wanted) {
    char rows[1000] = "";
    panel_t panel = {.columns = 32, .rows = 14};
    picker_draw(&picker, &panel);
    for (int row = 2; row < panel.rows && panel.text[row][0] != '\0'; row++) {
        size_t length = strlen(panel.text[row]);
        while (panel.text[row][length - 1] == ' ') {
            length--;
        }
        snprintf(rows + strlen(rows), sizeof rows - strlen(rows), "%c%.*s\n",
                 row == panel.highlighted ? '>' : ' ', (int)length - 1, panel.text[row] + 1);
    }
    assert_string_equal(rows, wanted);
}

static void a_folder_is_listed_with_each_files_kind(void **state) {
    (void)state;
    pick(".", "");
    assert_rows(">games         folder\n"
                " ?[2J          BASIC program\n"
                " måne.bas      BASIC program\n"
                " README        notes\n"
                " startrek.bas  BASIC program\n"
                " three.cas     BASIC program\n"
                " Trek          BASIC program\n"
                " trek.bas      BASIC program\n"
                " twice.cas     BASIC program\n");
}

static void typing_narrows_it_to_the_best_first(void **state) {
    (void)state;
    pick(".", "trek" DOWN);
    assert_rows(" Trek          BASIC program\n"
                ">trek.bas      BASIC program\n"
                " startrek.bas  BASIC program\n");
    assert_string_equal(press(UP UP "\r"), "startrek.bas");
    assert_string_equal(pick(".", "trex\b\b\b\b.t\r"), ".trek");
    assert_string_equal(pick(".", "[2\r"), "\033[2J");
    assert_string_equal(pick(".", "sta\t"), "");
    assert_string_equal(picker.text, "startrek.bas");
    assert_string_equal(pick(".", "nothing\r"), "");
    assert_string_equal(picker_message(&picker), "there is no file of that name");
    press("\033");
    assert_false(picker_is_open(&picker));
}

static void keys_and_paths_lead_in_and_out(void **state) {
    (void)state;
    assert_string_equal(pick(".", "\rli\r"), "games/life.bas");
    assert_string_equal(pick(".", "ga\ta:\r"), "games/a:b");
    assert_string_equal(pick(".", "games/li\r"), "games/life.bas");
    assert_string_equal(pick(".", "games/\b\b\b\b\b\bsta\r"), "startrek.bas");
    assert_string_equal(pick("games", "../sta\r"), "startrek.bas");
    assert_string_equal(pick("games", "'trek.bas'\r"), "trek.bas");
    assert_string_equal(pick("games/old", LEFT DOWN DOWN "\r"), "games/life.bas");
    assert_string_equal(pick("games/a:b", "\r"), "games/a:b");
    pick("/", LEFT);
    picker_type(&picker, home, strlen(home));
    assert_string_equal(press("/README\r"), "README");
}

static void a_long_list_is_crossed_by_pages(void **state) {
    (void)state;
    write_tape("long.cas", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "12345678912345678912345678");
    assert_string_equal(pick("long.cas", PAGE_DOWN "\r"), "long.cas:Q");
    assert_string_equal(press(PAGE_DOWN "\r"), "long.cas:Z");
    assert_string_equal(press(PAGE_UP "\r"), "long.cas:J");
    assert_string_equal(press(PAGE_UP "\r"), "long.cas:A");
    assert_string_equal(press(END "\r"), "long.cas:Z");
    assert_string_equal(press(HOME "\r"), "long.cas:A");
    remove("long.cas");
}

static unsigned first_line_of(const char *path) {
    nascom_file_t *file = open_file(path, NULL, &(nascom_error_t){0});
    assert_non_null(file);
    unsigned number = file->items[0]->program[2];
    nascom_free_file(file);
    return number;
}

static void each_program_of_a_tape_can_be_picked(void **state) {
    (void)state;
    assert_string_equal(pick(".", "three\r"), "");
    assert_rows(">1: 2          BASIC program\n"
                " 2: 2          BASIC program\n"
                " 3: 1          BASIC program\n");
    assert_int_equal(first_line_of(press("\r")), 7);
    assert_int_equal(first_line_of(press(DOWN "\r")), 8);
    assert_int_equal(first_line_of(press(DOWN "\r")), 9);
    assert_int_equal(first_line_of(pick("three.cas:02", "\r")), 8);

    assert_string_equal(pick(".", "twice\r"), "twice.cas");
    assert_string_equal(pick(".", "twice" RIGHT DOWN "\r"), "twice.cas:2");
    picker_open(&picker, PLAYER_INSERT_TAPE, "three.cas");
    assert_string_equal(press("\r"), "three.cas");
}

static void a_digit_and_a_space_choose_the_drive(void **state) {
    (void)state;
    picker_open(&picker, PLAYER_CHANGE_DISK, ".");
    assert_string_equal(press("2 blank\r"), PICKED_BLANK_DISK);
    assert_int_equal(picker.drive, 2);
}

/* It has no key that leads out of the test's folder. */
static void any_keys_leave_a_panel_of_any_size_in_shape(void **state) {
    (void)state;
    static const char keys[] = "tre:gams'\\\t\r\r\b\b\25\27" UP DOWN DOWN RIGHT;
    uint64_t seed = 17;
    for (int round = 0; round < 2000; round++) {
        if (round % 20 == 0) {
            pick(".", "");
        }
        press((char[]){keys[next_random(&seed) % (sizeof keys - 1)], '\0'});
        panel_t panel = {.columns = 12 + (int)(next_random(&seed) % (MOST_PANEL_COLUMNS - 11)),
                         .rows = 3 + (int)(next_random(&seed) % 8)};
        picker_draw(&picker, &panel);
        assert_int_equal(panel.highlighted == NO_ROW, picker.match_count == 0);
        assert_true(panel.highlighted < panel.rows);
        for (int row = 0; row < panel.rows; row++) {
            assert_true(panel.text[row][0] == '\0' || utf8_count(panel.text[row]) == panel.columns);
            assert_null(strchr(panel.text[row], '\033'));
        }
    }
}

static void assert_footer(int rows, double age, const char *wanted) {
    footer_t footer;
    char text[100] = "";
    lay_out_footer("status", "ett två tre fyrahundra", age, 7, rows, &footer);
    for (int row = 0; row < footer.count; row++) {
        snprintf(text + strlen(text), sizeof text - strlen(text), "%.20s|", footer.rows[row]);
    }
    assert_string_equal(text, wanted);
}

static void a_message_and_the_status_take_turns_if_they_must(void **state) {
    (void)state;
    assert_footer(5, 3, "status|ett två|tre|fyrahun|dra|");
    assert_footer(4, 0, "ett två|tre|fyrahun|dra|");
    assert_footer(4, 3, "status|");
    assert_footer(3, 3, "dra|status|");
    assert_footer(3, 6, "ett två|tre|fyrahun|");
    assert_footer(1, 3, "tre|");
}

static void a_save_counts_once_it_has_settled(void **state) {
    (void)state;
    const path_list_t files = {(const char *[]){"README", "trek.bas:1"}, 2};
    watch_t watch = start_watch(files);
    double now = 0;
    assert_false(was_saved(&watch, files, ++now));
    write_text("trek.bas", "");
    assert_false(was_saved(&watch, files, ++now));
    write_text("trek.bas", LISTING);
    assert_int_equal(utimensat(AT_FDCWD, "trek.bas", (struct timespec[]){{1, 0}, {1, 0}}, 0), 0);
    assert_false(was_saved(&watch, files, ++now));
    assert_false(was_saved(&watch, files, now + 0.01));
    assert_true(was_saved(&watch, files, ++now));
    assert_false(was_saved(&watch, files, ++now));

    /* By a rename, with the same size and time, and a while in which there is no file. */
    write_text("new", LISTING);
    assert_int_equal(utimensat(AT_FDCWD, "new", (struct timespec[]){{1, 0}, {1, 0}}, 0), 0);
    remove("trek.bas");
    assert_false(was_saved(&watch, files, ++now));
    assert_false(was_saved(&watch, files, ++now));
    rename("new", "trek.bas");
    assert_false(was_saved(&watch, files, ++now));
    assert_true(was_saved(&watch, files, ++now));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_folder_is_listed_with_each_files_kind),
        cmocka_unit_test(typing_narrows_it_to_the_best_first),
        cmocka_unit_test(keys_and_paths_lead_in_and_out),
        cmocka_unit_test(a_long_list_is_crossed_by_pages),
        cmocka_unit_test(each_program_of_a_tape_can_be_picked),
        cmocka_unit_test(a_digit_and_a_space_choose_the_drive),
        cmocka_unit_test(any_keys_leave_a_panel_of_any_size_in_shape),
        cmocka_unit_test(a_message_and_the_status_take_turns_if_they_must),
        cmocka_unit_test(a_save_counts_once_it_has_settled),
    };
    return cmocka_run_group_tests(tests, make_files, remove_files);
}
