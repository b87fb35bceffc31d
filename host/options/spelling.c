#include "options/spelling.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_WORD = 24,
    SHORTEST_BEGINNING = 3,
    LONGEST_WITH_ONE_SLIP = 5, /* a longer word may have two */
};

static bool is_same_letter(char one, char other) {
    return tolower((unsigned char)one) == tolower((unsigned char)other);
}

static size_t least(size_t one, size_t other) {
    return one < other ? one : other;
}

/* The edit distance. A slip adds, drops or changes a letter, or swaps two that are side by side.
   slips[i][j] is the count for the first i letters of one word and the first j of the other. */
static size_t count_slips(const char *one, const char *other) {
    size_t slips[LONGEST_WORD + 1][LONGEST_WORD + 1];
    size_t count = 0;
    for (size_t i = 0; i <= strlen(one); i++) {
        for (size_t j = 0; j <= strlen(other); j++) {
            count = i + j;
            if (i > 0 && j > 0) {
                count = least(slips[i - 1][j - 1] + !is_same_letter(one[i - 1], other[j - 1]),
                              least(slips[i - 1][j], slips[i][j - 1]) + 1);
            }
            if (i > 1 && j > 1 && is_same_letter(one[i - 1], other[j - 2]) &&
                is_same_letter(one[i - 2], other[j - 1])) {
                count = least(count, slips[i - 2][j - 2] + 1);
            }
            slips[i][j] = count;
        }
    }
    return count;
}

void consider_word(guess_t *guess, const char *word) {
    size_t length = strlen(guess->typed);
    if (length > LONGEST_WORD || strlen(word) > LONGEST_WORD) {
        return;
    }
    size_t slips = count_slips(guess->typed, word);
    bool is_beginning =
        length >= SHORTEST_BEGINNING && strncasecmp(guess->typed, word, length) == 0;
    bool is_near = is_beginning || slips <= (strlen(word) > LONGEST_WITH_ONE_SLIP ? 2 : 1);
    if (is_near && (guess->best == NULL || slips < guess->slips)) {
        guess->best = word;
        guess->slips = slips;
    }
}
