/* maths.h: BASIC's functions of a number. Each takes the original's steps in the original's order,
   since every step rounds. */
#ifndef NASCOM_MATHS_H
#define NASCOM_MATHS_H

#include "firmware/basic/numbers/number.h"

/* What a function gives besides its value. The caller starts it at zero. */
typedef struct {
    basic_error_t error; /* the first, as in number.h */
    int32_t cost;        /* the T-states that the original takes, with these operands */
} calculation_t;

double nascom_log(double x, calculation_t *calculation);
double nascom_exp(double x, calculation_t *calculation);
double nascom_sqr(double x, calculation_t *calculation);
double nascom_sin(double x, calculation_t *calculation);
double nascom_cos(double x, calculation_t *calculation);
double nascom_tan(double x, calculation_t *calculation);
double nascom_atn(double x, calculation_t *calculation);
double nascom_power(double base, double exponent, calculation_t *calculation);

#endif
