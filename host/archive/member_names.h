/* member_names.h: what a member's name says of it. Case never matters. */
#ifndef APPS_MEMBER_NAMES_H
#define APPS_MEMBER_NAMES_H

#include <stdbool.h>
#include <stddef.h>

/* A name, or a part of one. */
typedef struct {
    const char *text;
    size_t length;
} name_part_t;

name_part_t whole_name(const char *name);
name_part_t without_folders(name_part_t name);
name_part_t without_extension(name_part_t name);
name_part_t stem_of(const char *name);   /* without either */
name_part_t folder_of(const char *name); /* with its last separator; empty at the top */
bool is_same_name(name_part_t one, name_part_t other);

/* A folder, or what an operating system, an editor or version control has left. */
bool is_clutter_name(const char *name);

/* README, INFO.TXT and their like, which are notes whatever they hold. */
bool is_notes_name(const char *name);

/* .TXT, .PDF and their like, which hold a program only now and then. */
bool has_text_extension(const char *name);

bool has_symbols_extension(const char *name);

/* Word processors' files are ZIP files too, and this is one of their members. */
bool is_office_name(const char *name);

#endif
