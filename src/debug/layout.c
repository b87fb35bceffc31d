/* layout.c: what can be reached from the start is code. Of the rest, what reads like words is
   text, and all else is taken for code too: it may be reached through a table. */
#include "debug/layout.h"

#include "formats/text/text.h"

enum {
    SHORTEST_TEXT = 6,
    SHORTEST_FILL = 16,
    LONGEST_LINE = 256,
    LONGEST_FILL = 0x8000
};

/* How many bytes from `address` on are still free. A label ends them too, if `to_label`. */
static size_t room_at(const layout_t *layout, size_t address, size_t most, bool to_label) {
    size_t room = 0;
    for (; room < most && address + room < ADDRESS_COUNT; room++) {
        const cell_t *cell = &layout->cells[address + room];
        if (!cell->is_present || cell->is_taken || (to_label && room > 0 && cell->is_mentioned)) {
            break;
        }
    }
    return room;
}

static void take(layout_t *layout, size_t address, unsigned kind, size_t size) {
    layout->cells[address].kind = (uint8_t)kind;
    layout->cells[address].size = (uint16_t)size;
    for (size_t i = 0; i < size; i++) {
        layout->cells[address + i].is_taken = true;
    }
}

static code_line_t take_line(layout_t *layout, size_t address, line_kind_t kind, size_t room) {
    code_line_t found = nascom_describe_line(
        &(code_t){.memory = layout->memory, .monitor = layout->monitor}, address, kind, room);
    take(layout, address, kind, found.line.size);
    if (found.word_is != WORD_NONE && nascom_may_be_address(found.word, found.word_is)) {
        layout->cells[found.word].is_mentioned = true;
    }
    return found;
}

/* ---- Following the code ---- */

static void enter(layout_t *layout, uint16_t address) {
    if (!layout->cells[address].is_entered) {
        layout->cells[address].is_entered = layout->cells[address].is_mentioned = true;
        layout->to_follow[layout->to_follow_count++] = address;
    }
}

static void follow(layout_t *layout, size_t address) {
    line_kind_t kind = LINE_INSTRUCTION;
    for (size_t room; (room = room_at(layout, address, LONGEST_LINE, false)) > 0;) {
        code_line_t found = take_line(layout, address, kind, room);
        if (found.word_is == WORD_CODE) {
            enter(layout, found.word);
        }
        if (found.is_dead_end) {
            return;
        }
        address += found.line.size;
        kind = found.line.next_is;
    }
}

/* ---- What is left ---- */

static size_t fill_length(const layout_t *layout, size_t address) {
    size_t length = 1;
    while (length < LONGEST_FILL && room_at(layout, address + length - 1, 2, true) == 2 &&
           layout->memory[address + length] == layout->memory[address]) {
        length++;
    }
    return length >= SHORTEST_FILL ? length : 0;
}

static bool is_letter(uint8_t byte) {
    return upper_case(byte) >= 'A' && upper_case(byte) <= 'Z';
}

/* The loads between registers are letters too, so text must have a space, and vowels. */
static size_t text_length(const layout_t *layout, size_t address) {
    const uint8_t *bytes = &layout->memory[address];
    size_t room = room_at(layout, address, LONGEST_LINE, true);
    size_t length = 0, letters = 0, vowels = 0, spaces = 0;
    for (; length < room && (is_printable(bytes[length]) || (length > 0 && bytes[length] == '\r'));
         length++) {
        uint32_t upper = upper_case(bytes[length]);
        letters += is_letter(bytes[length]);
        vowels += upper == 'A' || upper == 'E' || upper == 'I' || upper == 'O' || upper == 'U';
        spaces += upper == ' ';
    }
    bool is_text = length >= SHORTEST_TEXT && spaces > 0 && letters > 2 &&
                   3 * (letters + spaces) > 2 * length && 5 * vowels >= letters;
    return is_text ? length + (length < room && bytes[length] == 0) : 0;
}

static void sweep(layout_t *layout) {
    line_kind_t kind = LINE_INSTRUCTION;
    for (size_t address = 0, text_end = 0; address < ADDRESS_COUNT; address++) {
        const cell_t *cell = &layout->cells[address];
        size_t room = room_at(layout, address, LONGEST_LINE, false);
        if (room == 0) {
            kind = LINE_INSTRUCTION;
            continue;
        }
        size_t fill = kind == LINE_INSTRUCTION ? fill_length(layout, address) : 0;
        if (kind == LINE_INSTRUCTION && address >= text_end) {
            text_end = address + text_length(layout, address);
        }
        if (fill > 0) {
            take(layout, address, LINE_FILL, fill);
        } else if (address < text_end) {
            take_line(layout, address, LINE_TEXT, text_end - address);
        } else {
            kind = take_line(layout, address, kind, room).line.next_is;
        }
        address += cell->size - 1;
    }
}

void nascom_lay_out(layout_t *layout, const nascom_item_t *item, const nascom_symbols_t *symbols) {
    layout->monitor = nascom_monitor_for_item(item);
    for (const nascom_range_t *range = item->ranges; range < item->ranges + item->range_count;
         range++) {
        for (size_t i = 0; i < range->size; i++) {
            uint16_t address = range->address + i;
            layout->memory[address] = range->bytes[i];
            layout->cells[address].is_present = true;
            layout->cells[address].is_mentioned = nascom_own_name(symbols, address) != NULL;
        }
    }
    enter(layout, item->start != NASCOM_START_NONE ? item->start_address : item->ranges[0].address);
    while (layout->to_follow_count > 0) {
        follow(layout, layout->to_follow[--layout->to_follow_count]);
    }
    sweep(layout);
}
