/* Runs a BASIC program inside a C program, and reads back a variable.

   cc embed.c $(pkg-config --cflags --libs nascom) */
#include <nascom.h>

#include <stdio.h>

static const uint8_t listing[] = "10 FOR I=1 TO 100\n"
                                 "20 S=S+I\n"
                                 "30 NEXT\n";

int main(void) {
    nascom_error_t error = {.message = "the program did not set S"};
    nascom_t *machine = nascom_create(NULL);
    nascom_file_t *file = nascom_read_file("sum.bas", listing, sizeof listing - 1, NULL, &error);
    nascom_basic_value_t sum;

    /* The program may take a minute of the machine's time, at 4 MHz. */
    bool done = machine != NULL && file != NULL &&
                nascom_start_file(machine, file, NULL, NULL, &error) &&
                nascom_run(machine, 60 * 4000000, NASCOM_STOP_BASIC_END) == NASCOM_STOP_BASIC_END &&
                nascom_basic_get(machine, "S", &sum);
    if (done) {
        printf("S = %g\n", sum.number);
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    nascom_free_file(file);
    nascom_destroy(machine);
    return done ? 0 : 1;
}
