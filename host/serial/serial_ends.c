#include "serial/serial_ends.h"

#include "system/messages.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum {
    OPEN_FLAGS = O_NOCTTY | O_CLOEXEC | O_NONBLOCK,
    COMMAND_GRACE_MS = 2000
};

static bool cannot(const char *name, const char *what, nascom_error_t *error) {
    return set_error(error, name, 0, "cannot %s: %s", what, strerror(errno));
}

static int duplicate(int descriptor) {
    return fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
}

static speed_t speed_of(unsigned baud) {
    static const struct {
        unsigned baud;
        speed_t speed;
    } speeds[] = {{110, B110},     {150, B150},     {300, B300},     {600, B600},
                  {1200, B1200},   {2400, B2400},   {4800, B4800},   {9600, B9600},
                  {19200, B19200}, {38400, B38400}, {57600, B57600}, {115200, B115200}};
    for (size_t i = 0; i < COUNT_OF(speeds); i++) {
        if (speeds[i].baud == baud) {
            return speeds[i].speed;
        }
    }
    return B0;
}

/* A receiver set for one stop bit accepts two, so two suit a Nascom however its switch is set. */
static bool make_raw(int terminal, speed_t speed) {
    struct termios settings;
    if (tcgetattr(terminal, &settings) != 0) {
        return false;
    }
    cfmakeraw(&settings);
    settings.c_iflag &= ~IXOFF;
    settings.c_cflag = (settings.c_cflag & ~CRTSCTS) | CLOCAL | CREAD | CSTOPB;
    return (speed == B0 || cfsetspeed(&settings, speed) == 0) &&
           tcsetattr(terminal, TCSANOW, &settings) == 0;
}

/* A machine that was killed has left its link, to a pseudo-terminal that has gone or is now ours.
 */
static void remove_stale_link(const char *link, const char *pty_path) {
    char target[PATH_MAX] = "";
    size_t folder_length = (size_t)(strrchr(pty_path, '/') + 1 - pty_path);
    if (readlink(link, target, sizeof target - 1) > 0 &&
        strncmp(target, pty_path, folder_length) == 0 &&
        (strcmp(target, pty_path) == 0 || access(target, F_OK) != 0)) {
        unlink(link);
    }
}

static bool open_pty(serial_ends_t *ends, const char *link, unsigned baud, nascom_error_t *error) {
    ends->in = posix_openpt(O_RDWR | OPEN_FLAGS);
    const char *path = ends->in >= 0 && grantpt(ends->in) == 0 && unlockpt(ends->in) == 0
                           ? ptsname(ends->in)
                           : NULL;
    if (path == NULL || (ends->far_end = open(path, O_RDWR | OPEN_FLAGS)) < 0 ||
        !make_raw(ends->far_end, speed_of(baud))) {
        return cannot(NULL, "make a pseudo-terminal", error);
    }
    snprintf(ends->pty_path, sizeof ends->pty_path, "%s", path);
    ends->out = duplicate(ends->in);
    if (link == NULL) {
        return true;
    }
    remove_stale_link(link, path);
    if (symlink(path, link) != 0) {
        return cannot(link, "make a link to the pseudo-terminal", error);
    }
    ends->pty_link = link;
    return true;
}

static bool start_command(serial_ends_t *ends, const char *command, nascom_error_t *error) {
    int pair[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair) != 0) {
        return cannot(command, "start", error);
    }
    ends->in = pair[0];
    ends->out = duplicate(pair[0]);
    fcntl(pair[0], F_SETFL, O_NONBLOCK);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, pair[1], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, pair[1], STDOUT_FILENO);
    char *arguments[] = {"sh", "-c", (char *)command, NULL};
    int failure = posix_spawn(&ends->command, "/bin/sh", &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(pair[1]);
    errno = failure;
    return failure == 0 || cannot(command, "start", error);
}

static bool is_pipe(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISFIFO(status.st_mode);
}

/* A named pipe never ends, since another writer may come. One that the shell has made, and calls
   /dev/fd/63 or the like, has no real path and ends with its writer. */
static bool open_input(serial_ends_t *ends, const char *path) {
    char real_path[PATH_MAX];
    ends->in = open(path, O_RDONLY | OPEN_FLAGS);
    if (ends->in >= 0 && is_pipe(path) && realpath(path, real_path) != NULL) {
        ends->far_end = open(path, O_WRONLY | OPEN_FLAGS);
    }
    return ends->in >= 0;
}

/* A pipe for output is opened both ways, so that its reader may start later. A file that
   takes output is added to. */
static bool open_pair(serial_ends_t *ends, const char *name, nascom_error_t *error) {
    const char *out = strchr(name, ',') + 1;
    char in[PATH_MAX];
    snprintf(in, sizeof in, "%.*s", (int)(out - 1 - name), name);
    if (*in != '\0' && !open_input(ends, in)) {
        return cannot(name, "open the input", error);
    }
    int flags = is_pipe(out) ? O_RDWR : O_WRONLY | O_CREAT | O_APPEND;
    if (*out != '\0' && (ends->out = open(out, flags | OPEN_FLAGS, 0666)) < 0) {
        return cannot(name, "open the output", error);
    }
    return true;
}

/* A pipe runs one way: out if something is reading it already, and otherwise in. */
static bool open_pipe(serial_ends_t *ends, const char *path, nascom_error_t *error) {
    return (ends->out = open(path, O_WRONLY | OPEN_FLAGS)) >= 0 || open_input(ends, path) ||
           cannot(path, "open", error);
}

static bool open_device(serial_ends_t *ends, const char *path, unsigned baud,
                        nascom_error_t *error) {
    struct stat status;
    ends->in = open(path, O_RDWR | OPEN_FLAGS);
    if (ends->in < 0 || fstat(ends->in, &status) != 0) {
        return cannot(path, "open the serial device", error);
    }
    if (!S_ISCHR(status.st_mode)) {
        return set_error(error, path, 0,
                         "this is not a serial device or a pipe; for files, give --serial IN,OUT");
    }
    ends->out = duplicate(ends->in);
    if (tcgetattr(ends->in, &ends->old_settings) != 0) {
        return true;
    }
    if (speed_of(baud) == B0) {
        return set_error(error, path, 0,
                         "a device cannot run at %u baud: give a standard rate from 110 to 115200",
                         baud);
    }
    ends->is_port = true;
    return make_raw(ends->in, speed_of(baud)) || cannot(path, "set up the serial device", error);
}

static bool open_named(serial_ends_t *ends, const char *name, unsigned baud,
                       nascom_error_t *error) {
    if (strcmp(name, "pty") == 0 || strncmp(name, "pty:", 4) == 0) {
        return open_pty(ends, name[3] == ':' ? name + 4 : NULL, baud, error);
    }
    if (name[0] == '|') {
        return start_command(ends, name + 1, error);
    }
    if (strcmp(name, "-") == 0) {
        ends->in = duplicate(STDIN_FILENO);
        ends->out = duplicate(STDOUT_FILENO);
        return true;
    }
    if (strchr(name, ',') != NULL && access(name, F_OK) != 0) {
        return open_pair(ends, name, error);
    }
    return is_pipe(name) ? open_pipe(ends, name, error) : open_device(ends, name, baud, error);
}

bool open_serial_ends(serial_ends_t *ends, const char *name, unsigned baud, nascom_error_t *error) {
    *ends = (serial_ends_t){.in = -1, .out = -1, .far_end = -1};
    if (!open_named(ends, name, baud, error)) {
        close_serial_ends(ends);
        return false;
    }
    return true;
}

/* The near end reports a hang-up while nobody has the far end open. */
bool has_listener(serial_ends_t *ends) {
    if (ends->pty_path[0] == '\0') {
        return true;
    }
    close(ends->far_end);
    struct pollfd near_end = {.fd = ends->out};
    poll(&near_end, 1, 0);
    ends->far_end = open(ends->pty_path, O_RDWR | OPEN_FLAGS);
    return !(near_end.revents & POLLHUP);
}

int count_bytes_on_the_way(const serial_ends_t *ends) {
    int count = 0;
    if (ends->pty_path[0] != '\0') {
        ioctl(ends->far_end, FIONREAD, &count);
    } else if (ends->is_port || ends->command > 0) {
        ioctl(ends->out, TIOCOUTQ, &count);
    }
    return count;
}

/* Its input has just ended, and it is given a moment to finish with that. */
static void end_command(pid_t command) {
    for (int waited = 0; waited < COMMAND_GRACE_MS; waited++) {
        if (waitpid(command, NULL, WNOHANG) != 0) {
            return;
        }
        usleep(1000);
    }
    kill(command, SIGTERM);
}

void close_serial_ends(serial_ends_t *ends) {
    if (ends->is_port && tcsetattr(ends->in, TCSADRAIN, &ends->old_settings) != 0) {
        tcsetattr(ends->in, TCSANOW, &ends->old_settings); /* a signal has cut the wait short */
    }
    if (ends->pty_link != NULL) {
        unlink(ends->pty_link);
    }
    if (ends->command > 0) {
        shutdown(ends->out, SHUT_WR);
        end_command(ends->command);
    }
    const int descriptors[] = {ends->in, ends->out, ends->far_end};
    for (size_t i = 0; i < COUNT_OF(descriptors); i++) {
        if (descriptors[i] >= 0) {
            close(descriptors[i]);
        }
    }
}
