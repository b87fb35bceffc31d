; A ball bounces round the screen until a key is pressed.
;
;     pasmo --hex bounce.asm bounce.hex
;     nascom bounce.hex

scal    equ 18h                 ; RST: calls the monitor routine whose number follows
rout    equ 30h                 ; RST: prints A
rdel    equ 38h                 ; RST: waits, for longer the larger A is
mret    equ 5bh                 ; routine: goes back to the monitor
inkey   equ 62h                 ; routine: sets carry if a key has been pressed

screen  equ 080ah               ; the first of the 15 rows that scroll, 64 bytes apart
columns equ 48
rows    equ 15
clear   equ 0ch
ball    equ 0b9h

        org 0c80h

start:  ld a,clear
        rst rout

frame:  ld hl,column
        ld c,columns-1
        call move
        ld e,a
        ld hl,row
        ld c,rows-1
        call move

        ld l,a                  ; HL = screen + 64 * row + column
        ld h,0
        ld d,h
        rept 6
        add hl,hl
        endm
        add hl,de
        ld de,screen
        add hl,de

        ld (hl),ball
        ld b,16
pause:  xor a
        rst rdel
        djnz pause
        ld (hl),' '

        rst scal
        db inkey
        jr nc,frame
        rst scal
        db mret

; Adds the step at HL+1 to the place at HL, and turns round at 0 and at C. Returns the place in A.
move:   ld a,(hl)
        inc hl
        add a,(hl)
        jr z,turn
        cp c
        jr nz,store
turn:   ld b,a
        xor a
        sub (hl)
        ld (hl),a
        ld a,b
store:  dec hl
        ld (hl),a
        ret

column: db 0,1
row:    db 0,1

        end start
