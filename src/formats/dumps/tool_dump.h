/* tool_dump.h: the lines of today's hex dumps, which have longer addresses than the monitor's:

       00001000: ef48 454c 4c4f  .HELLO          xxd
       00001000:       EF 48 45  #  oHE          srec_cat -hex_dump
       00001000  ef 48 45 4c 4c  |.HELL|         hexdump -C
       001000 ef 48 45 4c 4c 4f  >.HELLO<        od -Ax -tx1z                                  */
#ifndef NASCOM_TOOL_DUMP_H
#define NASCOM_TOOL_DUMP_H

#include "formats/file.h"

bool nascom_is_tool_dump_line(text_t line);
bool nascom_read_tool_dump(file_reader_t *reader);

#endif
