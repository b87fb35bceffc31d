; A mix of what Z80 programs spend their time on, for z80-speed: a sieve, a CRC, a sort through the
; index registers, multiplication and division, recursion and a scroll. It ends at a HALT.

ROUNDS  equ 100
SIZE    equ 4096
sieve   equ 2000h
numbers equ 4000h
screen  equ 5000h

        org 1000h
start:  call find_primes
        call crc
        call shuffle
        call sort
        call arithmetic
        ld a,16
        call fibonacci
        call scroll
        ld hl,rounds_left
        dec (hl)
        jr nz,start
        halt

; Leaves 1 at the primes and 0 elsewhere.
find_primes:
        ld hl,sieve
        ld bc,SIZE
fill:   ld (hl),1
        inc hl
        dec bc
        ld a,b
        or c
        jr nz,fill
        ld de,2
try:    ld hl,sieve
        add hl,de
        ld a,(hl)
        or a
        jr nz,strike
        jr tried
cross:  ld (hl),0
strike: add hl,de
        ld a,h
        cp high (sieve+SIZE)
        jr c,cross
tried:  inc de
        ld a,d
        cp high SIZE
        jr nz,try
        ret

; CRC-16 of the start of the sieve, a bit at a time.
crc:    ld hl,sieve
        ld de,(seed)
crc_byte:
        ld a,(hl)
        xor d
        ld d,a
        ld b,8
crc_bit:
        sla e
        rl d
        jr nc,crc_next
        ld a,d
        xor 10h
        ld d,a
        ld a,e
        xor 21h
        ld e,a
crc_next:
        djnz crc_bit
        inc hl
        bit 2,h
        jr z,crc_byte
        ld (seed),de
        ret

; Makes 128 random bytes, with a 16-bit xorshift.
shuffle:
        ld hl,(seed)
        set 0,l
        ld de,numbers
        ld b,128
random: ld a,h
        rra
        ld a,l
        rra
        xor h
        ld h,a
        ld a,l
        rra
        ld a,h
        rra
        xor l
        ld l,a
        xor h
        ld h,a
        ld (de),a
        inc de
        djnz random
        ret

sort:   ld c,127
pass:   ld ix,numbers
        ld b,c
pair:   ld a,(ix+1)
        cp (ix+0)
        jr nc,ordered
        ld e,(ix+0)
        ld (ix+0),a
        ld (ix+1),e
ordered:
        inc ix
        djnz pair
        dec c
        jr nz,pass
        ret

; Adds up n * n / 10, for each of the numbers.
arithmetic:
        ld iy,numbers
        ld b,128
square: ld a,(iy+0)
        exx
        ld e,a
        call multiply
        ld c,10
        call divide
        ld de,(total)
        or a
        adc hl,de
        ld (total),hl
        exx
        inc iy
        djnz square
        ret

; HL = A * E
multiply:
        ld hl,0
        ld d,h
        ld b,8
double: add hl,hl
        rlca
        jr nc,doubled
        add hl,de
doubled:
        djnz double
        ret

; HL = HL / C
divide: xor a
        ld b,16
digit:  add hl,hl
        rla
        cp c
        jr c,too_big
        sub c
        inc l
too_big:
        djnz digit
        ret

; HL = Fibonacci number A
fibonacci:
        ld hl,1
        cp 3
        ret c
        dec a
        push af
        call fibonacci
        pop af
        push hl
        dec a
        call fibonacci
        pop de
        add hl,de
        ret

scroll: ld hl,screen+64
        ld de,screen
        ld bc,15*64
        ldir
        ret

rounds_left:
        db ROUNDS
seed:   dw 1979
total:  dw 0
        end start
