#include "system/descriptors.h"

#include "system/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

/* After a failed call: waits, if the failure was only that it came too early. */
static bool is_worth_retrying(int descriptor, short event) {
    if (errno == EAGAIN && poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, -1) > 0) {
        return true;
    }
    return errno == EINTR && ending_signal() == 0;
}

ssize_t read_some(int descriptor, void *buffer, size_t capacity) {
    ssize_t count;
    do {
        count = read(descriptor, buffer, capacity);
    } while (count < 0 && is_worth_retrying(descriptor, POLLIN));
    return count;
}

bool write_all(int descriptor, const void *data, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t count = write(descriptor, (const char *)data + done, size - done);
        if (count >= 0) {
            done += (size_t)count;
        } else if (!is_worth_retrying(descriptor, POLLOUT)) {
            return false;
        }
    }
    return true;
}

void make_blocking(int descriptor) {
    int flags = fcntl(descriptor, F_GETFL);
    if (flags > 0 && (flags & O_NONBLOCK)) {
        fcntl(descriptor, F_SETFL, flags & ~O_NONBLOCK);
    }
}
