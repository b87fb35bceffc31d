#include "files/zip_file.h"

#include "system/libraries.h"
#include "system/messages.h"

#include <zip.h>

static struct {
    LIBRARY_FUNCTION(zip_source_file_create);
    LIBRARY_FUNCTION(zip_source_buffer_create);
    LIBRARY_FUNCTION(zip_source_free);
    LIBRARY_FUNCTION(zip_open_from_source);
    LIBRARY_FUNCTION(zip_discard);
    LIBRARY_FUNCTION(zip_get_num_entries);
    LIBRARY_FUNCTION(zip_stat_index);
    LIBRARY_FUNCTION(zip_fopen_index);
    LIBRARY_FUNCTION(zip_fread);
    LIBRARY_FUNCTION(zip_fclose);
    LIBRARY_FUNCTION(zip_get_error);
    LIBRARY_FUNCTION(zip_error_code_zip);
} libzip;

static bool open_libzip(nascom_error_t *error) {
    const library_symbol_t symbols[] = {
        LIBRARY_SYMBOL(libzip, zip_source_file_create),
        LIBRARY_SYMBOL(libzip, zip_source_buffer_create),
        LIBRARY_SYMBOL(libzip, zip_source_free),
        LIBRARY_SYMBOL(libzip, zip_open_from_source),
        LIBRARY_SYMBOL(libzip, zip_discard),
        LIBRARY_SYMBOL(libzip, zip_get_num_entries),
        LIBRARY_SYMBOL(libzip, zip_stat_index),
        LIBRARY_SYMBOL(libzip, zip_fopen_index),
        LIBRARY_SYMBOL(libzip, zip_fread),
        LIBRARY_SYMBOL(libzip, zip_fclose),
        LIBRARY_SYMBOL(libzip, zip_get_error),
        LIBRARY_SYMBOL(libzip, zip_error_code_zip),
    };
    return open_library(LIBRARY_ZIP, symbols, COUNT_OF(symbols), error);
}

static bool explain(int code, nascom_error_t *error) {
    switch (code) {
    case ZIP_ER_NOPASSWD:
    case ZIP_ER_ENCRNOTSUPP:
        return check_zip_fault(ZIP_FAULT_LOCKED, error);
    case ZIP_ER_COMPNOTSUPP:
        return check_zip_fault(ZIP_FAULT_METHOD, error);
    case ZIP_ER_MULTIDISK:
        return set_error(error, NULL, 0, "the ZIP file is one part of several: unpack it first");
    case ZIP_ER_MEMORY:
        return set_error(error, NULL, 0, "out of memory");
    default:
        return check_zip_fault(ZIP_FAULT_DAMAGED, error);
    }
}

/* libzip checks the checksum when a read meets the end. */
static bool unpack(void *zip, const member_t *member, uint8_t *bytes, size_t size,
                   nascom_error_t *error) {
    zip_file_t *file = libzip.zip_fopen_index(zip, member->index, 0);
    if (file == NULL) {
        return explain(libzip.zip_error_code_zip(libzip.zip_get_error(zip)), error);
    }
    uint8_t beyond;
    bool is_sound = libzip.zip_fread(file, bytes, size) == (zip_int64_t)size &&
                    (size < member->size || libzip.zip_fread(file, &beyond, 1) == 0);
    libzip.zip_fclose(file);
    return is_sound || explain(ZIP_ER_CRC, error);
}

static bool add_members(zip_t *zip, archive_t *archive, nascom_error_t *error) {
    zip_int64_t count = libzip.zip_get_num_entries(zip, 0);
    for (zip_int64_t i = 0; i < count; i++) {
        zip_stat_t entry;
        if (libzip.zip_stat_index(zip, (zip_uint64_t)i, 0, &entry) != 0) {
            return explain(ZIP_ER_INCONS, error);
        }
        if (!add_member(archive, (size_t)i, entry.name, entry.size, error)) {
            return false;
        }
    }
    return true;
}

bool open_zip(const char *path, const uint8_t *data, size_t size, archive_t *archive,
              nascom_error_t *error) {
    if (!open_libzip(error)) {
        return false;
    }
    zip_error_t failure = {0};
    zip_source_t *source = path != NULL ? libzip.zip_source_file_create(path, 0, -1, &failure)
                                        : libzip.zip_source_buffer_create(data, size, 0, &failure);
    zip_t *zip = source != NULL ? libzip.zip_open_from_source(source, ZIP_RDONLY, &failure) : NULL;
    if (zip == NULL) {
        libzip.zip_source_free(source);
        return explain(libzip.zip_error_code_zip(&failure), error);
    }
    *archive = (archive_t){.unpack = unpack, .context = zip};
    if (!add_members(zip, archive, error)) {
        close_zip(archive);
        return false;
    }
    return true;
}

void close_zip(archive_t *archive) {
    libzip.zip_discard(archive->context);
    clear_archive(archive);
}
