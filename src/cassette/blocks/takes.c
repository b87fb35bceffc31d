/* takes.c: merges two takes of a tape, so that the result has each file once, and has the files and
   blocks that only one of the takes reached. Files are paired as a diff tool pairs lines. They are
   paired whole, so that the blocks of two programs are never mixed because their headers agree.

   The bits of the blocks have been merged already, by copies.c. Here one of each pair is chosen. */
#include "cassette/blocks/transcript.h"

#include <stdlib.h>

enum {
    MOST_PAIRINGS = 1 << 22 /* of files; a real tape has a few dozen */
};

typedef enum {
    FROM_BOTH,
    FROM_A,
    FROM_B
} source_t;

typedef struct {
    const transcript_t *transcript;
    row_t *merged;
    source_t last_source; /* of the last piece that was added */
} merger_t;

static int number_at(row_t file, size_t index) {
    return index < file.count ? number_of(&file.pieces[index].block->best) : -1;
}

static bool is_sure(const candidate_t *block) {
    return block->health != NASCOM_BLOCK_BAD;
}

/* ---- Pairing the files ---- */

/* A file's blocks need not lie side by side in memory, if their numbers follow on. */
static bool continues(const block_t *last, const block_t *next) {
    int fall = number_of(last) - number_of(next);
    return fall == 1 || (fall > 1 && nascom_in_same_file(last, next));
}

/* After the files comes an empty one, at the row's last piece. */
typedef struct {
    row_t *at;
    size_t count;
} files_t;

static files_t list_files(row_t row, row_t *room) {
    files_t files = {room, 0};
    piece_t *piece = row.pieces;
    for (; piece->block != NULL; piece++) {
        if (files.count == 0 || !continues(&piece[-1].block->best, &piece->block->best)) {
            files.at[files.count++] = (row_t){piece, 0};
        }
        files.at[files.count - 1].count++;
    }
    files.at[files.count] = (row_t){piece, 0};
    return files;
}

static bool have_same_bytes(const block_t *a, const block_t *b, size_t end) {
    for (size_t place = SYNC_SIZE; place < end; place++) {
        if (value_of(&a->bytes[place]) != value_of(&b->bytes[place])) {
            return false;
        }
    }
    return true;
}

/* Above 0 if they seem to be one file, and the higher the more of their blocks agree. */
static int likeness(row_t a, row_t b) {
    int score = nascom_in_same_file(&a.pieces->block->best, &b.pieces->block->best);
    for (size_t i = 0, j = 0; i < a.count && j < b.count;) {
        int lead = number_at(a, i) - number_at(b, j);
        if (lead == 0) {
            const candidate_t *ours = a.pieces[i].block;
            const candidate_t *theirs = b.pieces[j].block;
            size_t size = nascom_block_size(&ours->best);
            bool are_sure = is_sure(ours) && is_sure(theirs);
            if (!have_same_bytes(&ours->best, &theirs->best, are_sure ? size : PREAMBLE_SIZE)) {
                return 0;
            }
            score += nascom_contradict(&ours->best, &theirs->best, size) ? -2 : 2;
        }
        i += lead >= 0;
        j += lead <= 0;
    }
    return score;
}

typedef struct {
    int score;       /* the most that the files from these two on can make, paired in order */
    source_t source; /* of the next file, to make that */
} pairing_t;

/* Fills a table that has a row for each file of A and a column for each of B, and one more of each
   for when they have run out. */
static void pair_files(files_t a, files_t b, pairing_t *table) {
    size_t width = b.count + 1;
    for (size_t i = a.count + 1; i-- > 0;) {
        for (size_t j = width; j-- > 0;) {
            pairing_t *here = &table[i * width + j];
            if (i == a.count || j == b.count) {
                *here = (pairing_t){0, i < a.count ? FROM_A : FROM_B};
                continue;
            }
            *here = here[width].score >= here[1].score ? (pairing_t){here[width].score, FROM_A}
                                                       : (pairing_t){here[1].score, FROM_B};
            int score = likeness(a.at[i], b.at[j]);
            if (score > 0 && score + here[width + 1].score >= here->score) {
                *here = (pairing_t){score + here[width + 1].score, FROM_BOTH};
            }
        }
    }
}

/* ---- Choosing the pieces ---- */

static float clarity_in(const transcript_t *transcript, range_t range) {
    float sum = 0;
    for (size_t i = range.first; i < range.end; i++) {
        sum += clarity_of(&transcript->bytes[i]) / transcript->bytes[i].seconds;
    }
    return sum;
}

static void add_piece(merger_t *merger, piece_t piece, source_t source) {
    merger->merged->pieces[merger->merged->count++] = piece;
    merger->last_source = source;
}

/* In a take that lacks the block before, the loose bytes are what is left of that block. So they
   come from the take that has it, or if both do, from the clearer. */
static void add_pair(merger_t *merger, piece_t a, piece_t b) {
    bool is_b_clearer =
        clarity_in(merger->transcript, b.loose) > clarity_in(merger->transcript, a.loose) + 0.5F;
    if (merger->last_source == FROM_B || (merger->last_source == FROM_BOTH && is_b_clearer)) {
        a.loose = b.loose;
    }
    if (a.block != NULL && !is_sure(a.block) && is_sure(b.block)) {
        a.block = b.block;
    }
    add_piece(merger, a, FROM_BOTH);
}

/* Either file may be empty. */
static void add_file(merger_t *merger, row_t a, row_t b) {
    for (size_t i = 0, j = 0; i < a.count || j < b.count;) {
        int lead = number_at(a, i) - number_at(b, j);
        if (lead == 0) {
            add_pair(merger, a.pieces[i++], b.pieces[j++]);
            continue;
        }
        source_t source = lead > 0 ? FROM_A : FROM_B;
        bool changes_take =
            i + j > 0 && merger->last_source != FROM_BOTH && merger->last_source != source;
        piece_t piece = source == FROM_A ? a.pieces[i++] : b.pieces[j++];
        if (changes_take && piece.loose.end > piece.loose.first + GAP_SIZE) {
            piece.loose.first = piece.loose.end - GAP_SIZE; /* the rest is the other's block */
        }
        add_piece(merger, piece, source);
    }
}

/* Adds the files in the order that `table` gives. Where one take ends and the other goes on with
   files of its own, what came after the last block, such as G's command to start, stays there. */
static void add_files(merger_t *merger, files_t a, files_t b, const pairing_t *table) {
    row_t *merged = merger->merged;
    for (size_t i = 0, j = 0; i < a.count || j < b.count;) {
        row_t ours = a.at[i];
        row_t theirs = b.at[j];
        if (i == a.count && merger->last_source == FROM_A) {
            merged->pieces[merged->count - 1].ending = ours.pieces->loose;
        } else if (j == b.count && merger->last_source == FROM_B) {
            merged->pieces[merged->count - 1].ending = theirs.pieces->loose;
        }
        source_t source = table[i * (b.count + 1) + j].source;
        ours.count = source != FROM_B ? ours.count : 0;
        theirs.count = source != FROM_A ? theirs.count : 0;
        add_file(merger, ours, theirs);
        i += source != FROM_B;
        j += source != FROM_A;
    }
    add_pair(merger, *a.at[a.count].pieces, *b.at[b.count].pieces);
}

void nascom_merge_rows(transcript_t *transcript, row_t a, row_t b, row_t *merged) {
    row_t *room = calloc(a.count + b.count, sizeof *room);
    pairing_t *table = NULL;
    if (room != NULL) {
        files_t ours = list_files(a, room);
        files_t theirs = list_files(b, room + a.count);
        if (ours.count <= MOST_PAIRINGS / (theirs.count + 1)) {
            table = calloc((ours.count + 1) * (theirs.count + 1), sizeof *table);
        }
        if (table != NULL) {
            pair_files(ours, theirs, table);
            merged->count = 0;
            add_files(&(merger_t){transcript, merged, FROM_BOTH}, ours, theirs, table);
        }
    }
    transcript->out_of_memory |= table == NULL;
    free(table);
    free(room);
}
