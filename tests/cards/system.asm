; A system for the MAP80 machine that fits in the boot sector. It is laid out as CP/M is, and scans
; the keyboard as the MAP80 BIOS does. It shows each key's code through the VFC's ROM, and logs it.

LOG_END equ 5FFEh       ; holds the address after the last code, from 6000
WORK    equ 5000h
VFC     equ 4000h

        org 0C00h
        db "80"
        ld a,41h        ; the ROM and the video RAM, at VFC
        out (0ECh),a
        ld ix,WORK
        call VFC+3
        ld a,0C3h
        ld (0),a
        ld hl,jumps+3
        ld (1),hl
        ld a,0C9h
        ld (5),a
        call 5          ; where the BDOS would be
        ld hl,6000h
        ld (LOG_END),hl

        ld hl,greeting
greet:  ld c,(hl)
        inc hl
        push hl
        call show
        pop hl
        ld a,(hl)
        or a
        jr nz,greet

echo:   call jumps+9
        ld hl,(LOG_END)
        ld (hl),a
        inc hl
        ld (LOG_END),hl
        ld c,a
        call show
        jr echo

show:   ld de,VFC
        jp VFC+0Ch

jumps:  jp 0
        jp 0
        jp 0
        jp conin

conin:  call scan       ; the last key must come up
        jr c,conin
wait:   call scan
        jr nc,wait
        ld hl,alone
        bit 4,e
        jr z,look
        ld hl,shifted
look:   ld b,0
        add hl,bc
        ld a,(hl)
        bit 3,e
        ret z
        and 1Fh         ; with CTRL
        ret

; Sets carry if a key is down, with 8 * row + bit in C. E is row 0, which has SHIFT and CTRL.
scan:   ld b,40
pause:  djnz pause
        ld a,2
        out (0),a
        xor a
        out (0),a
        in a,(0)
        cpl
        ld e,a
        and 67h
        ld c,0
row:    ld b,8
bits:   rrca
        ret c
        inc c
        djnz bits
        ld a,1
        out (0),a
        xor a
        out (0),a
        in a,(0)
        cpl
        and 7Fh
        bit 6,c
        jr z,row
        ret

greeting:
        db 1Ah,1Bh,"EREADY",0Dh,0Ah,0
alone:  db 8,0Dh,"-",0,0,9,0,0,     "hb5fxt",1Eh,0, "jn6dzy",1Ch,0, "km7esu",1Fh,0
        db "l,8wai",1Dh,0,          ";.93qo",0,0,   ":/021p[",0,    "gv4c r]",0
shifted:
        db 0,1Bh,"=",0,0,"@",0,0,   "HB%FXT",0,0,   "JN&DZY",0,0,   "KM'ESU",0,0
        db "L<(WAI",0,0,            "+>)#QO",0,0,   "*?^",22h,"!P",5Ch,0, "GV$C R_",0
