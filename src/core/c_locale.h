/* Numbers are read and written in the C locale, whatever the host program has chosen. */
#ifndef NF_CORE_C_LOCALE_H
#define NF_CORE_C_LOCALE_H

#include <locale.h>

static inline locale_t nf_locale_enter(void) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : (locale_t)0;
}

static inline void nf_locale_leave(const locale_t *host) {
    if (*host)
        freelocale(uselocale(*host));
}

/* Switches this thread to the C locale until the block ends, and names the host's locale
 * nf_host_locale. Public functions that parse or format text, and threads, start with it. */
#define NF_USE_C_LOCALE                                                                            \
    const locale_t nf_host_locale __attribute__((cleanup(nf_locale_leave), unused)) =              \
        nf_locale_enter()

#endif
