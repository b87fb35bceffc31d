# Builds a C program for the Nascom with sdcc. Copy this folder, and put your own .c files in it.
#
#     make          build program.ihx, and its symbols in program.noi
#     make run      run it as a Unix command
#     make play     run it on the Nascom's screen
#     make debug    stop it in main, in the debugger
#     make profile  run it, and say where the time went

SOURCES = $(wildcard *.c)
CFLAGS = --debug
NASCOM = nascom

# The code starts at 1000, and the variables follow it.
program.ihx: crt0.rel $(SOURCES:.c=.rel)
	sdcc -mz80 $(CFLAGS) --no-std-crt0 --code-loc 0x1000 --data-loc 0 -o $@ $^

%.rel: %.c $(wildcard *.h)
	sdcc -mz80 $(CFLAGS) -c $<

%.rel: %.s
	sdasz80 -o $@ $<

run: program.ihx
	$(NASCOM) run --start 1000 program.ihx

play: program.ihx
	$(NASCOM) --start 1000 program.ihx

debug: program.ihx
	$(NASCOM) script --symbols program.noi --do 'break main' --do 'start program.ihx'

profile: program.ihx
	$(NASCOM) run --start 1000 --profile --symbols program.noi program.ihx

clean:
	rm -f *.rel $(foreach made,adb asm lst sym,$(SOURCES:.c=.$(made))) \
	    $(addprefix program.,cdb ihx lk map noi)

.PHONY: run play debug profile clean
