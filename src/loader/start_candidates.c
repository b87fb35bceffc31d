/* start_candidates.c: the addresses at which a program might start. */
#include "loader/find_start.h"

#include "debug/lines.h"
#include "debug/symbols.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_FROM_NOTES = 4,
    MOST_USUAL = 4,
    MOST_OF_A_KIND = (MOST_CANDIDATES - MOST_FROM_NOTES - MOST_USUAL - 1) / 4,
    LONGEST_MESSAGE = 1024, /* after PRS */
    FIRST_RAM = 0x0800,
    FIRST_ROM = 0xE000,
    MOST_VISITS = 4000000, /* in all walks together, which bounds the time */
    STRAY_WEIGHT = 3,

    OPCODE_LD_BC = 0x01,
    OPCODE_JR = 0x18,
    OPCODE_LD_SP = 0x31,
    OPCODE_LD_A = 0x3E,
    OPCODE_SUB_A = 0x97,
    OPCODE_XOR_A = 0xAF,
    OPCODE_OR_A = 0xB7,
    OPCODE_JP = 0xC3,
    OPCODE_RET = 0xC9,
    OPCODE_SCAL = 0xDF,
    OPCODE_JP_HL = 0xE9,
    OPCODE_PRS = 0xEF,
    OPCODE_DI = 0xF3,
    CODE_CLEAR_SCREEN = 0x0C,
};

/* No program opens with an instruction that uses what earlier code has left in A, in the flags or
   on the stack. */
static bool needs_earlier_code(uint8_t opcode) {
    bool is_arithmetic = (opcode & 0xC0) == 0x80 || (opcode & 0xC7) == 0xC6;
    bool clears_carry = opcode == OPCODE_XOR_A || opcode == OPCODE_SUB_A || opcode == OPCODE_OR_A;
    bool is_conditional = (opcode & 0xE7) == 0x20 || (opcode & 0xC7) == 0xC0 ||
                          (opcode & 0xC7) == 0xC2 ||
                          (opcode & 0xC7) == 0xC4; /* JR, RET, JP, CALL */
    bool is_pop = (opcode & 0xCF) == 0xC1 || opcode == OPCODE_RET;
    return (is_arithmetic && !clears_carry) || is_conditional || is_pop;
}

static void add(candidates_t *list, const nascom_item_t *item, uint32_t address,
                candidate_reason_t reason, unsigned reach) {
    bool is_new = nascom_item_touches(item, address, address + 1);
    for (size_t i = 0; i < list->count; i++) {
        is_new &= list->all[i].address != address;
    }
    if (is_new && list->count < MOST_CANDIDATES) {
        list->all[list->count++] =
            (candidate_t){.address = (uint16_t)address, .reason = reason, .reach = reach};
    }
}

/* ---- From notes: "E3123", "Execute at 3123H", "start address: $3123" ---- */

static bool is_word_character(uint8_t byte) {
    return (byte >= '0' && byte <= '9') || (upper_case(byte) >= 'A' && upper_case(byte) <= 'Z');
}

static bool starts_with(const char *word, const char *stem) {
    return strncmp(word, stem, strlen(stem)) == 0;
}

static bool speaks_of_starting(const char *word) {
    return strcmp(word, "E") == 0 || strcmp(word, "RUN") == 0 || starts_with(word, "EXEC") ||
           starts_with(word, "START") || starts_with(word, "ENTR") || starts_with(word, "COLD");
}

/* Three or four hexadecimal digits, perhaps with 0X before or H after. */
static bool parse_address(const char *word, uint32_t *address) {
    word += starts_with(word, "0X") ? 2 : 0;
    size_t digits = strspn(word, "0123456789ABCDEF");
    *address = (uint32_t)strtoul(word, NULL, 16);
    return digits >= 3 && digits <= 4 && (word[digits] == '\0' || strcmp(word + digits, "H") == 0);
}

static void add_from_notes(candidates_t *list, const nascom_item_t *item, const uint8_t *notes,
                           size_t size) {
    enum {
        WORDS_APART = 4
    };
    int words_left = 0; /* in which an address would belong to a word about starting */
    for (size_t at = 0; at < size && list->count < MOST_FROM_NOTES; at++) {
        char word[12] = "";
        for (size_t length = 0; at < size && is_word_character(notes[at]); at++) {
            if (length < sizeof word - 1) {
                word[length++] = (char)upper_case(notes[at]);
            }
        }
        uint32_t address;
        if ((word[0] == 'E' && parse_address(word + 1, &address)) ||
            (words_left > 0 && parse_address(word, &address))) {
            add(list, item, address, CANDIDATE_IN_NOTES, 0);
        }
        words_left = speaks_of_starting(word) ? WORDS_APART : words_left - (word[0] != '\0');
    }
}

static void add_usual(candidates_t *list, const nascom_item_t *item, uint16_t address) {
    for (const nascom_range_t *range = item->ranges; range < item->ranges + item->range_count;
         range++) {
        if (address >= range->address && address < range->address + range->size) {
            bool is_mid_routine = needs_earlier_code(range->bytes[address - range->address]);
            add(list, item, address, is_mid_routine ? CANDIDATE_MID_ROUTINE : CANDIDATE_USUAL, 0);
        }
    }
}

void nascom_add_named_candidates(candidates_t *list, const nascom_item_t *item,
                                 const uint8_t *notes, size_t notes_size) {
    add_from_notes(list, item, notes, notes_size);
    add_usual(list, item, item->start_address);
    for (size_t i = 0; i < item->range_count && i < MOST_USUAL; i++) {
        add_usual(list, item, item->ranges[i].address);
    }
}

/* ---- From the code ---- */

/* One instruction, with any data that belongs to it. */
typedef struct {
    bool is_present, is_decoded;
    bool is_dead_end, has_target;
    bool is_referred_to; /* some word in the file, or a relative jump, gives its address */
    uint16_t size, target, reach;
    uint32_t last_walk; /* the number of the last walk that came here */
} node_t;

typedef struct {
    const nascom_part_t *monitor; /* which says what data follows a call */
    uint8_t memory[IMAGE_SIZE];
    node_t nodes[IMAGE_SIZE];
    uint16_t to_follow[IMAGE_SIZE];
    uint32_t walk;
    unsigned visits;
} graph_t;

static const node_t *decode(graph_t *graph, uint16_t address) {
    node_t *node = &graph->nodes[address];
    line_kind_t kind = LINE_INSTRUCTION;
    while (!node->is_decoded) {
        code_line_t found =
            nascom_describe_line(&(code_t){.memory = graph->memory, .monitor = graph->monitor},
                                 address + node->size, kind, LONGEST_MESSAGE);
        node->size += found.line.size;
        node->is_dead_end |= found.is_dead_end;
        if (found.word_is == WORD_CODE) {
            node->has_target = true;
            node->target = found.word;
            graph->nodes[found.word].is_referred_to = true;
        }
        kind = found.line.next_is;
        node->is_decoded = kind == LINE_INSTRUCTION || node->size >= LONGEST_MESSAGE;
    }
    return node;
}

/* Counts the jumps and calls that can be reached from `root`. Those that lead to RAM outside the
   file count against it, since they are a sign of data read as code. */
static unsigned walk_from(graph_t *graph, uint16_t root) {
    int score = 0;
    size_t count = 0;
    graph->walk++;
    graph->to_follow[count++] = root;
    while (count > 0) {
        for (uint16_t at = graph->to_follow[--count]; graph->nodes[at].last_walk != graph->walk;) {
            graph->nodes[at].last_walk = graph->walk;
            graph->visits++;
            if (!graph->nodes[at].is_present) {
                score -= at >= FIRST_RAM && at < FIRST_ROM ? STRAY_WEIGHT : 0;
                break;
            }
            const node_t *node = decode(graph, at);
            if (node->has_target) {
                graph->to_follow[count++] = node->target;
                score++;
            }
            if (node->is_dead_end) {
                break;
            }
            at += node->size;
        }
    }
    return score > 0 ? score : 0;
}

/* It sets up a stack, clears the screen, jumps from a round address, or loads a register pair and
   jumps, as a compiled program enters its run-time system. */
static bool is_opening(const graph_t *graph, uint16_t at) {
    uint8_t first = graph->memory[at];
    uint8_t second = graph->memory[(uint16_t)(at + 1)];
    return first == OPCODE_LD_SP ||
           (first == OPCODE_JP && at % (graph->nodes[at].is_referred_to ? 0x100 : 0x10) == 0) ||
           (first == OPCODE_DI && second == OPCODE_LD_SP) ||
           ((first == OPCODE_LD_A || first == OPCODE_PRS) && second == CODE_CLEAR_SCREEN) ||
           ((first & 0xCF) == OPCODE_LD_BC && graph->memory[(uint16_t)(at + 3)] == OPCODE_JP);
}

/* An opening, or code that the bytes before it do not run on into, or a round address. */
static bool may_be_root(const graph_t *graph, uint16_t at) {
    uint8_t first = graph->memory[at];
    uint8_t back_1 = graph->memory[(uint16_t)(at - 1)];
    uint8_t back_2 = graph->memory[(uint16_t)(at - 2)];
    uint8_t back_3 = graph->memory[(uint16_t)(at - 3)];
    bool follows_end = back_1 == OPCODE_RET || back_1 == OPCODE_JP_HL || back_1 == 0x00 ||
                       back_1 == 0xFF || back_2 == OPCODE_JR || back_2 == OPCODE_SCAL ||
                       back_3 == OPCODE_JP;
    return graph->nodes[at].is_present && first != 0x00 && first != 0xFF &&
           !needs_earlier_code(first) && (follows_end || is_opening(graph, at) || at % 0x100 == 0);
}

static void load_graph(graph_t *graph, const nascom_item_t *item) {
    graph->monitor = nascom_monitor_for_item(item);
    for (const nascom_range_t *range = item->ranges; range < item->ranges + item->range_count;
         range++) {
        memcpy(graph->memory + range->address, range->bytes, range->size);
        for (size_t i = 0; i < range->size; i++) {
            graph->nodes[range->address + i].is_present = true;
            if (i > 0) {
                graph->nodes[range->bytes[i - 1] | range->bytes[i] << 8].is_referred_to = true;
            }
        }
    }
}

static candidate_reason_t reason_for(const graph_t *graph, uint16_t root) {
    if (is_opening(graph, root)) {
        return graph->nodes[root].is_referred_to ? CANDIDATE_OPENING : CANDIDATE_ENTRY;
    }
    return graph->nodes[root].is_referred_to ? CANDIDATE_AFTER_JUMP : CANDIDATE_UNREFERRED;
}

/* Keeps `best` in falling order of reach. Of equals, the earlier stays ahead. */
static void rank(candidate_t best[MOST_OF_A_KIND], candidate_t root) {
    for (size_t i = 0; i < MOST_OF_A_KIND; i++) {
        if (root.reach > best[i].reach) {
            memmove(best + i + 1, best + i, (MOST_OF_A_KIND - 1 - i) * sizeof *best);
            best[i] = root;
            return;
        }
    }
}

void nascom_add_code_candidates(candidates_t *list, const nascom_item_t *item) {
    graph_t *graph = calloc(1, sizeof *graph);
    if (graph == NULL) {
        return;
    }
    load_graph(graph, item);
    for (size_t i = 0; i < list->count; i++) {
        list->all[i].reach = walk_from(graph, list->all[i].address);
    }
    for (size_t at = 0; at < IMAGE_SIZE && graph->visits < MOST_VISITS; at++) {
        if (may_be_root(graph, (uint16_t)at)) {
            graph->nodes[at].reach = walk_from(graph, (uint16_t)at);
        }
    }
    /* A program may well jump back to its own start, so each kind of root has places of its own. */
    for (candidate_reason_t reason = CANDIDATE_ENTRY; reason <= CANDIDATE_AFTER_JUMP; reason++) {
        candidate_t best[MOST_OF_A_KIND] = {{0}};
        for (size_t at = 0; at < IMAGE_SIZE; at++) {
            const node_t *node = &graph->nodes[at];
            if (node->reach > 0 && reason_for(graph, (uint16_t)at) == reason) {
                rank(best, (candidate_t){.address = (uint16_t)at, .reach = node->reach});
            }
        }
        for (size_t i = 0; i < MOST_OF_A_KIND && best[i].reach > 0; i++) {
            add(list, item, best[i].address, reason, best[i].reach);
        }
    }
    free(graph);
}
