/* suspension.h: an unfinished statement on the Z80's stack.

   Z80 code may have to run in the middle of a statement: for USR, say, or for a hook on PRINT's
   output. A native step cannot wait for it, since it may run for ever, change the program, or be
   saved in a snapshot. So the engine suspends the statement. It pushes the compiler's frames, which
   say what is unfinished, with the values that they hold, and then stops. In A=2*USR(0)+1 they say
   that 2 is waiting to be multiplied, and that the result goes to A.

   The Z80 code returns to a step that pops the frames. The rest of the statement is then compiled
   from them and from the text that is there by then, or found in the cache, and run.

   Users' snapshots hold this layout, so it must not change. From the lowest address, with constants
   in hexadecimal and sizes in brackets:

       the return address     one of the steps that resume
       the text pointer       which the routine may change
       the number of frames   plus 80 if the statement returns to Z80 code
       each frame             innermost first: its kind, plus 40 times the type of its value;
                              its detail (2); its value (0, 2 or 4)
       a count (2), and that many unused bytes

   The unused bytes bring SP to where the original would have it. Nothing here refers to compiled
   code, so the text may change meanwhile, a snapshot needs no more than the 64K, and a routine that
   never returns leaves nothing behind. */
#ifndef NASCOM_SUSPENSION_H
#define NASCOM_SUSPENSION_H

#include "firmware/basic/rom/steps.h"

/* For a service made by nascom_emit_suspending: stacks the statement and calls `routine`, with HL
   at the text. Returns false. */
bool nascom_suspend(nascom_t *machine, const instruction_t *instruction, uint16_t routine);

/* Shows machine code the parameter of the FN that is being worked out. */
void nascom_publish_parameter(nascom_t *machine, uint16_t name, double value);

#endif
