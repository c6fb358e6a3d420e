#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void nf_error_set(nf_error *err, nf_status status, const char *format, ...) {
    if (!err)
        return;
    char message[NF_MESSAGE_SIZE] = "";
    va_list args;
    va_start(args, format);
    (void)vsnprintf(message, sizeof message, format, args);
    va_end(args);
    err->status = status;
    memcpy(err->message, message, sizeof message);
}
