#include "archive/member_names.h"

#include <string.h>

name_part_t whole_name(const char *name) {
    return (name_part_t){name, strlen(name)};
}

/* Some programs on Windows write a backslash. */
static bool is_separator(char character) {
    return character == '/' || character == '\\';
}

name_part_t without_folders(name_part_t name) {
    size_t start = name.length;
    while (start > 0 && !is_separator(name.text[start - 1])) {
        start--;
    }
    return (name_part_t){name.text + start, name.length - start};
}

name_part_t without_extension(name_part_t name) {
    size_t start = name.length - without_folders(name).length;
    for (size_t dot = name.length; dot-- > start + 1;) {
        if (name.text[dot] == '.') {
            return (name_part_t){name.text, dot};
        }
    }
    return name;
}

name_part_t stem_of(const char *name) {
    return without_extension(without_folders(whole_name(name)));
}

name_part_t folder_of(const char *name) {
    return (name_part_t){name, (size_t)(without_folders(whole_name(name)).text - name)};
}

static int folded(char character) {
    return is_separator(character)                ? '/'
           : character >= 'A' && character <= 'Z' ? character - 'A' + 'a'
                                                  : character;
}

bool is_same_name(name_part_t one, name_part_t other) {
    for (size_t i = 0; i < one.length && i < other.length; i++) {
        if (folded(one.text[i]) != folded(other.text[i])) {
            return false;
        }
    }
    return one.length == other.length;
}

/* `words` each end with a space. */
static bool is_among(name_part_t name, const char *words) {
    for (const char *end; (end = strchr(words, ' ')) != NULL; words = end + 1) {
        if (is_same_name(name, (name_part_t){words, (size_t)(end - words)})) {
            return true;
        }
    }
    return false;
}

static name_part_t extension_of(const char *name) {
    return whole_name(name + without_extension(whole_name(name)).length);
}

bool is_clutter_name(const char *name) {
    name_part_t path = whole_name(name);
    name_part_t part = without_folders(path);
    if (part.length == 0 || part.text[part.length - 1] == '~') {
        return true;
    }
    for (;; part = without_folders(path)) {
        bool is_hidden = part.length > 0 && part.text[0] == '.' && !is_among(part, ". .. ");
        if (is_hidden || is_among(part, "__MACOSX Thumbs.db desktop.ini ")) {
            return true;
        }
        if (part.length == path.length) {
            return false;
        }
        path.length -= part.length + 1;
    }
}

bool has_text_extension(const char *name) {
    return is_among(extension_of(name),
                    ".txt .text .md .me .1st .nfo .diz .doc .docx .odt .rtf .pdf "
                    ".htm .html .asm .z80 .mac .lst .prn ");
}

bool is_notes_name(const char *name) {
    return (extension_of(name).length == 0 || has_text_extension(name)) &&
           is_among(without_extension(without_folders(whole_name(name))),
                    "readme read read_me read-me notes info manual instructions help licence "
                    "license copying changes changelog ");
}

bool has_symbols_extension(const char *name) {
    return is_among(extension_of(name), ".sym .noi .map ");
}

bool is_office_name(const char *name) {
    return is_among(whole_name(name), "[Content_Types].xml META-INF/manifest.xml ");
}
