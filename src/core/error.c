#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "core/utf8.h"

void nf_error_set(nf_error *err, nf_status status, const char *format, ...) {
    if (!err)
        return;
    char message[NF_MESSAGE_SIZE] = "";
    va_list args;
    va_start(args, format);
    (void)vsnprintf(message, sizeof message, format, args);
    va_end(args);
    nf_utf8_repair(message);
    err->status = status;
    memcpy(err->message, message, sizeof message);
}
