; crt0.s: what a C program needs before main, and the calls to the monitor. Link it first.
; It runs under NAS-SYS 3, NAS-SYS 1 and NASBUG, and follows sdcc's convention from version 4.2 on:
; the first argument comes in HL, an int goes back in DE, and IX must be kept.

        .module crt0
        .globl  _main
        .globl  s__DATA, l__DATA, s__INITIALIZED, s__INITIALIZER, l__INITIALIZER

STACK_TOP    = 0xC000           ; disk systems keep what is above
MONITOR_MARK = 0x0001           ; this byte tells the monitors apart
NASBUG_MARK  = 0x33
NASBUG_END   = 0x0008
NASBUG_CHIN  = 0x003E
NASBUG_IN    = 0x04F2
SCAL_MRET    = 0x5B
SCAL_IN      = 0x62
SCAL_BLINK   = 0x7B
BACKSPACE    = 0x08
LINE_FEED    = 0x0A
CLEAR        = 0x0C
ENTER        = 0x0D

; The linker lays the areas out in the order in which it first meets them.
        .area   _CODE
        .area   _HOME
        .area   _INITIALIZER
        .area   _GSINIT
        .area   _GSFINAL
        .area   _DATA
        .area   _INITIALIZED
        .area   _BSEG
        .area   _BSS
        .area   _HEAP

        .area   _CODE

; The stack starts at the top of RAM. A smaller machine's top is found by trying each page.
start::
        ld      hl, #STACK_TOP + 0xFF
1$:     dec     h
        ld      a, (hl)
        cpl
        ld      (hl), a
        cp      (hl)
        cpl
        ld      (hl), a
        jr      nz, 1$
        inc     hl
        ld      sp, hl
        call    set_up_variables
        call    _main

; void exit(int status)
_exit::
        call    test_for_nasbug
        jp      z, NASBUG_END
        rst     0x18
        .db     SCAL_MRET

; int putchar(int c)
_putchar::
        ex      de, hl
        ld      a, e
        cp      #LINE_FEED
        jr      nz, 1$
        ld      a, #ENTER
1$:     ld      b, a
        ld      hl, #nasbug_codes
        call    translate
        rst     0x30
        ret

; int getchar(void)
_getchar::
        call    _getch
        ex      de, hl
        jr      _putchar

; int getch(void)
_getch::
        call    test_for_nasbug
        jr      nz, 1$
        call    NASBUG_CHIN
        jr      return_key
1$:     rst     0x18
        .db     SCAL_BLINK
        jr      return_key

; int inkey(void)
_inkey::
        call    test_for_nasbug
        jr      nz, 1$
        call    NASBUG_IN
        jr      2$
1$:     rst     0x18
        .db     SCAL_IN
2$:     jr      c, return_key
        xor     a

return_key:
        ld      b, a
        ld      hl, #nasbug_keys
        call    translate
        cp      #ENTER
        jr      nz, 1$
        ld      a, #LINE_FEED
1$:     ld      e, a
        ld      d, #0
        ret

; Sets Z under NASBUG.
test_for_nasbug:
        ld      a, (MONITOR_MARK)
        cp      #NASBUG_MARK
        ret

; Gives the code B in A. Under NASBUG it is first looked up in the pairs at HL, which end with 0.
translate:
        call    test_for_nasbug
        jr      nz, 2$
1$:     ld      a, (hl)
        or      a
        jr      z, 2$
        inc     hl
        cp      b
        ld      a, (hl)
        ret     z
        inc     hl
        jr      1$
2$:     ld      a, b
        ret

nasbug_codes:
        .db     ENTER, 0x1F, CLEAR, 0x1E, BACKSPACE, 0x1D, 0
nasbug_keys:
        .db     0x1F, ENTER, 0x1E, CLEAR, 0x1D, BACKSPACE, 0

; The compiler adds code of its own to this area, so the RET is in the next.
        .area   _GSINIT
set_up_variables::
        ld      hl, #s__DATA
        ld      bc, #l__DATA
1$:     ld      a, b
        or      c
        jr      z, 2$
        ld      (hl), #0
        inc     hl
        dec     bc
        jr      1$
2$:     ld      bc, #l__INITIALIZER
        ld      a, b
        or      c
        jr      z, 3$
        ld      hl, #s__INITIALIZER
        ld      de, #s__INITIALIZED
        ldir
3$:
        .area   _GSFINAL
        ret
