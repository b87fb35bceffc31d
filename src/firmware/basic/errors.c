#include "firmware/basic/errors.h"

#define ERROR_TEXT(name, code, meaning) [ERROR_##name] = {code, meaning},
const error_text_t nascom_error_texts[ERROR_AFTER_LAST] = {BASIC_ERRORS(ERROR_TEXT)};
