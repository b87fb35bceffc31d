/* errors.h: BASIC's errors, in the order of the ROM's table. */
#ifndef NASCOM_ERRORS_H
#define NASCOM_ERRORS_H

#define BASIC_ERRORS(X)                                                                            \
    X(NF, "NF", "NEXT without FOR")                                                                \
    X(SN, "SN", "syntax error")                                                                    \
    X(RG, "RG", "RETURN without GOSUB")                                                            \
    X(OD, "OD", "out of DATA")                                                                     \
    X(FC, "FC", "argument out of range")                                                           \
    X(OV, "OV", "overflow")                                                                        \
    X(OM, "OM", "out of memory")                                                                   \
    X(UL, "UL", "undefined line")                                                                  \
    X(BS, "BS", "bad subscript")                                                                   \
    X(DD, "DD", "array dimensioned twice")                                                         \
    X(DZ, "/0", "division by zero")                                                                \
    X(ID, "ID", "INPUT or DEF in direct mode")                                                     \
    X(TM, "TM", "type mismatch")                                                                   \
    X(OS, "OS", "out of string space")                                                             \
    X(LS, "LS", "string too long")                                                                 \
    X(ST, "ST", "too many temporary strings")                                                      \
    X(CN, "CN", "cannot continue")                                                                 \
    X(UF, "UF", "undefined function")                                                              \
    X(MO, "MO", "missing operand")

#define ERROR_NAME(name, code, meaning) ERROR_##name,
typedef enum {
    NO_ERROR,
    BASIC_ERRORS(ERROR_NAME) ERROR_AFTER_LAST
} basic_error_t;
#undef ERROR_NAME

typedef struct {
    char code[3];
    char meaning[29];
} error_text_t;

extern const error_text_t nascom_error_texts[ERROR_AFTER_LAST];

/* Machine code names an error by its offset in the ROM's table of two-letter codes. */
static inline unsigned offset_of_error(basic_error_t error) {
    return 2 * (error - ERROR_NF);
}

#endif
