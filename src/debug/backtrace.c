/* backtrace.c: inferring the calls that are under way.

   A word on the stack that points just past a call may be a return address. But it may also be
   data, or be left from an earlier call in room that a routine has reserved. So the code that the
   call goes to is followed, through every jump, to see whether it can get to the frame before. */
#include "debug/lines.h"
#include "machine/machine.h"

#include <stdlib.h>
#include <string.h>

enum {
    ADDRESS_COUNT = 0x10000,
    USER_STACK_TOP = 0x1000,      /* where the monitors start a program's stack */
    LARGEST_FRAME = 0x1000,       /* bytes of stack between two return addresses, */
    LARGEST_DOUBTFUL_FRAME = 256, /* and if the second cannot be confirmed */
    LARGEST_ROUTINE = 8192,       /* in instructions */
    MOST_INSTRUCTIONS = 500000,   /* followed in all, so that a stack of rubbish is soon done */
    LONGEST_MESSAGE = 255,
};

enum {
    OPCODE_JP_HL = 0xE9,
    OPCODE_RST_38 = 0xFF /* which is also what empty memory holds */
};

typedef enum {
    LEADS_ELSEWHERE,
    MAY_LEAD_THERE, /* through a pointer, or built-in firmware */
    LEADS_THERE,
} verdict_t;

typedef struct {
    const nascom_t *machine;
    code_t code;
    unsigned budget;
    uint16_t to_follow[LARGEST_ROUTINE];
    bool is_seen[ADDRESS_COUNT];
} tracer_t;

/* An instruction, taken together with any data that follows it. */
typedef struct {
    bool is_call, has_target, is_dead_end;
    uint16_t target, next;
} flow_t;

static flow_t flow_at(const tracer_t *tracer, uint16_t address) {
    code_line_t part = nascom_describe_line(&tracer->code, address, LINE_INSTRUCTION, SIZE_MAX);
    flow_t flow = {.is_call = part.line.is_call};
    if (flow.is_call && part.line.size == 1) { /* RST */
        flow.has_target = true;
        flow.target = read_byte(tracer->machine, address) & 0x38;
    }
    for (;;) {
        if (part.word_is == WORD_CODE) {
            flow.has_target = true;
            flow.target = part.word;
        }
        flow.is_dead_end |= part.is_dead_end;
        flow.next = part.line.next;
        if (part.line.next_is == LINE_INSTRUCTION ||
            (uint16_t)(flow.next - address) > LONGEST_MESSAGE) {
            return flow;
        }
        part = nascom_describe_line(&tracer->code, flow.next, part.line.next_is, SIZE_MAX);
    }
}

/* `last` is the last byte of a RET or a JP (HL). A monitor gets to the routines in its tables by
   pushing an address and returning, so in ROM a RET may be a jump too. */
static bool may_be_computed_jump(const nascom_t *machine, uint16_t last) {
    return read_byte(machine, last) == OPCODE_JP_HL || (machine->bus.marks[last] & MARK_READ_ONLY);
}

/* Whether the routine at `start` can get to `goal` without returning or calling. */
static verdict_t follow(tracer_t *tracer, uint16_t start, uint16_t goal) {
    const nascom_t *machine = tracer->machine;
    verdict_t verdict = LEADS_ELSEWHERE;
    memset(tracer->is_seen, 0, sizeof tracer->is_seen);
    size_t count = 0;
    tracer->to_follow[count++] = start;
    for (unsigned left = LARGEST_ROUTINE - 1; count > 0 && left > 0 && tracer->budget > 0;) {
        uint16_t at = tracer->to_follow[--count];
        if (at == goal || (is_native(machine, at) && is_native(machine, goal))) {
            return LEADS_THERE;
        }
        if (is_native(machine, at)) {
            verdict = MAY_LEAD_THERE;
        } else if (!tracer->is_seen[at]) {
            tracer->is_seen[at] = true;
            left--;
            tracer->budget--;
            flow_t flow = flow_at(tracer, at);
            if (flow.has_target && !flow.is_call) {
                tracer->to_follow[count++] = flow.target;
            }
            if (!flow.is_dead_end) {
                tracer->to_follow[count++] = flow.next;
            } else if (!flow.has_target && may_be_computed_jump(machine, flow.next - 1)) {
                verdict = MAY_LEAD_THERE;
            }
        }
    }
    return verdict;
}

/* Judges the word at `frame->slot` as the return address of a call that has led to `goal`. The
   monitor may or may not have moved it past the byte that follows a restart. */
static verdict_t judge(tracer_t *tracer, uint16_t goal, nascom_frame_t *frame) {
    const nascom_t *machine = tracer->machine;
    uint16_t address = read_word(machine, frame->slot);
    for (uint16_t size = 3; size > 0; size--) {
        frame->call = address - size;
        if (is_native(machine, frame->call) || read_byte(machine, frame->call) == OPCODE_RST_38) {
            continue;
        }
        flow_t flow = flow_at(tracer, frame->call);
        bool is_restart = (read_byte(machine, frame->call) & 0xC7) == 0xC7;
        if (flow.is_call && (flow.next == address || (is_restart && size == 1))) {
            verdict_t verdict = follow(tracer, flow.target, goal);
            /* One byte in 32 is a restart, and only the Nascom's monitors make much use of them. */
            bool is_likely = !is_restart || machine->monitor->execute != NULL;
            return verdict == MAY_LEAD_THERE && !is_likely ? LEADS_ELSEWHERE : verdict;
        }
    }
    return LEADS_ELSEWHERE;
}

/* Takes the nearest call that is known to lead to `goal`, or else the nearest that may. */
static bool find_caller(tracer_t *tracer, unsigned first_slot, unsigned top, uint16_t goal,
                        nascom_frame_t *found) {
    bool is_found = false;
    /* Compilers push single bytes, so a word may be at any address. */
    for (unsigned slot = first_slot; slot + 2 <= top && slot < first_slot + LARGEST_FRAME; slot++) {
        nascom_frame_t frame = {.slot = (uint16_t)slot};
        verdict_t verdict = judge(tracer, goal, &frame);
        frame.is_confirmed = verdict == LEADS_THERE;
        if (frame.is_confirmed || (verdict == MAY_LEAD_THERE && !is_found &&
                                   slot < first_slot + LARGEST_DOUBTFUL_FRAME)) {
            *found = frame;
            is_found = true;
        }
        if (frame.is_confirmed) {
            break;
        }
    }
    return is_found;
}

/* The stack ends at ROM, or at the next place above it at which a monitor starts one. */
static unsigned find_stack_top(const nascom_t *machine) {
    unsigned monitors_top = machine->monitor->workspace_end;
    unsigned top = machine->cpu.sp;
    while (top < ADDRESS_COUNT && !(machine->bus.marks[top] & MARK_READ_ONLY) &&
           !(monitors_top != 0 && (top == monitors_top || top == USER_STACK_TOP))) {
        top++;
    }
    return machine->cpu.sp != 0 ? top : 0;
}

size_t nascom_backtrace(const nascom_t *machine, nascom_frame_t *frames, size_t capacity) {
    tracer_t *tracer = malloc(sizeof *tracer);
    if (tracer == NULL) {
        return 0;
    }
    tracer->machine = machine;
    tracer->code =
        (code_t){.memory = machine->bus.memory, .monitor = nascom_fitted_monitor(machine)};
    tracer->budget = MOST_INSTRUCTIONS;
    unsigned slot = machine->cpu.sp, top = find_stack_top(machine);
    uint16_t goal = machine->cpu.pc - machine->cpu.halted;
    size_t count = 0;
    for (; count < capacity && find_caller(tracer, slot, top, goal, &frames[count]); count++) {
        slot = frames[count].slot + 2U;
        goal = frames[count].call;
    }
    free(tracer);
    return count;
}
