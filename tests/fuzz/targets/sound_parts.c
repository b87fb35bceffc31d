/* sound_parts.c: cutting sound of any format into the files that were joined to make it. What WAV
   files hold is the business of recording.c, and other formats are not decoded by this project. */
#include "fuzz.h"
#include "sound_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const sound_file_t file = nascom_sound_in_memory(data, size);
    sound_part_t part = {.file = &file};
    for (uint64_t end = 0; end < size; end = part.start + part.size) {
        nascom_find_sound_part(&part, end);
        require(part.start >= end && part.start + part.size > end, "each part follows the last");
        require(part.start + part.size <= size, "a part is inside the file");
    }
    return 0;
}
