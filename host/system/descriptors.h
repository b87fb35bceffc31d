/* descriptors.h: reading and writing a descriptor that someone else has opened. It may have been
   set not to block, as Node and ssh leave their pipes, and the setting is shared with them. */
#ifndef APPS_DESCRIPTORS_H
#define APPS_DESCRIPTORS_H

#include <stdbool.h>
#include <sys/types.h>

/* Waits for something to read, as a blocking read does. Only an ending signal cuts that short. */
ssize_t read_some(int descriptor, void *buffer, size_t capacity);

/* Writes all of `data`, waiting in the same way. On failure errno says why. */
bool write_all(int descriptor, const void *data, size_t size);

/* For a stream of stdio, which cannot be made to wait in any other way. */
void make_blocking(int descriptor);

#endif
