/* main.c: the differential tester. It plays random BASIC programs and monitor sessions natively and
   on the original ROMs, and prints each difference as a small script. */
#include "differential/trial.h"
#include "files/output_file.h"
#include "system/messages.h"

#include <getopt.h>
#include <inttypes.h>
#include <stdlib.h>

static const char usage[] =
    "Usage: differential [OPTIONS]\n"
    "  --monitor-rom FILE, --basic-rom FILE, --disk-rom FILE\n"
    "                   the original. With none, the native machine is compared with itself,\n"
    "                   run in random slices and taken through snapshots\n"
    "  --fit PART       nasbug or nas-sys-1, in place of NAS-SYS 3, or a disk system such as\n"
    "                   nasdos or polydos2; any image must be of it\n"
    "  --disk IMAGE     a PolyDos system disk, to try its commands and its disk BASIC. Without\n"
    "                   one, the sessions call the ROM's routines\n"
    "  --share-monitor  give both machines the monitor image, to test BASIC alone\n"
    "  --share-basic    the other way round\n"
    "  --count N        how many trials (2000); every tenth is a monitor session, or under a\n"
    "                   disk system every second\n"
    "  --seed N         the first one's seed (1)\n"
    "  --basic, --monitor   only trials of that kind\n"
    "  --most N         stop after N differences (5)\n"
    "  --show           print every trial's script, and shrink nothing\n";

typedef struct {
    options_t ours, theirs;
    setup_t setup;
    nascom_bytes_t disk;
    uint64_t seed, count, most;
    int shares_monitor, shares_basic, only_basic, only_monitor, shows_all;
} settings_t;

static bool read_settings(int argc, char **argv, settings_t *settings) {
    const struct option options[] = {
        {"monitor-rom", required_argument, NULL, 'm'},
        {"basic-rom", required_argument, NULL, 'b'},
        {"disk-rom", required_argument, NULL, 'r'},
        {"disk", required_argument, NULL, 'd'},
        {"fit", required_argument, NULL, 'f'},
        {"seed", required_argument, NULL, 's'},
        {"count", required_argument, NULL, 'c'},
        {"most", required_argument, NULL, 'n'},
        {"share-monitor", no_argument, &settings->shares_monitor, true},
        {"share-basic", no_argument, &settings->shares_basic, true},
        {"basic", no_argument, &settings->only_basic, true},
        {"monitor", no_argument, &settings->only_monitor, true},
        {"show", no_argument, &settings->shows_all, true},
        {0},
    };
    for (int code; (code = getopt_long(argc, argv, "", options, NULL)) != -1;) {
        if (code == 'm' || code == 'b') {
            *(code == 'm' ? &settings->theirs.monitor_rom : &settings->theirs.basic_rom) = optarg;
        } else if (code == 'r' || code == 'd') {
            *(code == 'r' ? &settings->theirs.disk_rom : &settings->setup.disk) = optarg;
        } else if (code == 'f') {
            settings->setup.part = optarg;
            settings->ours.fit = settings->theirs.fit =
                (list_option_t){.words = {optarg}, .count = 1};
        } else if (code == 's' || code == 'c' || code == 'n') {
            char *end;
            uint64_t *number = code == 's'   ? &settings->seed
                               : code == 'c' ? &settings->count
                                             : &settings->most;
            *number = strtoull(optarg, &end, 10);
            if (end == optarg || *end != '\0') {
                return false;
            }
        } else if (code != 0) {
            return false;
        }
    }
    settings->ours.monitor_rom = settings->shares_monitor ? settings->theirs.monitor_rom : NULL;
    settings->ours.basic_rom = settings->shares_basic ? settings->theirs.basic_rom : NULL;
    return optind == argc;
}

static void print_trial(arena_t *arena, const settings_t *settings, const trial_t *trial) {
    printf("# differential --seed %" PRIu64 " --count 1 --%s\n", trial->seed,
           trial->in_basic ? "basic" : "monitor");
    if (settings->setup.part != NULL) {
        printf("fit %s\n", settings->setup.part);
    }
    nascom_error_t error;
    if (settings->disk.size > 0 &&
        !write_file(TRIAL_DISK_NAME, settings->disk.data, settings->disk.size, &error)) {
        report_error(&error);
    }
    difference_t difference = play_trial(arena, trial, stdout).difference;
    printf("output\n");
    if (difference.subject != NULL) {
        printf("# The difference is in %s:\n# %s\n", difference.subject, difference.detail);
    }
    printf("\n");
    fflush(stdout);
}

static bool is_basic_trial(const settings_t *settings, uint64_t seed) {
    const setup_t *setup = &settings->setup;
    if (settings->only_monitor || (is_polydos(setup) && setup->disk == NULL)) {
        return false;
    }
    return settings->only_basic || seed % (is_disk_system(setup) ? 2 : 10) != 0;
}

static int run_trials(arena_t *arena, const settings_t *settings) {
    static trial_t trial;
    uint64_t played = 0, failed = 0, endless = 0, commands = 0, our_time = 0, their_time = 0;
    for (; played < settings->count && failed < settings->most; played++) {
        uint64_t seed = settings->seed + played;
        generate_trial(seed, &settings->setup, is_basic_trial(settings, seed), &trial);
        outcome_t outcome = play_trial(arena, &trial, NULL);
        bool differs = outcome.difference.subject != NULL;
        if (differs && !settings->shows_all) {
            shrink_trial(arena, &trial, outcome.difference.subject);
        }
        if (differs || settings->shows_all) {
            print_trial(arena, settings, &trial);
        }
        failed += differs;
        endless += outcome.endless;
        commands += outcome.commands;
        our_time += outcome.endless ? 0 : outcome.our_time;
        their_time += outcome.endless ? 0 : outcome.their_time;
    }
    printf("# Compared after %" PRIu64 " typed lines. %" PRIu64
           " trials ran on and were cut short. Our emulated time is %.3f of theirs.\n",
           commands, endless, their_time > 0 ? (double)our_time / (double)their_time : 1);
    printf("%" PRIu64 " passed, %" PRIu64 " failed\n", played - failed, failed);
    return failed > 0 ? STATUS_FAILED : STATUS_DONE;
}

int main(int argc, char **argv) {
    settings_t settings = {.seed = 1, .count = 2000, .most = 5};
    if (!read_settings(argc, argv, &settings)) {
        fputs(usage, stderr);
        return STATUS_BAD_INPUT;
    }
    nascom_error_t error;
    arena_t *arena =
        make_trial_disk(&settings.setup, &settings.disk, &error)
            ? open_arena(&settings.setup, &settings.disk, &settings.ours, &settings.theirs, &error)
            : NULL;
    int status = arena != NULL ? run_trials(arena, &settings) : report_error(&error);
    if (arena != NULL) {
        close_arena(arena);
    }
    nascom_free_bytes(&settings.disk);
    return status;
}
