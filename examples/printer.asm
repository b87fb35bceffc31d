; A printer driver for NAS-SYS's U command. Once it is started, all that is shown on the screen is
; printed too, in BASIC as well. The N command turns it off, and U on again.
;
;     pasmo --hex printer.asm printer.hex
;     nascom --printer paper.txt printer.hex

; The cable: port B carries the data, and port A the two control lines.
A_DATA    equ 4
B_DATA    equ 5
A_CONTROL equ 6
B_CONTROL equ 7
BUSY      equ 00000001b         ; high while the printer cannot take a byte
STROBE    equ 00000010b         ; the printer takes a byte when this falls
BIT_MODE  equ 11001111b         ; the next control word says which pins are inputs

USER_OUTPUT equ 0C78h           ; where U finds the routine's address
SCAL      equ 18h
MRET      equ 5Bh

        org 0C80h
start:  ld a,BIT_MODE
        out (A_CONTROL),a
        ld a,low not STROBE
        out (A_CONTROL),a
        ld a,STROBE
        out (A_DATA),a
        ld a,BIT_MODE
        out (B_CONTROL),a
        xor a
        out (B_CONTROL),a

        ld hl,print
        ld (USER_OUTPUT),hl
        rst SCAL
        db 'U'
        rst SCAL
        db MRET

; Prints A. It keeps A, and leaves the carry clear, so that the screen gets the code next.
print:  push af
        cp 0Dh
        jr z,wait
        cp ' '
        jr c,done               ; the other control codes are for the screen alone
wait:   in a,(A_DATA)
        and BUSY
        jr nz,wait
        pop af
        push af
        out (B_DATA),a
        xor a
        out (A_DATA),a
        ld a,STROBE
        out (A_DATA),a
done:   pop af
        ret

        end start
