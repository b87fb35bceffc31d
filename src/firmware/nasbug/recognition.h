/* recognition.h: knowing a program that was written for NASBUG. */
#ifndef NASCOM_NASBUG_RECOGNITION_H
#define NASCOM_NASBUG_RECOGNITION_H

#include "nascom/files.h"

bool nascom_needs_nasbug(const nascom_file_t *file, const nascom_item_t *item);

#endif
