/* cards.h: the cards that MAP80 Systems made to turn a Nascom 2 into a CP/M machine. */
#ifndef NASCOM_MAP80_CARDS_H
#define NASCOM_MAP80_CARDS_H

#include "machine/part.h"

/* 256K of RAM in place of all the Nascom's memory; the VFC's screen and ROM; a clock chip. */
extern const nascom_part_t nascom_map80_ram_part, nascom_vfc_part, nascom_clock_part;

#endif
