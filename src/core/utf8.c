#include "core/utf8.h"

#include <stddef.h>

/* The length of the character at `text`, or 0 if it is malformed (RFC 3629). */
static size_t character_length(const char *text) {
    static const unsigned smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned lead = (unsigned char)text[0];
    if (lead < 0x80)
        return 1;
    if (lead < 0xC2 || lead > 0xF4)
        return 0;
    const size_t length = 2 + (size_t)(lead >= 0xE0) + (size_t)(lead >= 0xF0);
    unsigned code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        const unsigned next = (unsigned char)text[i];
        if ((next & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (next & 0x3F);
    }
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < smallest[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

bool nf_utf8_is_valid(const char *text) {
    while (*text) {
        const size_t length = character_length(text);
        if (!length)
            return false;
        text += length;
    }
    return true;
}

void nf_utf8_repair(char *text) {
    while (*text) {
        const size_t length = character_length(text);
        if (!length || ((unsigned char)*text < ' ' && *text != '\n' && *text != '\t'))
            *text++ = '?';
        else
            text += length;
    }
}
