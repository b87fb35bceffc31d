#include "basic/review.h"
void nascom_review_error(compiler_t *compiler, basic_error_t error) {
    (void)compiler;
    (void)error;
}
void nascom_review_edge(compiler_t *compiler, uint16_t text) {
    (void)compiler;
    (void)text;
}
void nascom_review_jump(compiler_t *compiler, uint8_t token, uint16_t number) {
    (void)compiler;
    (void)token;
    (void)number;
}
